#include "host/compiler/cpp/compile.hpp"

#include <fmt/core.h>

#include "host/compiler/cpp/lowering.hpp"
#include "host/compiler/cpp/parser.hpp"
#include "host/compiler/cpp/routines.hpp"

namespace grossone {
namespace cpp {
namespace {

/// Of one variable, a debugger is told so many scalars.
constexpr std::size_t kMostWatchedCells = 4096;

void list_cells(const Type* type, Cells first, DebugCell cell, std::vector<DebugCell>& cells) {
  if (type->size == Cells{} || cells.size() >= kMostWatchedCells) return;
  const std::string path = cell.path;
  const auto part = [&](const Type* inner, Cells offset, std::int64_t times,
                        const std::string& step) {
    cell.path = path + step;
    list_cells(inner, {first[0] + times * offset[0], first[1] + times * offset[1]}, cell, cells);
  };
  for (const Member& member : type->members)
    part(member.declared.type, member.offset, 1, fmt::format(".{}", member.name));
  for (std::int64_t i = 0; i < type->count && cells.size() < kMostWatchedCells; ++i) {
    part(type->element, type->element->size, i, fmt::format("[{}]", i));
  }
  if (type->is_aggregate()) return;
  cell.place = {type->bank() == ir::kRecord ? Section::records : Section::words,
                static_cast<std::uint32_t>(first.at(type->bank()))};
  cells.push_back(std::move(cell));
}

/// Of the variables that lie at a fixed address.
std::vector<DebugCell> debug_cells(std::span<const Watchable> watchables,
                                   const ir::Emitted& emitted) {
  std::vector<DebugCell> all;
  for (const auto& [function, variable, place] : watchables) {
    Cells first{};
    bool is_fixed = place.in_memory;
    for (const ir::Bank bank : ir::kBanks) {
      if (variable->declared.type->size.at(bank) == 0) continue;
      const ir::Value address = place.address.at(bank);
      const std::optional<std::uint32_t> start = emitted.addresses[address.object];
      is_fixed = is_fixed && address.reg == 0 && start;
      first.at(bank) = start.value_or(0) + address.offset;
    }
    if (!is_fixed) continue;
    std::vector<DebugCell> cells;
    list_cells(variable->declared.type, first,
               {.function = function == nullptr ? "" : function->name,
                .variable = std::string(variable->token->text),
                .line = variable->token->line},
               cells);
    all.insert(all.end(), cells.begin(), cells.end());
  }
  return all;
}

Function* find_main(Parser& parser) {
  for (Function& function : parser.functions()) {
    if (function.name != "main" || function.scope->parent != nullptr) continue;
    if (function.parameters.empty() && function.result.type->name == "int") return &function;
    throw Fault{function.token, "a program starts at `int main()`, which has no parameters"};
  }
  return nullptr;
}

Program build(const Sources& sources, const Machine& machine, const CompileOptions& options,
              ir::Goal goal) {
  ir::Module module;
  module.machine = machine;
  Lowering lowering(module, goal);
  Parser parser(sources, machine, options,
                [&](const Expr& value) { return lowering.constant(value); });
  lowering.complete = [&](Function& function) { parser.complete(function); };
  lowering.runtime = [&](std::string_view name) -> Function& {
    for (Function& function : parser.functions()) {
      if (function.is_kernel && function.name == name) return function;
    }
    throw Fault{&sources.tokens().front(), "a program starts with #include <grossone/kernel.hpp>"};
  };
  parser.parse_unit();

  for (const Variable* variable : parser.statics()) lowering.static_variable(*variable);
  for (Function& function : parser.functions()) {
    if (function.is_extern_c && function.opening != nullptr)
      lowering.function(function, *function.token);
  }
  Function* main = find_main(parser);
  if (main == nullptr && options.assembly.text.empty())
    throw Fault{&sources.tokens().back(), "the program has no `int main()`"};
  lowering.finish(main);

  ir::Emitted emitted = ir::generate(module, goal, options.reserved);
  if (options.cells != nullptr) *options.cells = debug_cells(lowering.watchables(), emitted);
  emitted.code.program.sources.assign(sources.files().begin(), sources.files().end());
  SourceFile assembly = options.assembly;
  if (assembly.name.empty()) assembly.name = "library";
  for (const ir::Function& function : module.functions) {
    const auto is_called = [&](const auto& import) { return import.first == function.name; };
    if (function.kind != ir::Function::Kind::library ||
        std::ranges::none_of(emitted.code.imports, is_called))
      continue;
    assembly.text += routine_source(function.name);
  }
  return link(std::move(emitted.code), std::move(assembly), machine);
}

}  // namespace
}  // namespace cpp

Program compile(SourceFile source, const Machine& machine, const CompileOptions& options) {
  const cpp::Sources sources(std::move(source), options.includes);
  try {
    try {
      return cpp::build(sources, machine, options, static_cast<ir::Goal>(options.goal));
    } catch (const CapacityError&) {
      if (options.goal != CompileOptions::Goal::speed) throw;
      return cpp::build(sources, machine, options, ir::Goal::size);
    }
  } catch (const cpp::Fault& fault) {
    throw sources.error(*fault.token, fault.message);
  } catch (const ir::Refusal& refusal) {
    throw sources.error(refusal.line, refusal.message);
  }
}

}  // namespace grossone
