#include "host/base/text/file_guard.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstring>
#include <memory>
#include <utility>

#include "host/base/text/source.hpp"

namespace grossone {
namespace {

namespace fs = std::filesystem;

thread_local FileGuard* guard = nullptr;

/// Devices and pipes hold nothing that could be lost, so they clash with nothing.
bool same_file(const std::string& a, const std::string& b) {
  std::error_code ignored;
  if (!fs::exists(a, ignored)) return real_path(a) == real_path(b);
  return fs::is_regular_file(a, ignored) && fs::equivalent(a, b, ignored);
}

/// 0, or why the file cannot be written.
int write_error(const std::string& path) {
  std::error_code ignored;
  if (path.empty()) return ENOENT;
  if (fs::is_directory(path, ignored) || path.ends_with('/')) return EISDIR;
  if (access(path.c_str(), W_OK) == 0) return 0;
  if (errno != ENOENT) return errno;
  return access((real_path(path).parent_path() / ".").c_str(), W_OK) == 0 ? 0 : errno;
}

[[noreturn]] void refuse(const std::string& writer, const std::string& other,
                         const std::string& path) {
  throw InputError(fmt::format("{} and {} are the same file, {}", writer, other, path));
}

}  // namespace

FileGuard::FileGuard()
    : inputs_{{"/dev/stdin", "standard input"}},
      outputs_{{"/dev/stdout", "standard output"}, {"/dev/stderr", "standard error"}} {
  guard = this;
}

FileGuard::~FileGuard() {
  guard = nullptr;
  std::error_code ignored;
  for (const Stream& each : streams_) {
    if (each.is_new) fs::remove(real_path(each.path), ignored);
  }
}

void FileGuard::note_input(const std::string& path) {
  std::error_code ignored;
  if (guard == nullptr || path == "-" || !fs::exists(path, ignored)) return;
  // Noted first, so that the file stays safe even if a caller swallows the error.
  const std::string& name = guard->inputs_.emplace(path, "an input").first->second;
  for (const auto& [output, writer] : guard->outputs_) {
    if (same_file(path, output)) refuse(writer, name, path);
  }
}

void FileGuard::check_not_input(const std::string& path, const std::string& writer) {
  if (guard == nullptr) return;
  for (const auto& [input, name] : guard->inputs_) {
    if (same_file(path, input)) refuse(writer, name, names_descriptor(input) ? path : input);
  }
}

void FileGuard::claim(const std::string& path, const std::string& writer) {
  if (const int error = write_error(path); error != 0) {
    throw InputError(fmt::format("cannot write {}: {}", path, std::strerror(error)));
  }
  check_not_input(path, writer);
  for (const auto& [output, other] : guard->outputs_) {
    // What is sent to a standard stream by its name is added to it.
    if (names_descriptor(path) && output.starts_with("/dev/std")) continue;
    if (same_file(path, output)) refuse(writer, other, path);
  }
  guard->outputs_.emplace_back(path, writer);
}

std::ostream& FileGuard::stream(const std::string& path) {
  std::error_code ignored;
  Stream& added = guard->streams_.emplace_back();
  added.path = path;
  added.is_new = !fs::exists(path, ignored);
  added.file.open(fs::is_regular_file(path, ignored) ? added.draft.emplace(path).path() : path);
  if (!added.file) throw cannot_write(path);
  return added.file;
}

std::string FileGuard::waveform(const std::string& path) {
  Stream& added = guard->streams_.emplace_back();
  added.path = path;
  added.is_waveform = true;
  return added.draft.emplace(path).path();
}

void FileGuard::Stream::keep() {
  if (is_waveform && draft) return draft->commit_waveform();
  if (!file.is_open()) return;
  errno = EIO;  // closing writes what is left, and so meets an earlier failure's cause again
  file.close();
  if (!file) throw cannot_write(path);
  if (draft) draft->commit();
  is_new = false;
}

void FileGuard::keep_streams() {
  std::string failures;
  for (Stream& each : streams_) {
    try {
      each.keep();
    } catch (const RunError& error) {
      failures += fmt::format("{}{}", failures.empty() ? "" : "; ", error.what());
    }
  }
  if (!failures.empty()) throw RunError(failures);
}

std::string FileGuard::read_own(const std::string& path) {
  const auto restore = [](FileGuard* paused) { guard = paused; };
  const std::unique_ptr<FileGuard, decltype(restore)> paused(std::exchange(guard, nullptr));
  return read_bytes(path);
}

}  // namespace grossone
