#include "host/numbers/bounded/answer.hpp"

#include <set>

#include "host/base/text/numeral.hpp"
#include "host/base/text/rational.hpp"

namespace grossone {
namespace {

/// Only the digits of the terms are rounded. An exponent keeps all of its bits.
Answer converted_nested(Answer answer, Format to) {
  for (std::size_t i = 0; i < answer.nested.size() && !answer.nested[i].is_horizon(); ++i) {
    calc::Estimate& estimate = answer.nested[i].digit;
    const std::optional<Bits> digit = nearest_digit(to, estimate.value);
    if (!digit || is_zero(to, *digit)) {
      estimate = {};
      answer.overflows = !digit;
      answer.nested.resize(i + 1);
      break;
    }
    estimate = {digit_value(to, *digit),
                estimate.bound + abs(estimate.value - digit_value(to, *digit))};
    if (estimate.bound != 0) answer.status.rounded = true;
  }
  return answer;
}

}  // namespace

calc::Estimate Answer::estimate(Format format, Power power) const {
  return {digit_value(format, value.digit_at(power)), digit_value(format, bounds.digit_at(power))};
}

bool calc::loses_tail(const Estimate& exact, Format format) {
  const std::optional<Bits> digit = nearest_digit(format, exact.value);
  if (!digit) return false;
  const int half = precision(format) / 7;
  const mpq_class shorter = parse_decimal(digit_text(format, *digit, half)).value_or(0);
  return abs(shorter - exact.value) > 2 * exact.bound && nearest_digit(format, shorter) == digit;
}

Answer calc::converted(const Answer& answer, Format from, const Machine& machine) {
  const Format to = machine.format;
  if (answer.is_nested()) return converted_nested(answer, to);
  std::set<Power, std::greater<>> powers;
  for (const Term& term : answer.value.terms) powers.insert(term.power);
  for (const Term& term : answer.bounds.terms) powers.insert(term.power);

  Answer result = answer;
  result.value.terms.clear();
  result.bounds.terms.clear();
  for (const Power power : powers) {
    const auto [value, bound] = answer.estimate(from, power);
    const std::optional<Bits> digit = nearest_digit(to, value);
    const mpq_class error = digit ? bound + abs(value - digit_value(to, *digit)) : bound;
    const std::optional<Bits> error_digit = nearest_digit(to, error);
    const bool is_full = (error != 0 && std::ssize(result.bounds.terms) == machine.length) ||
                         (value != 0 && std::ssize(result.value.terms) == machine.length);
    if (!digit || !error_digit || is_full) {
      result.value.horizon = power;
      result.overflows = !digit;
      break;
    }
    if (!is_zero(to, *digit)) result.value.terms.push_back({*digit, power});
    if (error == 0) continue;
    result.status.rounded = true;
    result.bounds.terms.push_back({std::max<Bits>(*error_digit, 1), power});  // never down to zero
  }
  return result;
}

}  // namespace grossone
