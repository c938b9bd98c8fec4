// Program images: a Program as a file. docs/command-line.md gives the layout.
#pragma once

#include "emu/machine.hpp"
#include "host/device/asm/program.hpp"

namespace grossone {

inline constexpr std::uint32_t kImageVersion = 1;
inline constexpr std::size_t kMaxImageBytes = std::size_t{64} << 20;

std::string image_bytes(const Program& program);

/// Whether the bytes start as an image does. Assembly text never can.
bool is_image(std::string_view bytes);

/// Throws InputError, naming `name`, unless the bytes are a whole and sound image.
Program parse_image(std::string_view bytes, std::string_view name);

}  // namespace grossone
