// Number's operators and functions: each is a routine of the device, or a formula in those.
#include <charconv>
#include <cmath>

#include "host/model/functions.hpp"
#include "host/numbers/bounded/bounded_code.hpp"
#include "host/numbers/evaluator/walk.hpp"
#include "host/numbers/number/formula.hpp"
#include "host/numbers/number/station.hpp"
#include "host/numbers/number/tape.hpp"

namespace grossone {
namespace {

using number::Access;

Number on_device(Op op, const Number& a, const Number& b = {}) {
  Number y = number::station_in_use().apply(op, a, b);
  if (Access::held(y)->history.tape != 0) number::Tape::record(op, a, b, y);
  return y;
}

bool is_variable(const Number& a) {
  return Access::held(a) != nullptr && Access::held(a)->history.variable != 0;
}

/// G is whole, and even. A variable that grows without bound is neither.
bool is_unbounded(const Number& a) { return is_variable(a) && a.is_infinite(); }

/// O(1), for a bounded function that never settles as `a` grows.
Number oscillation(const Number& a) {
  const number::Value& argument = *Access::held(a);
  number::Value value{.answer = {.value = {.horizon = 0}, .status = argument.answer.status},
                      .format = argument.format,
                      .history = argument.history};
  value.history.oscillates = true;
  return Access::make(std::move(value));
}

/// -1, 0 or 1, or no terms and the horizon of the difference.
Number verdict(const Number& a, const Number& b) {
  const std::optional<double> x = Access::literal(a);
  const std::optional<double> y = Access::literal(b);
  // Nothing has been computed yet, so neighbouring doubles do not differ by residue.
  if (x && y) return on_device(Op::order, Number::exactly(*x), Number::exactly(*y));
  return on_device(Op::order, a, b);
}

/// Whether the outcome rests on a zero that may be a true digit. Ordinary sums may lose a part as
/// those of doubles do, since a loop may wait for just that.
bool is_lost(const Number& a, const Number& b, const number::Value& outcome) {
  const calc::Status& status = outcome.answer.status;
  const number::History& history = outcome.history;
  if (!status.may_hide_digit || history.variable != 0 || history.is_long()) return false;
  if (Access::held(a) == Access::held(b)) return false;
  if (history.saturated) return true;
  return (status.swallowed || status.underflow) &&
         !(Access::value(a)->is_ordinary() && Access::value(b)->is_ordinary());
}

struct Comparison {
  Order order;
  Number outcome;
};

Comparison comparison(const Number& a, const Number& b) {
  Number outcome = verdict(a, b);
  const number::Value& value = *Access::held(outcome);
  const Order order =
      is_lost(a, b, value) ? Order::undecided : calc::order_in(value.answer, value.format);
  if (value.history.variable != 0 || value.history.tape != 0) number::StatusWatch::report(order);
  return {order, std::move(outcome)};
}

/// The library's own look at a sign, which is no branch of a user's function.
Order sign_in_formula(const Number& a) {
  const Number outcome = number::station_in_use().apply(Op::order, a, 0);
  return calc::order_in(Access::held(outcome)->answer, Access::held(outcome)->format);
}

bool is_below_zero(const Number& a) { return sign_in_formula(a) == Order::less; }

Number power(const Number& a, const Number& b) {
  if (is_variable(b) && is_below_zero(a) && is_unbounded(b)) {
    throw NumberError("a negative number to a power that is not whole is not real", Trap::domain);
  }
  const double exponent = Access::literal(b).value_or(0);
  if (exponent == 2) return a * a;  // the same digits, sooner
  Number result = on_device(calc::power_operation(exponent, is_variable(a)), a, b);
  // A base that passed for 1 may not be 1. A derivative or a limit makes that check for itself.
  const calc::Status& status = Access::held(result)->answer.status;
  if (status.assumed && status.absorbed && !is_variable(result) && b.is_infinite() &&
      !result.is_nested() && !a.error_bound().is_infinitesimal()) {
    throw NumberError("rounding hides whether the base of an infinite power is 1", Trap::software);
  }
  return result;
}

/// The device's operation, but for a variable that grows without bound.
Number operate(Op op, const Number& a, const Number& b = {}) {
  if (op == Op::power) return power(a, b);
  if (op == Op::mod && (is_variable(a) || is_variable(b))) {
    if (const Number turns = a / b; is_unbounded(turns)) return b * oscillation(turns);
  }
  if (is_unbounded(a)) {
    if (op == Op::sin || op == Op::cos) return oscillation(a);
    if (op == Op::floor) return a + oscillation(a);
    if (op == Op::even) return 0;
  }
  return on_device(op, a, b);
}

/// A derived function, with its arguments as states.
struct DerivedGraph {
  explicit DerivedGraph(std::string_view name) {
    const FunctionInfo& function = *function_named(name);
    const std::array states{graph.add({.op = Op::state}), graph.add({.op = Op::state, .index = 1})};
    root = call_function(graph, function, std::span(states).first(function.arguments), 0);
  }

  Graph graph;
  NodeId root = 0;
};

}  // namespace

std::optional<Number> number::FormulaWalk::leaf(const Node& node) {
  if (node.op == Op::state) return arguments_.at(node.index);
  if (node.op == Op::pi) return Number::pi();
  if (node.op != Op::number) return std::nullopt;
  // A short decimal is a literal, which the device remembers.
  constexpr std::size_t kShort = 15;
  if (node.text.size() > kShort) return Number(node.text);
  double literal = 0;
  std::from_chars(node.text.data(), node.text.data() + node.text.size(), literal);
  return literal;
}

Number number::FormulaWalk::apply(const Node& node, const Number& a, const Number& b) {
  if (node.op != Op::require) return operate(node.op, a, b);
  try {
    calc::check_requirement(node, sign_in_formula(a), {});
  } catch (const calc::Trapped& trap) {
    raise(trap);
  }
  return a;
}

bool number::FormulaWalk::is_true(const Number& condition) {
  return sign_in_formula(condition) != Order::equal;
}

Number operator-(const Number& a) {
  if (Access::literal(a)) return Access::negated_literal(a);
  return on_device(Op::negate, a);
}
Number operator+(const Number& a, const Number& b) { return on_device(Op::add, a, b); }
Number operator-(const Number& a, const Number& b) { return on_device(Op::subtract, a, b); }
Number operator*(const Number& a, const Number& b) { return on_device(Op::multiply, a, b); }
Number operator/(const Number& a, const Number& b) { return on_device(Op::divide, a, b); }

Number& Number::operator+=(const Number& other) { return *this = *this + other; }
Number& Number::operator-=(const Number& other) { return *this = *this - other; }
Number& Number::operator*=(const Number& other) { return *this = *this * other; }
Number& Number::operator/=(const Number& other) { return *this = *this / other; }

Order compare(const Number& a, const Number& b) { return comparison(a, b).order; }

std::weak_ordering operator<=>(const Number& a, const Number& b) {
  const auto [order, outcome] = comparison(a, b);
  if (order != Order::undecided) return static_cast<int>(order) <=> 0;
  const std::string cause = outcome.horizon()
                                ? "the sides differ by " + outcome.text() +
                                      std::string(number::horizon_advice(Access::history(outcome)))
                                : calc::kLostDifference;
  throw Undecided("the comparison is undecided: " + cause);
}

bool operator==(const Number& a, const Number& b) { return std::is_eq(a <=> b); }
Number::operator bool() const { return *this != 0; }

Number big_o(const Number& a) { return on_device(Op::big_o, a); }

#define PARAMETERS_1 const Number& a
#define PARAMETERS_2 const Number &a, const Number &b
#define ARGUMENTS_1 a
#define ARGUMENTS_2 a, b
#define PRIMITIVE_ROW(name, count, op, ...) \
  Number name(PARAMETERS_##count) { return operate(Op::op, ARGUMENTS_##count); }
// The graph is never destroyed, since a number may be used while the program ends.
#define DERIVED_ROW(name, count, ...)                                                   \
  Number name(PARAMETERS_##count) {                                                     \
    static const DerivedGraph& formula = *new DerivedGraph(#name);                      \
    return number::FormulaWalk(formula.graph, {ARGUMENTS_##count}).value(formula.root); \
  }
#define INNER_ROW(...)
#include "host/model/functions.def"
#undef PARAMETERS_1
#undef PARAMETERS_2
#undef ARGUMENTS_1
#undef ARGUMENTS_2

}  // namespace grossone
