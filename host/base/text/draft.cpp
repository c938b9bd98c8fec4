#include "host/base/text/draft.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstring>
#include <fstream>

namespace grossone {
namespace {

namespace fs = std::filesystem;

/// Empty if it cannot be made.
fs::path new_folder_in(const fs::path& parent) {
  std::string name = parent / "grossone-draft-XXXXXX";
  return mkdtemp(name.data()) != nullptr ? name : "";
}

/// Opening the file of a standard stream again would cut off what is already printed there.
std::FILE* standard_stream(const std::string& path) {
  struct stat target {};
  if (stat(path.c_str(), &target) != 0) return nullptr;
  for (std::FILE* stream : {stdout, stderr}) {
    struct stat status {};
    if (fstat(fileno(stream), &status) != 0) continue;
    if (status.st_dev == target.st_dev && status.st_ino == target.st_ino) return stream;
  }
  return nullptr;
}

/// Opens a file to be written over. Its old content is safe unless the disk has room for the new.
std::FILE* open_with_room(const std::string& path, off_t size) {
  const int descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor < 0) return nullptr;
  const bool full = fallocate(descriptor, FALLOC_FL_KEEP_SIZE, 0, size) != 0 &&
                    (errno == ENOSPC || errno == EDQUOT || errno == EFBIG);
  // A pipe or a device has no size to set.
  if (!full && (ftruncate(descriptor, size) == 0 || errno == EINVAL)) {
    return fdopen(descriptor, "wb");
  }
  close(descriptor);
  return nullptr;
}

}  // namespace

RunError cannot_write(const std::string& path) {
  RunError error(fmt::format("cannot write {}: {}", path, std::strerror(errno)));
  return error;
}

fs::path real_path(const std::string& path) {
  constexpr int kMostLinks = 40;
  std::error_code ignored;
  fs::path place = fs::absolute(path, ignored);
  // weakly_canonical stops at a link to a file that is not there yet.
  for (int links = 0; links < kMostLinks && fs::is_symlink(place, ignored); ++links) {
    place = place.parent_path() / fs::read_symlink(place, ignored);
  }
  const fs::path canonical = fs::weakly_canonical(place, ignored);
  return canonical.empty() ? place : canonical;
}

bool names_descriptor(const std::string& path) {
  return path.starts_with("/dev/std") || path.starts_with("/dev/fd/") || path.starts_with("/proc/");
}

Draft::Draft(std::string target) : target_(std::move(target)) {
  std::error_code error;
  const bool exists = fs::exists(target_, error);
  errno = 0;
  // Renaming would replace a device or a pipe, and part a descriptor from its file.
  if (!exists || (fs::is_regular_file(target_, error) && !names_descriptor(target_))) {
    folder_ = new_folder_in(real_path(target_).parent_path());
  }
  beside_target_ = !folder_.empty();
  // Only a folder that is closed to us sends the draft elsewhere: a full disk must not.
  const bool elsewhere = exists && !beside_target_ && errno != ENOSPC && errno != EDQUOT;
  if (elsewhere) folder_ = new_folder_in(fs::temp_directory_path(error));
  if (folder_.empty()) throw cannot_write(target_);
}

Draft::~Draft() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

bool Draft::rename() const {
  const fs::path place = real_path(target_);
  if (struct stat old{}; stat(place.c_str(), &old) == 0) {
    // Only root may give a file away. A file that is not ours keeps its owner by being copied into.
    if (chown(path().c_str(), old.st_uid, old.st_gid) != 0) return copy();
    if (chmod(path().c_str(), old.st_mode & ALLPERMS) != 0) return false;
  }
  // A file that is mounted by itself, as in a container, cannot be renamed over.
  return std::rename(path().c_str(), place.c_str()) == 0 || (errno == EBUSY && copy());
}

bool Draft::copy() const {
  std::ifstream in(path(), std::ios::binary);
  if (!in) return false;
  std::FILE* const standard = standard_stream(target_);
  const auto size = static_cast<off_t>(fs::file_size(path()));
  std::FILE* const out = standard != nullptr ? standard : open_with_room(target_, size);
  if (out == nullptr) return false;
  std::array<char, 1 << 16> block{};
  bool whole = true;
  while (whole && in.read(block.data(), block.size()).gcount() > 0) {
    whole = std::fwrite(block.data(), in.gcount(), 1, out) == 1;
  }
  return (standard != nullptr ? std::fflush(out) : std::fclose(out)) == 0 && whole;
}

void Draft::commit() const {
  if (!(beside_target_ ? rename() : copy())) throw cannot_write(target_);
}

void Draft::commit_waveform() const {
  if (!fs::exists(path())) return;  // a run can fail before it makes its device
  if (fs::is_empty(path())) {
    throw RunError(
        fmt::format("cannot write {}: the disk is full, or the size of files is limited", target_));
  }
  commit();
}

}  // namespace grossone
