// The files of firmware/, built into the program.
#pragma once

#include <span>
#include <string_view>

namespace grossone {

struct FirmwareFile {
  std::string_view name;  ///< relative to firmware/, as `.include` names it
  std::string_view text;
};

std::span<const FirmwareFile> firmware_files();

}  // namespace grossone
