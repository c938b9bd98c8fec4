// Text files as people save them, and errors that point into them.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "emu/error.hpp"

namespace grossone {

inline constexpr std::size_t kMaxSourceBytes = std::size_t{16} << 20;

/// A file's bytes; "-" is standard input. Throws InputError if it is unreadable or over `limit`.
std::string read_bytes(const std::string& path, std::size_t limit = kMaxSourceBytes);

/// `printable` UTF-8 with "\n" line ends. Throws InputError, naming `name`, if the bytes are not
/// text.
std::string decode_text(std::string_view bytes, std::string_view name);

/// Both of the above: the one way that the program reads text.
std::string read_text(const std::string& path, std::size_t limit = kMaxSourceBytes);

/// For a path that a file in `folder` names. Throws InputError if it leads, by any link, out of the
/// folder or to something hidden.
void require_inside(const std::string& path, const std::filesystem::path& folder);

/// Replaces a file only once the new content is whole. Throws RunError.
void write_file(const std::string& path, std::string_view content);

/// An error as "FILE:LINE:COLUMN: message", then the line with a caret under byte `offset`.
InputError error_at(std::string_view file, int line, std::string_view line_text, std::size_t offset,
                    std::string_view message);

}  // namespace grossone
