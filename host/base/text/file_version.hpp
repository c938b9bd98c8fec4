// The "version" key of the JSON files that the program reads.
#pragma once

#include <fmt/core.h>

#include "emu/error.hpp"
#include "host/base/text/json.hpp"

namespace grossone {

/// Throws InputError if the file states another version. People may leave the key out.
inline void require_version(const Json& file, int version, std::string_view name = "the file") {
  if (!file.contains("version") || file["version"] == version) return;
  throw InputError(fmt::format("{} has version {}, and this program reads version {}", name,
                               file["version"].dump(), version));
}

}  // namespace grossone
