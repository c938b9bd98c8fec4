#include "host/tools/debug/places.hpp"

#include <fmt/core.h>

#include <set>

#include "emu/error.hpp"
#include "emu/isa.hpp"
#include "host/device/asm/source_lines.hpp"
#include "host/tools/debug/location.hpp"

namespace grossone {
namespace {

using CodeAddresses = std::vector<std::uint32_t>;

bool is_named(std::string_view whole, const std::string& given) {
  return whole == given || whole.ends_with("/" + given);
}

/// Those of the line, or of the next line that has any.
CodeAddresses statements_from(const Subject& subject, const std::string& file, std::int64_t line) {
  const Program& program = subject.program;
  std::map<int, CodeAddresses> by_line;
  for (std::uint32_t pc = 0; pc < program.lines.size(); ++pc) {
    const SourceLine at = program.lines[pc];
    if (at.line >= line && ends_step(subject, pc) && is_named(program.sources[at.file].name, file))
      by_line[at.line].push_back(pc);
  }
  return by_line.empty() ? CodeAddresses{} : by_line.begin()->second;
}

/// The first statement of each function with this name: its parameters are in place by then.
CodeAddresses function_starts(const Subject& subject, const std::string& name) {
  const Program& program = subject.program;
  const std::vector<std::string> routines = routine_names(program);
  CodeAddresses addresses;
  for (const auto& [text, label] : program.labels) {
    const bool is_inlined = text.starts_with(name + ".") && !program.labels.contains(name);
    if (label.section != Section::code || !(is_label_of(text, name) || is_inlined)) continue;
    std::uint32_t pc = label.address;
    while (routines[pc] == routines[label.address] && !ends_step(subject, pc)) ++pc;
    addresses.push_back(routines[pc] == routines[label.address] ? pc : label.address);
  }
  return addresses;
}

CodeAddresses cpp_addresses(const Subject& subject, const std::string& place) {
  const std::size_t colon = place.rfind(':');
  const std::optional<std::uint32_t> line = whole_number(place.substr(colon + 1));
  if (!line) return function_starts(subject, place.substr(colon + 1));
  return statements_from(
      subject,
      colon == std::string::npos ? subject.program.sources[0].name : place.substr(0, colon), *line);
}

CodeAddresses assembly_addresses(const Program& program, const std::string& place) {
  if (const auto address = whole_number(place); address && *address < program.code.size()) {
    return {*address};
  }
  const auto label = program.labels.find(place);
  if (label != program.labels.end() && label->second.section == Section::code) {
    return {label->second.address};
  }
  // A model's line has code in several routines: its constants are set up once, outside f.
  CodeAddresses addresses;
  std::set<std::string> routines;
  for (std::uint32_t pc = 0; pc < program.lines.size(); ++pc) {
    if (is_named(program.place_of(pc), place) && routines.insert(program.routine_at(pc)).second)
      addresses.push_back(pc);
  }
  return addresses;
}

}  // namespace

bool ends_step(const Subject& subject, std::uint32_t pc) {
  const std::vector<std::uint64_t>& code = subject.program.code;
  return !subject.is_cpp || (pc < code.size() && code[pc] == encode({Opcode::nop}));
}

CodeAddresses code_addresses(const Subject& subject, const std::string& place) {
  CodeAddresses addresses =
      subject.is_cpp ? cpp_addresses(subject, place) : assembly_addresses(subject.program, place);
  if (addresses.empty())
    throw InputError(fmt::format("there is no instruction at '{:.60}'", place));
  return addresses;
}

}  // namespace grossone
