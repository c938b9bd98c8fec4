#include "host/numbers/number/value.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <cmath>

#include "host/base/text/rational.hpp"
#include "host/numbers/calc/widening_calculator.hpp"
#include "host/numbers/number/station.hpp"

namespace grossone::number {
namespace {

constexpr Format kDouble = Format::binary64;

thread_local std::uint64_t foreign_count = 0;

Bits bits_of(double x) { return std::bit_cast<std::uint64_t>(x); }

/// Whether nobody would have come by this double through rounding: it is a whole number, a short
/// decimal or a short binary fraction.
bool is_unrounded(double x) {
  const auto [significand, exponent] = unpack(kDouble, bits_of(x));
  const int zeros = std::countr_zero(static_cast<std::uint64_t>(significand));
  if (zeros > precision(kDouble) / 2) return true;
  if (exponent > 0) return false;
  double decimal = std::abs(x);
  for (int places = -exponent - zeros; places > 0; --places) {
    decimal *= 10;
    if (decimal >= 1e15) return false;
  }
  return true;
}

/// The decimal of up to 15 digits, or the fraction of small whole numbers, that rounds to x.
std::optional<mpq_class> intended(double x) {
  const auto rounds_to_x = [&](const mpq_class& value) {
    return nearest_digit(kDouble, value) == bits_of(x);
  };
  // A subnormal has fewer digits, so only its shortest decimal will do.
  const bool is_subnormal = biased_exponent(kDouble, bits_of(x)) == 0;
  std::optional<mpq_class> decimal =
      parse_decimal(is_subnormal ? fmt::to_string(x) : fmt::format("{:.14e}", x));
  if (decimal && rounds_to_x(*decimal)) return decimal;
  // The convergents of the continued fraction.
  mpq_class rest = std::abs(x);
  std::array<mpz_class, 2> top{0, 1};
  std::array<mpz_class, 2> bottom{1, 0};
  while (true) {
    const mpz_class whole = rest.get_num() / rest.get_den();
    top = {top[1], whole * top[1] + top[0]};
    bottom = {bottom[1], whole * bottom[1] + bottom[0]};
    if (top[1] * bottom[1] > UINT32_MAX) return std::nullopt;
    mpq_class fraction(x < 0 ? mpz_class(-top[1]) : top[1], bottom[1]);
    if (rounds_to_x(fraction)) return fraction;
    rest = 1 / (rest - whole);
  }
}

Value read_double(double x, bool exact, Format format) {
  Value value{.format = format};
  if (x == 0) return value;
  // No digit is small enough to bound a subnormal's error.
  exact = exact || is_unrounded(x) || (format == kDouble && !std::isnormal(x));
  // Half of the last place.
  const double doubt = std::max(std::ldexp(0.5, unpack(kDouble, bits_of(x)).exponent), 0x1p-1074);
  if (format == kDouble && (exact || std::abs(x) < 0x1p53)) {
    value.answer.value.terms.push_back({bits_of(x), 0});
    if (!exact) value.answer.bounds.terms.push_back({bits_of(doubt), 0});
    value.answer.status.rounded = !exact;
    return value;
  }
  if (exact) return nearest_value(x, format);
  if (const std::optional<mpq_class> meant = intended(x)) return nearest_value(*meant, format);
  value = nearest_value(x, format, doubt);
  value.history.coarse = true;
  return value;
}

}  // namespace

Serial::Serial() {
  constexpr std::uint64_t kBlock = std::uint64_t{1} << 20;
  static std::atomic<std::uint64_t> blocks = 1;
  thread_local std::uint64_t next = 0;
  if (next % kBlock == 0) next = blocks++ * kBlock;
  number_ = next++;
}

History joined(const History& a, const History& b) {
  return {.depth = std::min(std::max(a.depth, b.depth) + 1, kFaithfulDepth + 1),
          .capped = a.capped || b.capped,
          .coarse = a.coarse || b.coarse,
          .oscillates = a.oscillates || b.oscillates,
          .variable = std::max(a.variable, b.variable),
          .tape = std::max(a.tape, b.tape),
          .saturated = a.saturated || b.saturated};
}

std::string_view horizon_advice(const History& history) {
  if (!history.is_long()) return "";
  return "; if the horizon has risen in an iteration that corrects itself, drop it in each round "
         "with without_horizon()";
}

std::uint64_t foreign_operands() { return foreign_count; }

void refuse_foreign_operand() {
  ++foreign_count;
  throw InputError(
      "the function must not use G itself, nor the variable of another derivative, limit or call: "
      "their digits could not be told from those of the step");
}

bool Value::fits(const Machine& machine) const {
  return format == machine.format && std::ssize(answer.value.terms) <= machine.length &&
         std::ssize(answer.bounds.terms) <= machine.length;
}

Value nearest_value(const mpq_class& exact, Format format, const mpq_class& doubt) {
  const std::optional<Bits> digit = nearest_digit(format, exact);
  if (!digit) throw NumberError(calc::too_large_text(format), Trap::digit_overflow);
  Value value{.format = format};
  if (!is_zero(format, *digit)) value.answer.value.terms.push_back({*digit, 0});
  const mpq_class error = doubt + abs(exact - digit_value(format, *digit));
  if (error == 0) return value;
  value.answer.bounds.terms.push_back(
      {std::max<Bits>(nearest_digit(format, error).value_or(0), 1), 0});
  value.answer.status.rounded = true;
  return value;
}

Number Access::make(Value value) {
  Number number;
  number.value_ = std::make_shared<const Value>(std::move(value));
  return number;
}

std::optional<double> Access::literal(const Number& number) {
  if (number.value_ || number.reading_ == Number::Reading::grossone) return std::nullopt;
  return number.literal_;
}

Number Access::negated_literal(Number number) {
  if (number.literal_ != 0) number.literal_ = -number.literal_;
  return number;
}

Key Access::literal_key(const Number& number) {
  return {std::bit_cast<std::uint64_t>(number.literal_),
          static_cast<std::uint64_t>(number.reading_)};
}

SharedValue Access::value(const Number& number) {
  if (number.value_) return number.value_;
  return std::make_shared<const Value>(converted(number, machine_in_use()));
}

Value Access::converted(const Number& number, const Machine& machine) {
  const Format format = machine.format;
  if (const std::optional<double> x = literal(number)) {
    return read_double(*x, number.reading_ == Number::Reading::exact, format);
  }
  if (!number.value_) {
    return {.answer = {.value = {{{power_of_two(format, 0), kPowerUnit}}}}, .format = format};
  }
  Value value = *number.value_;
  if (value.fits(machine)) return value;
  value.residue.reset();
  if (value.format > format && calc::loses_tail(value.answer.estimate(value.format, 0), format)) {
    value.answer.status.swallowed = true;
  }
  value.answer = calc::converted(value.answer, value.format, machine);
  const Answer& answer = value.answer;
  value.history.coarse |= value.format < format && !answer.bounds.terms.empty();
  value.format = format;
  if (answer.overflows &&
      (answer.is_nested() ? answer.nested[0].is_horizon() : answer.value.terms.empty())) {
    throw NumberError(calc::too_large_text(format), Trap::digit_overflow);
  }
  return value;
}

}  // namespace grossone::number
