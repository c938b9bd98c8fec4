// Program images: a Program as a file. docs/command-line.md gives the layout.
#pragma once

#include "emu/machine.hpp"
#include "host/device/asm/program.hpp"

namespace grossone {

inline constexpr std::uint32_t kImageVersion = 1;

std::string image_bytes(const Program& program);

/// Whether the bytes start as an image does. Assembly text never can.
bool is_image(std::string_view bytes);

/// Throws InputError, naming `name`, unless the bytes are a whole and sound image.
Program parse_image(std::string_view bytes, std::string_view name);

/// Reads an image, or assembles a source file for `machine`. "-" is standard input.
/// `allow_outside` lets it include files from outside its folder.
Program load_program(const std::string& path, const Machine& machine, bool allow_outside = false);

}  // namespace grossone
