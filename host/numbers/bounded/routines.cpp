#include "host/numbers/bounded/routines.hpp"

#include <fmt/core.h>

#include <mutex>

#include "host/device/driver/fit.hpp"
#include "host/model/functions.hpp"

namespace grossone::calc {
namespace {

struct Basic {
  std::string_view name;
  /// Empty if the function of that name is called.
  std::string_view formula{};
};

/// What arithmetic.hpp or compare.hpp has for the operation; no name for anything else.
Basic basic_routine(Op op) {
  switch (op) {
    case Op::negate: return {"negate", "-a"};
    case Op::add: return {"add", "a + b"};
    case Op::subtract: return {"subtract", "a - b"};
    case Op::multiply: return {"multiply", "a * b"};
    case Op::divide: return {"divide", "a / b"};
    case Op::abs: return {"abs"};
    case Op::sign: return {"sign"};
    case Op::heav: return {"heav"};
    case Op::min: return {"min"};
    case Op::max: return {"max"};
    case Op::big_o: return {"big_o"};
    case Op::logical_not: return {"logical_not"};
    case Op::logical_and: return {"logical_and"};
    case Op::logical_or: return {"logical_or"};
    case Op::order: return {"order"};
    default: return {outcomes_of(op) != 0 ? "relation" : ""};
  }
}

/// Device C++ that defines the operation's label, for operands of this type.
std::string entry_text(Op op, std::string_view type) {
  const bool is_binary = arity(op) == 2;
  std::string formula(basic_routine(op).formula);
  if (outcomes_of(op) != 0) formula = fmt::format("relation(a, b, {})", outcomes_of(op));
  if (formula.empty()) formula = fmt::format("{}(a{})", routine_of(op), is_binary ? ", b" : "");
  return fmt::format("extern \"C\" {0} {1}({0} a{2}) {{ return {3}; }}\n", type, label_of(op, type),
                     is_binary ? fmt::format(", {} b", type) : "", formula);
}

}  // namespace

int outcomes_of(Op op) {
  constexpr int kLess = 1;
  constexpr int kEqual = 2;
  constexpr int kGreater = 4;
  switch (op) {
    case Op::less: return kLess;
    case Op::less_equal: return kLess + kEqual;
    case Op::greater: return kGreater;
    case Op::greater_equal: return kGreater + kEqual;
    case Op::equal: return kEqual;
    case Op::not_equal: return kLess + kGreater;
    default: return 0;
  }
}

std::string_view routine_of(Op op) {
  if (op == Op::root_power) return "pow_half";
  const FunctionInfo* function = function_of(op);
  if (function == nullptr || op == Op::logical_not) return basic_routine(op).name;
  return function->names[0].empty() && function->shape != Shape::choice ? "" : function->routine;
}

std::set<Op> bounded_operations() {
  std::set<Op> operations;
  for (std::size_t i = 0; i < kOpCount; ++i) {
    if (const auto op = static_cast<Op>(i); !routine_of(op).empty()) operations.insert(op);
  }
  return operations;
}

std::string label_of(Op op, std::string_view type) {
  const std::string label = fmt::format("{}_of_{}", routine_of(op), type);
  return outcomes_of(op) == 0 ? label : fmt::format("{}_{}", label, outcomes_of(op));
}

bool is_basic(Op op) { return !basic_routine(op).name.empty(); }

std::string program_text(std::string_view main) {
  std::string text = "#include \"bounded/functions.hpp\"\n";
  for (const Op op : bounded_operations()) text += entry_text(op, "Bounded");
  // The entries come before the file that calls them by address, as bounded/bounded.hpp asks.
  text += fmt::format("#include \"{}\"\n", main);
  for (const Op op : bounded_operations()) {
    if (main.starts_with("nested/") && op != Op::root_power) text += entry_text(op, "Value");
  }
  return text;
}

std::shared_ptr<const Program> build_program(const Machine& machine, const Recipe& recipe,
                                             decltype(CompileOptions::generate) generate) {
  CompileOptions options{.goal = CompileOptions::Goal::size,
                         .constants = recipe.constants,
                         .assembly = {"firmware/library", ".include \"bounded/apply.s\"\n"},
                         .generate = std::move(generate)};
  for (const Op op : bounded_operations()) {
    if (!recipe.operations.contains(op))
      options.unneeded.insert({label_of(op), label_of(op, "Value")});
  }
  const Target target{.machine = machine, .may_grow = true};
  return std::make_shared<const Program>(compile_firmware(recipe.main, target.room(), options));
}

std::shared_ptr<const Program> shared_program(const Machine& machine, const Recipe& recipe) {
  struct Known {
    Machine machine;
    Recipe recipe;
    std::shared_ptr<const Program> program;
  };
  // Never destroyed, since a number may be used while the program ends.
  static auto& mutex = *new std::mutex;
  static auto& known = *new std::vector<Known>;
  const std::scoped_lock lock(mutex);
  for (const Known& entry : known) {
    if (entry.machine == machine && entry.recipe == recipe) return entry.program;
  }
  known.push_back({machine, recipe, build_program(machine, recipe)});
  return known.back().program;
}

}  // namespace grossone::calc
