// The one place that knows every file a command reads and writes, so that none harms another.
#pragma once

#include <cstdint>
#include <list>
#include <map>
#include <string>

#include "host/base/text/draft.hpp"

namespace grossone {

/// While one lives, read_bytes and write_file on its thread report to it, and so no reader or
/// writer can be forgotten. Files are compared as files, through symbolic and hard links. Whichever
/// of a clashing pair comes second throws InputError. Only claim and stream need a guard.
class FileGuard {
 public:
  FileGuard();
  FileGuard(const FileGuard&) = delete;
  FileGuard& operator=(const FileGuard&) = delete;
  /// Takes back the streams that were not kept.
  ~FileGuard();

  /// Standard input is one from the start.
  static void note_input(const std::string& path);
  static void check_not_input(const std::string& path, const std::string& writer);

  /// Announces an output before the work that fills it, and checks that it can be written.
  /// `writer` is its name in messages, such as "--trace".
  static void claim(const std::string& path, const std::string& writer);

  enum class Access : std::uint8_t {
    in_order,
    /// The writer seeks, or removes and renames files of its own beside this one.
    at_will,
  };
  /// Where to write a claimed output that grows during the run. A new file or a pipe fills as the
  /// run goes; an old file is left alone until keep_streams().
  static std::string stream(const std::string& path, Access access = Access::in_order);
  /// To be called once the streams are closed, unless the run was refused. Throws RunError.
  void keep_streams();

  /// As read_bytes, for a file that the program wrote earlier and may write again.
  static std::string read_own(const std::string& path);

 private:
  /// Each path, with its name in messages.
  std::map<std::string, std::string> inputs_;
  std::list<std::pair<std::string, std::string>> outputs_;
  std::list<Draft> drafts_;
  std::list<std::filesystem::path> created_;
};

}  // namespace grossone
