#include "host/compiler/cpp/load.hpp"

#include <fmt/core.h>

#include "host/base/text/source.hpp"
#include "host/device/asm/image.hpp"
#include "host/model/tokens.hpp"

namespace grossone {

bool is_device_cpp(std::string_view path) {
  const std::string name = model::lower_case(std::string(path));
  return name.ends_with(".cpp") || name.ends_with(".cc") || name.ends_with(".cxx");
}

Program load_program(const std::string& path, const Machine& machine, bool allow_outside) {
  const std::string bytes = read_bytes(path, kMaxImageBytes);
  const std::string name = path == "-" ? "<stdin>" : path;
  if (is_image(bytes)) return parse_image(bytes, name);
  if (bytes.size() > kMaxSourceBytes) {
    throw InputError(
        fmt::format("{} is larger than the limit of {} KiB", name, kMaxSourceBytes >> 10));
  }
  SourceFile source{name, decode_text(bytes, name)};
  const Includes includes = allow_outside ? Includes::anywhere : Includes::files_and_firmware;
  // Standard input has no name, but no assembly starts a line with this.
  const bool is_cpp =
      is_device_cpp(path) ||
      (path == "-" && ("\n" + source.text).find("\n#include <grossone/") != std::string::npos);
  return is_cpp ? compile(std::move(source), machine, {.includes = includes})
                : assemble(std::move(source), machine, includes);
}

}  // namespace grossone
