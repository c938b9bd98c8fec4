#include "host/cli/output_files.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>

#include "emu/error.hpp"

namespace grossone::cli {
namespace {

namespace fs = std::filesystem;

void check_writable(const std::string& path) {
  std::error_code ignored;
  const fs::path folder = fs::path(path).parent_path() / ".";
  const bool exists = fs::exists(path, ignored);
  int error = 0;
  if (path.empty()) {
    error = ENOENT;
  } else if (fs::is_directory(path, ignored)) {
    error = EISDIR;
  } else if (access(exists ? path.c_str() : folder.c_str(), W_OK) != 0) {
    error = errno;
  }
  if (error != 0) throw InputError(fmt::format("cannot write {}: {}", path, std::strerror(error)));
}

bool same_file(const fs::path& a, const fs::path& b) {
  std::error_code ignored;
  if (fs::exists(a, ignored))
    return fs::is_regular_file(a, ignored) && fs::equivalent(a, b, ignored);
  return fs::absolute(a, ignored).lexically_normal() == fs::absolute(b, ignored).lexically_normal();
}

}  // namespace

void check_output_files(const Arguments& arguments) {
  std::map<std::string, std::string> taken;
  if (const auto path = arguments.text("model")) taken["the model"] = *path;
  if (const auto path = arguments.text("PROGRAM")) taken["the program"] = *path;
  if (const auto path = arguments.text("--machine")) taken["the machine"] = *path;
  for (const std::string& path : arguments.all("REPORT")) taken["the report " + path] = path;
  for (const char* option : {"--plot", "--stats", "--trace", "--wave", "--profile", "--timeline",
                             "--report", "--junit"}) {
    const std::optional<std::string> path = arguments.text(option);
    if (!path) continue;
    check_writable(*path);
    for (const auto& [user, other] : taken) {
      if (!same_file(*path, other)) continue;
      throw InputError(fmt::format("{} and {} are the same file, {}", option, user, *path));
    }
    taken[option] = *path;
  }
}

}  // namespace grossone::cli
