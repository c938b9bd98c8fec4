#include "host/device/asm/program.hpp"

#include <fmt/core.h>

#include "emu/error.hpp"

namespace grossone {

std::uint32_t Program::address_of(std::string_view label) const {
  const auto found = labels.find(label);
  if (found == labels.end()) throw InputError(fmt::format("the program has no label '{}'", label));
  return found->second.address;
}

std::string Program::routine_at(std::uint32_t pc) const {
  std::string routine;
  std::uint32_t start = 0;
  for (const auto& [name, label] : labels) {
    if (label.section != Section::code || name.find('.') != std::string::npos) continue;
    if (label.address > pc || (!routine.empty() && label.address <= start)) continue;
    routine = name;
    start = label.address;
  }
  return routine;
}

std::string Program::place_of(std::uint32_t pc) const {
  if (pc >= lines.size()) return {};
  return fmt::format("{}:{}", sources.at(lines[pc].file).name, lines[pc].line);
}

}  // namespace grossone
