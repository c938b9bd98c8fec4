// A file's new content, kept apart until it is whole.
#pragma once

#include <filesystem>
#include <string>

#include "emu/error.hpp"

namespace grossone {

/// The file that `path` leads to or would create, with every link followed.
std::filesystem::path real_path(const std::string& path);

/// Whether `path` names an open descriptor, as /dev/stdout and /dev/fd/3 do.
bool names_descriptor(const std::string& path);

/// With the cause that errno gives.
RunError cannot_write(const std::string& path);

/// Write to path(), close it, then commit(). Without that, the target stays as it was.
/// Everything here throws RunError.
class Draft {
 public:
  explicit Draft(std::string target);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft();

  [[nodiscard]] std::string path() const { return folder_ / "draft"; }
  /// The target keeps its mode, its owner where that is allowed, and the symbolic links to it.
  void commit() const;
  /// The RTL engine completes a waveform as it is destroyed, and leaves it empty if that fails.
  void commit_waveform() const;

 private:
  [[nodiscard]] bool rename() const;
  [[nodiscard]] bool copy() const;

  std::string target_;
  /// Private, so nobody sees the content before it has the target's mode.
  std::filesystem::path folder_;
  bool beside_target_ = false;
};

}  // namespace grossone
