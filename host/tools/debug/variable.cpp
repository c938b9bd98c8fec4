#include "host/tools/debug/variable.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "emu/error.hpp"
#include "host/base/text/numeral.hpp"
#include "host/tools/debug/location.hpp"
#include "host/tools/debug/places.hpp"

namespace grossone {
namespace {

/// At the first stop on a line, what the line declares does not exist yet.
bool reaches(const Subject& subject, const DebugVariable& variable, std::uint32_t pc) {
  const std::vector<SourceLine>& lines = subject.program.lines;
  const SourceLine here = lines.at(pc);
  if (here == variable.line && !variable.is_parameter && ends_step(subject, pc)) {
    std::uint32_t first = 0;
    while (lines[first] != here || !ends_step(subject, first)) ++first;
    if (first == pc) return false;
  }
  return variable.line.file == here.file && variable.line.line <= here.line &&
         here.line <= variable.last_line;
}

/// The innermost in the present function, or else one outside functions, or else a caller's.
const DebugVariable* variable_named(Driver& driver, const Subject& subject, std::string_view name) {
  for (const std::uint32_t pc : present_frames(driver, subject.program)) {
    const DebugVariable* local = nullptr;
    const DebugVariable* outer = nullptr;
    int outers = 0;
    for (const DebugVariable& variable : subject.cpp_variables) {
      if (variable.name != name) continue;
      if (reaches(subject, variable, pc)) local = &variable;
      if (variable.last_line == 0) outer = &variable, ++outers;
    }
    if (local == nullptr && outers > 1)
      throw InputError(fmt::format("several namespaces have a variable '{}'", name));
    if (local != nullptr || outer != nullptr) return local != nullptr ? local : outer;
  }
  return nullptr;
}

/// Takes what comes before the next '.' or '['.
std::string_view take_name(std::string_view& path) {
  const std::string_view name = path.substr(0, path.find_first_of(".["));
  path.remove_prefix(name.size());
  return name;
}

}  // namespace

std::vector<std::uint32_t> present_frames(Driver& driver, const Program& program) {
  const bool has_halted = static_cast<RunState>(driver.read(Register::state)) == RunState::halted;
  return own_frames(
      {.pc = driver.read(Register::pc) - (has_halted ? 1 : 0), .calls = driver.calls()}, program);
}

std::vector<std::string> local_names(Driver& driver, const Subject& subject) {
  const std::uint32_t pc = present_frames(driver, subject.program).front();
  std::vector<std::string> names;
  for (const DebugVariable& variable : subject.cpp_variables) {
    if (reaches(subject, variable, pc) && std::ranges::count(names, variable.name) == 0)
      names.push_back(variable.name);
  }
  return names;
}

VariablePart::VariablePart(Driver& driver, const DebugVariable& variable)
    : driver_(&driver),
      type_(&variable.type),
      address_(variable.address),
      constant_(variable.constant) {
  if (!variable.is_indirect) return;
  for (std::int64_t& address : address_) address = driver.word(static_cast<std::uint32_t>(address));
}

std::optional<VariablePart> VariablePart::find(Driver& driver, const Subject& subject,
                                               std::string_view path) {
  if (subject.cpp_variables.empty()) return std::nullopt;
  const DebugVariable* variable = variable_named(driver, subject, take_name(path));
  if (variable == nullptr) return std::nullopt;
  VariablePart part(driver, *variable);
  while (!path.empty()) {
    const bool is_member = path.starts_with('.');
    const std::size_t close = path.find(']');
    if (!is_member && (!path.starts_with('[') || close == std::string_view::npos))
      throw InputError("a part of a variable is written like s.y[2] or a[k]");
    const std::string_view inside = path.substr(1, close - 1);
    path.remove_prefix(is_member ? 1 : close + 1);
    if (is_member) {
      part = part.member(take_name(path));
    } else if (const std::optional<std::uint32_t> number = whole_number(inside)) {
      part = part.element(*number);
    } else if (const std::optional<VariablePart> index = find(driver, subject, inside);
               index && index->type_->kind == DebugType::Kind::integer) {
      part = part.element(index->integer());
    } else {
      throw InputError(fmt::format("'{:.60}' is no index: give a number or a variable", inside));
    }
  }
  return part;
}

VariablePart VariablePart::member(std::string_view name) const {
  const auto found = std::ranges::find(type_->parts, name, &DebugType::member);
  if (name.empty() || found == type_->parts.end())
    throw InputError(fmt::format("there is no member '{:.60}'", name));
  VariablePart part = *this;
  part.type_ = &*found;
  for (const int bank : {0, 1}) part.address_.at(bank) += found->offset.at(bank);
  return part;
}

VariablePart VariablePart::element(std::int64_t index) const {
  if (type_->kind != DebugType::Kind::array) throw InputError("only an array has elements");
  if (index < 0 || index >= (type_->count < 0 ? INT32_MAX : type_->count))
    throw InputError(fmt::format("the array has no element {}", index));
  VariablePart part = *this;
  part.type_ = &type_->parts.front();
  for (const int bank : {0, 1}) part.address_.at(bank) += index * part.type_->size.at(bank);
  return part;
}

std::uint32_t VariablePart::address() const {
  const bool is_record = type_->kind == DebugType::Kind::record;
  const std::int64_t address = address_.at(is_record ? 1 : 0);
  if (address < 0 ||
      address >= driver_->read(is_record ? Register::data_records : Register::data_words))
    throw InputError("this lies outside the machine's memory");
  return static_cast<std::uint32_t>(address);
}

std::int64_t VariablePart::integer() const {
  return constant_ ? *constant_ : driver_->word(address());
}

std::string VariablePart::read() const {
  std::vector<std::string> items;
  switch (type_->kind) {
    case DebugType::Kind::record:
      return record_text(driver_->format(), driver_->record(kFirstMemorySlot + address()));
    case DebugType::Kind::power: return integer() == kNoHorizon ? "kExact" : power_text(integer());
    case DebugType::Kind::integer:
      for (const auto& [name, value] : type_->names) {
        if (value == integer()) return name;
      }
      return std::to_string(integer());
    case DebugType::Kind::array:
      if (type_->count < 0) return fmt::format("{{{}, ...}}", element(0).read());
      for (std::int64_t i = 0; i < type_->count; ++i) items.push_back(element(i).read());
      break;
    case DebugType::Kind::structure:
      for (const DebugType& part : type_->parts)
        items.push_back(fmt::format(".{} = {}", part.member, member(part.member).read()));
  }
  return fmt::format("{{{}}}", fmt::join(items, ", "));
}

void VariablePart::write(const std::string& text) const {
  if (constant_) throw InputError("this constant is compiled into the program");
  switch (type_->kind) {
    case DebugType::Kind::record:
      return driver_->set_record(kFirstMemorySlot + address(), given_record(*driver_, text));
    case DebugType::Kind::power:
      return driver_->set_word(address(), given_record(*driver_, "G^(" + text + ")").lead());
    case DebugType::Kind::integer:
      return driver_->set_word(
          address(), type_->names.contains(text) ? type_->names.at(text) : given_integer(text));
    default: throw InputError("set changes one member or element at a time");
  }
}

}  // namespace grossone
