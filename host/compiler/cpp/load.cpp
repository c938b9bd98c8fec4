#include "host/compiler/cpp/load.hpp"

#include <fmt/core.h>

#include "host/base/text/source.hpp"
#include "host/device/asm/image.hpp"
#include "host/model/tokens.hpp"

namespace grossone {
namespace {

bool has_include_line(std::string_view text) {
  for (std::size_t at = 0; (at = text.find("#include", at)) != std::string_view::npos; ++at) {
    const std::size_t before = text.substr(0, at).find_last_not_of(" \t");
    if (before == std::string_view::npos || text[before] == '\n') return true;
  }
  return false;
}

Program build_in(bool is_cpp, SourceFile source, const Machine& machine, bool allow_outside) {
  const Includes includes = users_includes(allow_outside);
  return is_cpp ? compile(std::move(source), machine, {.includes = includes})
                : assemble(std::move(source), machine, includes);
}

}  // namespace

bool is_device_cpp(std::string_view path) {
  const std::string name = model::lower_case(std::string(path));
  return name.ends_with(".cpp") || name.ends_with(".cc") || name.ends_with(".cxx");
}

Program load_program(const std::string& path, const Machine& machine, bool allow_outside) {
  std::string bytes = read_bytes(path, kMaxImageBytes);
  const std::string name = path == "-" ? "<stdin>" : path;
  if (is_image(bytes)) return parse_image(bytes, name);
  if (bytes.size() > kMaxSourceBytes) {
    throw InputError(
        fmt::format("{} is larger than the limit of {} KiB", name, kMaxSourceBytes >> 10));
  }
  if (path == "-") return build_program({name, std::move(bytes)}, machine, allow_outside);
  return build_in(is_device_cpp(path), {name, decode_text(bytes, name)}, machine, allow_outside);
}

Program build_program(SourceFile source, const Machine& machine, bool allow_outside) {
  source.text = decode_text(source.text, source.name);
  const bool is_cpp = has_include_line(source.text);
  return build_in(is_cpp, std::move(source), machine, allow_outside);
}

}  // namespace grossone
