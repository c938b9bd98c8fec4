// The one place that knows every file a command reads and writes, so that none harms another.
#pragma once

#include <fstream>
#include <list>
#include <map>
#include <optional>
#include <string>

#include "host/base/text/draft.hpp"

namespace grossone {

/// While one lives, read_bytes and write_file on its thread report to it, and so no reader or
/// writer can be forgotten. Files are compared as files, through symbolic and hard links. Whichever
/// of a clashing pair comes second throws InputError. Only claim and the streams need a guard.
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

  /// A claimed output that grows during the run. A new file or a pipe fills as the run goes; an old
  /// file is left alone until keep_streams(). Throws RunError.
  static std::ostream& stream(const std::string& path);
  /// Where the RTL engine is to write a claimed waveform: see Draft::commit_waveform.
  static std::string waveform(const std::string& path);
  /// To be called unless the run was refused. It keeps the streams that were written whole, and
  /// throws RunError if any was not.
  void keep_streams();

  /// As read_bytes, for a file that the program wrote earlier and may write again.
  static std::string read_own(const std::string& path);

 private:
  struct Stream {
    std::string path;
    std::optional<Draft> draft;
    std::ofstream file;
    bool is_waveform = false;
    /// The file did not exist before, and is not yet kept.
    bool is_new = false;

    void keep();
  };

  /// Each path, with its name in messages.
  std::map<std::string, std::string> inputs_;
  std::list<std::pair<std::string, std::string>> outputs_;
  std::list<Stream> streams_;
};

}  // namespace grossone
