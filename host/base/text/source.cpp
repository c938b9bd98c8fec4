#include "host/base/text/source.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <memory>
#include <optional>

#include "host/base/text/file_guard.hpp"

namespace grossone {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> convert(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = const_cast<char*>(bytes.data());
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  const bool whole = iconv(converter, &in, &in_left, &out, &out_left) != SIZE_MAX;
  iconv_close(converter);
  if (!whole) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

std::optional<std::string> to_utf8(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv)) {
    return convert(bytes, "UTF-32");
  }
  if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff")) {
    return convert(bytes, "UTF-16");
  }
  // Without a mark, UTF-16 shows by the zero byte of its first character.
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
    return convert(bytes, bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE");
  }
  while (bytes.starts_with("\xef\xbb\xbf")) bytes.remove_prefix(3);
  if (std::ranges::all_of(bytes, [](unsigned char byte) { return byte < 0x80; })) {
    return std::string(bytes);
  }
  for (const char* encoding : {"UTF-8", "WINDOWS-1252", "ISO-8859-1"}) {
    if (std::optional<std::string> text = convert(bytes, encoding)) return text;
  }
  return std::nullopt;
}

bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xc0U) != 0x80; }

}  // namespace

std::string read_bytes(const std::string& path, std::size_t limit) {
  const auto close = [](std::FILE* file) {
    if (file != stdin) std::fclose(file);
  };
  const std::unique_ptr<std::FILE, decltype(close)> file(
      path == "-" ? stdin : std::fopen(path.c_str(), "rb"), close);
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (file && bytes.size() <= limit) {
    const std::size_t count = std::fread(block.data(), 1, block.size(), file.get());
    if (count == 0) break;
    bytes.append(block.data(), count);
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw InputError(fmt::format("cannot read {}: {}", path, std::strerror(errno)));
  }
  FileGuard::note_input(path);
  if (bytes.size() > limit) {
    throw InputError(fmt::format("{} is larger than the limit of {} KiB", path, limit >> 10));
  }
  return bytes;
}

std::string decode_text(std::string_view bytes, std::string_view name) {
  const std::optional<std::string> raw = to_utf8(bytes);
  if (!raw || raw->find('\0') != std::string::npos) {
    throw InputError(fmt::format("{} is not a text file", name));
  }
  std::string text;
  text.reserve(raw->size());
  for (std::size_t i = 0; i < raw->size(); ++i) {
    const char byte = (*raw)[i];
    if (byte != '\r') {
      text += byte;
    } else if ((*raw)[i + 1] != '\n' && raw->compare(i + 1, 2, "\r\n") != 0) {
      text += '\n';
    }
  }
  if (text.ends_with('\x1a')) text.pop_back();  // DOS's end-of-file mark
  return text;
}

std::string read_text(const std::string& path, std::size_t limit) {
  return decode_text(read_bytes(path, limit), path);
}

void write_file(const std::string& path, std::string_view content) {
  FileGuard::check_not_input(path, "an output");
  const Draft draft(path);
  std::FILE* file = std::fopen(draft.path().c_str(), "wb");
  const bool whole =
      file != nullptr && std::fwrite(content.data(), 1, content.size(), file) == content.size();
  if (file == nullptr || std::fclose(file) != 0 || !whole) {
    throw RunError(fmt::format("cannot write {}: {}", path, std::strerror(errno)));
  }
  draft.commit();
}

InputError error_at(std::string_view file, int line, std::string_view line_text, std::size_t offset,
                    std::string_view message) {
  constexpr std::size_t kContext = 100;
  offset = std::min(offset, line_text.size());
  const auto characters = [&](std::size_t from) {
    return std::ranges::count_if(line_text.substr(from, offset - from), starts_character);
  };
  std::size_t from = offset > kContext ? offset - kContext : 0;
  std::size_t to = std::min(line_text.size(), offset + kContext);
  while (from < offset && !starts_character(line_text[from])) ++from;
  while (to < line_text.size() && !starts_character(line_text[to])) ++to;
  std::string shown(line_text.substr(from, to - from));
  std::ranges::replace_if(
      shown, [](unsigned char byte) { return byte < ' '; }, ' ');
  InputError error(fmt::format("{}:{}:{}: {}\n  {}\n  {:>{}}", file, line, characters(0) + 1,
                               message, shown, '^', characters(from) + 1));
  return error;
}

}  // namespace grossone
