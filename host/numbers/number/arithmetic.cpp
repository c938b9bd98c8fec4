// Number's operators and functions: each is a routine of the device, or a formula in those.
#include <cmath>

#include "host/numbers/number/station.hpp"

namespace grossone {
namespace {

using number::Access;
using number::Operation;

Number on_device(Operation operation, const Number& a, const Number& b = {}) {
  return number::station_in_use().apply(operation, a, b);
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
  if (x && y) return on_device(Operation::compare, Number::exactly(*x), Number::exactly(*y));
  return on_device(Operation::compare, a, b);
}

Order order_in(const Number& outcome) {
  const number::Value& value = *Access::held(outcome);
  const Record& record = value.answer.value;
  if (record.terms.empty()) return record.exact() ? Order::equal : Order::undecided;
  return is_negative(value.format, record.terms[0].digit) ? Order::less : Order::greater;
}

bool is_below_zero(const Number& a) { return compare(a, 0) == Order::less; }

void require_domain(bool holds, const char* message) {
  if (!holds) throw NumberError(message, Trap::domain);
}

}  // namespace

Number operator-(const Number& a) {
  if (Access::literal(a)) return Access::negated_literal(a);
  return on_device(Operation::negate, a);
}
Number operator+(const Number& a, const Number& b) { return on_device(Operation::add, a, b); }
Number operator-(const Number& a, const Number& b) { return on_device(Operation::subtract, a, b); }
Number operator*(const Number& a, const Number& b) { return on_device(Operation::multiply, a, b); }
Number operator/(const Number& a, const Number& b) { return on_device(Operation::divide, a, b); }

Number& Number::operator+=(const Number& other) { return *this = *this + other; }
Number& Number::operator-=(const Number& other) { return *this = *this - other; }
Number& Number::operator*=(const Number& other) { return *this = *this * other; }
Number& Number::operator/=(const Number& other) { return *this = *this / other; }

Order compare(const Number& a, const Number& b) { return order_in(verdict(a, b)); }

std::weak_ordering operator<=>(const Number& a, const Number& b) {
  const Number outcome = verdict(a, b);
  const Order order = order_in(outcome);
  if (order != Order::undecided) return static_cast<int>(order) <=> 0;
  throw Undecided("the comparison is undecided: the sides differ by " + outcome.text());
}

bool operator==(const Number& a, const Number& b) { return std::is_eq(a <=> b); }
Number::operator bool() const { return *this != 0; }

Number abs(const Number& a) { return on_device(Operation::abs, a); }
Number sign(const Number& a) { return on_device(Operation::sign, a); }
Number min(const Number& a, const Number& b) { return on_device(Operation::min, a, b); }
Number max(const Number& a, const Number& b) { return on_device(Operation::max, a, b); }
Number big_o(const Number& a) { return on_device(Operation::big_o, a); }

Number floor(const Number& a) {
  return is_unbounded(a) ? a + oscillation(a) : on_device(Operation::floor, a);
}
Number ceil(const Number& a) { return -floor(-a); }

Number trunc(const Number& a) {
  if (a.is_infinitesimal()) return 0;
  return is_below_zero(a) ? ceil(a) : floor(a);
}

Number rint(const Number& a) {
  if (a.is_infinitesimal()) return 0;
  Number below;
  try {
    below = floor(a);
  } catch (const Undecided&) {
    below = floor(a + 0.25);  // a horizon hides on which side of a whole number it lies
  }
  const std::weak_ordering half = a - below <=> 0.5;
  const bool up = std::is_eq(half) ? mod(below, 2) != 0 : std::is_gt(half);
  return up ? below + 1 : below;
}

Number mod(const Number& a, const Number& b) {
  if (is_variable(a) || is_variable(b)) {
    if (const Number turns = a / b; is_unbounded(turns)) return b * oscillation(turns);
  }
  return on_device(Operation::mod, a, b);
}

Number pow(const Number& a, const Number& b) {
  if (is_variable(b) && is_below_zero(a) && is_unbounded(b)) {
    throw NumberError("a negative number to a power that is not whole is not real", Trap::domain);
  }
  const double exponent = Access::literal(b).value_or(0);
  if (exponent == 2) return a * a;  // the same digits, sooner
  // As in `calc`: a root and products keep a series exact, and `pow` rounds one digit better.
  const bool is_half = std::abs(std::fmod(exponent, 1)) == 0.5 &&
                       (is_variable(a) ? std::abs(exponent) < 1024 : std::abs(exponent - 1) < 1);
  Number power;
  try {
    power = on_device(is_half ? Operation::pow_half : Operation::pow, a, b);
  } catch (const NumberError& error) {
    // Only a power of G itself must be one that a record holds. That of a variable is never shown.
    if (!is_variable(a) ||
        std::string_view(error.what()).find("grosspower") == std::string_view::npos || !(a > 0))
      throw;
    return exp(b * log(a));
  }
  // A base that passed for 1 may not be 1. A derivative or a limit makes that check for itself.
  const calc::Status& status = Access::held(power)->answer.status;
  if (status.assumed && status.absorbed && !is_variable(power) && b.is_infinite() &&
      !power.is_nested() && !a.error_bound().is_infinitesimal()) {
    throw NumberError("rounding hides whether the base of an infinite power is 1", Trap::software);
  }
  return power;
}

Number sqrt(const Number& a) { return on_device(Operation::sqrt, a); }
Number exp(const Number& a) { return on_device(Operation::exp, a); }
Number log(const Number& a) { return on_device(Operation::log, a); }
Number log10(const Number& a) { return on_device(Operation::log10, a); }
Number log1p(const Number& a) { return on_device(Operation::log1p, a); }
Number sin(const Number& a) {
  return is_unbounded(a) ? oscillation(a) : on_device(Operation::sin, a);
}
Number cos(const Number& a) {
  return is_unbounded(a) ? oscillation(a) : on_device(Operation::cos, a);
}
Number tan(const Number& a) { return on_device(Operation::tan, a); }
Number asin(const Number& a) { return on_device(Operation::asin, a); }
Number acos(const Number& a) { return on_device(Operation::acos, a); }
Number atan(const Number& a) { return on_device(Operation::atan, a); }
Number atan2(const Number& y, const Number& x) { return on_device(Operation::atan2, y, x); }
Number sinh(const Number& a) { return on_device(Operation::sinh, a); }
Number cosh(const Number& a) { return on_device(Operation::cosh, a); }
Number tanh(const Number& a) { return on_device(Operation::tanh, a); }

Number exp2(const Number& a) { return pow(2, a); }
Number log2(const Number& a) { return log(a) / log(Number(2)); }
Number cbrt(const Number& a) { return is_below_zero(a) ? -cbrt(-a) : pow(a, Number(1) / 3); }

Number hypot(const Number& a, const Number& b) {
  // A square could overflow or underflow, so both are first brought near 1, without rounding.
  const Number first = max(abs(a.leading_term()), abs(b.leading_term()));
  const number::Value& size = *Access::held(first);
  if (size.answer.value.terms.empty()) return sqrt(a * a + b * b);
  const int exponent = biased_exponent(size.format, size.answer.value.terms[0].digit);
  const Bits digit = power_of_two(size.format, std::max(exponent, 1) - max_exponent(size.format));
  const Number scale = Access::make({.answer = {.value = {{{digit, 0}}}}, .format = size.format});
  const Number x = a / scale;
  const Number y = b / scale;
  return scale * sqrt(x * x + y * y);
}

Number expm1(const Number& a) {
  if (compare(abs(a), 1) != Order::less || a.is_infinitesimal()) return exp(a) - 1;
  return 2 * sinh(a / 2) * exp(a / 2);
}

Number asinh(const Number& a) {
  if (is_below_zero(a)) return -asinh(-a);
  const Number root = hypot(1, a);
  if (compare(a, 1) == Order::greater) return log(a) + log1p(root / a);
  return log1p(a + a * a / (1 + root));
}

Number acosh(const Number& a) {
  require_domain(compare(a, 1) != Order::less, "acosh needs a number from 1 up");
  return 2 * asinh(sqrt((a - 1) / 2));
}

Number atanh(const Number& a) {
  if (is_below_zero(a)) return -atanh(-a);
  require_domain(a < 1, "atanh needs a number between -1 and 1");
  return log1p(2 * a / (1 - a)) / 2;
}

}  // namespace grossone
