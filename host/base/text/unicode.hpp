// Bytes from outside, as UTF-8 that is safe to show.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace grossone {

/// What `printable` makes of the character that starts a terminal's escape codes.
inline constexpr std::string_view kShownEscape = "␛";

/// From UTF-8, Latin-1, UTF-16 or UTF-32. Empty if the bytes are none of them.
std::optional<std::string> to_utf8(std::string_view bytes);

/// UTF-8 whose only control characters are tabs and newlines. All text from a file passes through
/// this as it is read, so nothing that later quotes the text can command a terminal.
std::string printable(std::string_view text);

/// Whether a byte of UTF-8 is the first of its character.
inline bool starts_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xc0U) != 0x80;
}

}  // namespace grossone
