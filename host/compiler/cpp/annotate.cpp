#include "host/compiler/cpp/annotate.hpp"

#include <fmt/core.h>

#include <utility>

#include "host/device/asm/source_lines.hpp"

namespace grossone::cpp {
namespace {

DebugType debug_type(const Type& type) {
  using enum DebugType::Kind;
  DebugType shown{.size = type.size, .count = type.count};
  if (type.element != nullptr) {
    shown.kind = array;
    shown.parts.push_back(debug_type(*type.element));
  } else if (type.is_aggregate()) {
    shown.kind = structure;
    for (const Member& member : type.members) {
      if (member.declared.type->size == Cells{}) continue;
      DebugType& part = shown.parts.emplace_back(debug_type(*member.declared.type));
      part.member = member.name;
      part.offset = member.offset;
    }
  } else if (type.bank() == ir::kRecord) {
    shown.kind = record;
  } else if (type.kind == Type::Kind::boolean) {
    shown.names = {{"false", 0}, {"true", 1}};
  } else if (type.kind == Type::Kind::enumeration) {
    for (const auto& [name, symbol] : type.inner->symbols)
      shown.names.emplace(name, symbol.constant->value);
    if (type.name == "Power" && shown.names.empty()) shown.kind = power;
  }
  return shown;
}

class FunctionsByLine {
 public:
  explicit FunctionsByLine(std::span<Function* const> functions) {
    for (const Function* function : functions) {
      if (function->body != nullptr) ends_.emplace_back(key(function->body->token->line), function);
    }
    std::ranges::stable_sort(ends_, {}, &End::first);
  }

  /// Null outside functions.
  [[nodiscard]] const Function* at(SourceLine line) const {
    const auto found = std::ranges::lower_bound(ends_, key(line), {}, &End::first);
    const bool is_inside = found != ends_.end() && key(found->second->token->line) <= key(line);
    return is_inside ? found->second : nullptr;
  }

 private:
  using End = std::pair<std::uint64_t, const Function*>;
  static std::uint64_t key(SourceLine line) {
    return std::uint64_t{line.file} << 32 | static_cast<std::uint32_t>(line.line);
  }

  std::vector<End> ends_;
};

/// Empty if the program does not hold it, as it does not hold a function that only gave a constant.
std::optional<DebugVariable> debug_variable(const Watchable& watched,
                                            const FunctionsByLine& by_line,
                                            const ir::Emitted& emitted) {
  const Variable& variable = *watched.variable;
  DebugVariable shown{.name = std::string(variable.token->text),
                      .is_indirect = watched.is_indirect,
                      .line = variable.token->line};
  if (const Function* owner = by_line.at(shown.line); variable.is_local && owner != nullptr) {
    shown.is_parameter = std::ranges::count(owner->parameters, &variable) > 0;
    shown.last_line = (variable.last != nullptr ? variable.last : owner->body->token)->line.line;
  } else if (variable.is_local) {
    return std::nullopt;  // a parameter of a routine in assembly
  }
  if (!watched.place.in_memory) shown.constant = watched.place.value.offset;
  for (const ir::Bank bank : ir::kBanks) {
    if (shown.constant || variable.declared.type->size.at(bank) == 0) continue;
    const ir::Value address = watched.place.address.at(bank);
    const std::optional<std::uint32_t> start = emitted.addresses[address.object];
    if (!start) return std::nullopt;
    shown.address.at(bank) = *start + address.offset;
  }
  shown.type = debug_type(*variable.declared.type);
  return shown;
}

}  // namespace

std::vector<DebugVariable> debug_variables(std::span<const Watchable> watchables,
                                           std::span<Function* const> functions,
                                           const ir::Emitted& emitted) {
  const FunctionsByLine by_line(functions);
  std::vector<DebugVariable> all;
  for (const Watchable& watched : watchables) {
    if (watched.variable->token->kind != Token::Kind::name) continue;
    if (auto shown = debug_variable(watched, by_line, emitted)) all.push_back(std::move(*shown));
  }
  return all;
}

void label_inlined_code(Program& program, std::span<Function* const> functions) {
  const FunctionsByLine by_line(functions);
  std::vector<std::string_view> starts(program.lines.size());
  for (const auto& [name, label] : program.labels) {
    if (label.section == Section::code && label.address < starts.size() &&
        name.find('.') == std::string::npos)
      starts[label.address] = name;
  }
  std::string_view routine;
  std::string_view present;
  const Function* last = nullptr;
  int count = 0;
  for (std::uint32_t pc = 0; pc < starts.size(); ++pc) {
    if (!starts[pc].empty()) {
      routine = present = starts[pc];
      last = nullptr;
      continue;
    }
    const Function* function = by_line.at(program.lines[pc]);
    if (function == nullptr || std::exchange(last, function) == function) continue;
    std::string_view name = function->name;
    if (name.starts_with("operator"))
      name = name.substr(0, name.find_first_of("+-*/%&|^<>=!~"));  // no label can spell these
    if (is_label_of(routine, name)) name = routine;
    if (std::exchange(present, name) != name)
      program.labels[fmt::format("{}.{}", name, ++count)] = {Section::code, pc};
  }
}

}  // namespace grossone::cpp
