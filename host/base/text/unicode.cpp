#include "host/base/text/unicode.hpp"

#include <uniconv.h>
#include <unistr.h>

#include <cstdlib>
#include <memory>

namespace grossone {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> converted(std::string_view bytes, const char* encoding) {
  std::size_t size = 0;
  const std::unique_ptr<std::uint8_t, decltype(&std::free)> text(
      u8_conv_from_encoding(encoding, iconveh_error, bytes.data(), bytes.size(), nullptr, nullptr,
                            &size),
      std::free);
  if (!text) return std::nullopt;
  return std::string(reinterpret_cast<const char*>(text.get()), size);
}

/// The encoding that the first character states, by being a byte-order mark or having a zero byte.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32";
  if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff")) return "UTF-16";
  if (bytes.size() < 2 || (bytes[0] == 0) == (bytes[1] == 0)) return nullptr;
  return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
}

constexpr std::string_view kReplacement = "\ufffd";

std::string shown_control(ucs4_t code) {
  if (code == '\x1b') return std::string(kShownEscape);
  if (code == '\r' || code == '\f' || code == '\v') return " ";
  if (code < 0x80 || code > 0x9f) return std::string(kReplacement);
  // Where Latin-1 has these controls, Windows has its dashes and quotes.
  return converted(std::string(1, static_cast<char>(code)), "WINDOWS-1252")
      .value_or(std::string(kReplacement));
}

}  // namespace

std::optional<std::string> to_utf8(std::string_view bytes) {
  if (const char* wide = wide_encoding(bytes)) return converted(bytes, wide);
  while (bytes.starts_with("\ufeff")) bytes.remove_prefix("\ufeff"sv.size());
  // The library would drop a last byte that looks like the start of a longer character.
  std::optional<std::string> text = converted(std::string(bytes) + '\n', "autodetect_utf8");
  if (text) text->pop_back();
  return text;
}

std::string printable(std::string_view text) {
  std::string shown;
  shown.reserve(text.size());
  while (!text.empty()) {
    ucs4_t code = 0;
    const auto length = static_cast<std::size_t>(
        u8_mbtouc(&code, reinterpret_cast<const std::uint8_t*>(text.data()), text.size()));
    const bool control = code < ' ' ? code != '\n' && code != '\t' : code >= 0x7f && code <= 0x9f;
    const bool invalid = code >= 0xfffd && code <= 0xffff;
    if (control || invalid) {
      shown += shown_control(code);
    } else {
      shown += text.substr(0, length);
    }
    text.remove_prefix(length);
  }
  return shown;
}

}  // namespace grossone
