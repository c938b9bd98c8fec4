#include "host/numbers/bounded/routines.hpp"

#include <fmt/core.h>

#include <map>

#include "host/model/functions.hpp"

namespace grossone::calc {
namespace {

/// The routine of arithmetic.s or compare.s; empty for anything else.
std::string_view basic_routine(Op op) {
  static const auto& routines = *new std::map<Op, std::string_view>{
      {Op::negate, "negate"},     {Op::add, "add"},       {Op::subtract, "subtract"},
      {Op::multiply, "multiply"}, {Op::divide, "divide"}, {Op::abs, "abs"},
      {Op::sign, "sign"},         {Op::heav, "heav"},     {Op::min, "min"},
      {Op::max, "max"},           {Op::big_o, "big_o"},   {Op::logical_not, "not"},
      {Op::logical_and, "and"},   {Op::logical_or, "or"}, {Op::order, "order"}};
  if (outcomes_of(op) != 0) return "relation";
  const auto found = routines.find(op);
  return found == routines.end() ? "" : found->second;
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
  if (function == nullptr) return basic_routine(op);
  return function->names[0].empty() && function->shape != Shape::choice ? "" : function->routine;
}

std::set<Op> bounded_operations() {
  std::set<Op> operations;
  for (std::size_t i = 0; i < kOpCount; ++i) {
    if (const auto op = static_cast<Op>(i); !routine_of(op).empty()) operations.insert(op);
  }
  return operations;
}

std::string routines_text(const std::set<Op>& operations) {
  std::string text = ".include \"bounded/compare.s\"\n";
  for (const Op op : operations) {
    if (shape_of(op) == Shape::choice) {
      text += fmt::format(
          ".include \"math/{0}.s\"\nbounded_{0}:\n  imov x_routine, {0}\n  jump bounded_choice\n",
          routine_of(op));
    } else if (basic_routine(op).empty()) {
      text += fmt::format(".include \"bounded/{}.s\"\n", routine_of(op));
    }
  }
  return text;
}

std::string call_text(Op op) {
  const int outcomes = outcomes_of(op);
  return fmt::format("{}  call bounded_{}",
                     outcomes == 0 ? "" : fmt::format("  imov x1, {}\n", outcomes), routine_of(op));
}

}  // namespace grossone::calc
