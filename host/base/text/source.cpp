#include "host/base/text/source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <memory>
#include <optional>

#include "host/base/text/file_guard.hpp"
#include "host/base/text/unicode.hpp"

namespace grossone {

std::string read_bytes(const std::string& path, std::size_t limit) {
  // Messages quote a file's name as they do its text.
  if (const std::string name = to_utf8(path).value_or(path); printable(name) != name) {
    throw InputError(
        fmt::format("the name {} holds a control character; rename the file", printable(name)));
  }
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
  return printable(text);
}

std::string read_text(const std::string& path, std::size_t limit) {
  return decode_text(read_bytes(path, limit), path);
}

void require_inside(const std::string& path, const std::filesystem::path& folder) {
  const std::filesystem::path home = real_path(folder.empty() ? "." : folder);
  const std::filesystem::path way = real_path(path).lexically_relative(home);
  // A download may lie in the home folder, whose private files are the hidden ones.
  for (const std::filesystem::path& part : way) {
    if (part == "." || !part.string().starts_with('.')) continue;
    throw InputError(fmt::format(
        "{} {}; if you trust the file that names it, give --allow-outside (allow_outside in C++ "
        "and Python)",
        path,
        part == ".." ? fmt::format("leads outside the folder {}", home.string()) : "is hidden"));
  }
}

void write_file(const std::string& path, std::string_view content) {
  FileGuard::check_not_input(path, "an output");
  const Draft draft(path);
  std::FILE* file = std::fopen(draft.path().c_str(), "wb");
  const bool whole =
      file != nullptr && std::fwrite(content.data(), 1, content.size(), file) == content.size();
  if (file == nullptr || std::fclose(file) != 0 || !whole) {
    throw cannot_write(path);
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
  std::ranges::replace(shown, '\t', ' ');
  InputError error(fmt::format("{}:{}:{}: {}\n  {}\n  {:>{}}", file, line, characters(0) + 1,
                               message, printable(shown), '^', characters(from) + 1));
  return error;
}

}  // namespace grossone
