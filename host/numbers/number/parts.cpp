// Making a Number, and taking one apart. That moves digits, and computes none.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "host/base/text/numeral.hpp"
#include "host/base/text/rational.hpp"
#include "host/numbers/calc/remarks.hpp"
#include "host/numbers/nested/notation.hpp"
#include "host/numbers/number/station.hpp"
#include "host/numbers/number/tape.hpp"

namespace grossone {
namespace {

using number::Access;
using number::Value;

void require_real(bool is_real) {
  if (!is_real) throw InputError("a number cannot be NaN or infinity; G is an infinite number");
}

/// Another record with the same past.
Number derived(const Value& from, Record digits, Record bounds = {}) {
  return Access::make({.answer = {.value = std::move(digits),
                                  .bounds = std::move(bounds),
                                  .status = from.answer.status},
                       .format = from.format,
                       .history = from.history});
}

Number unit_at(Format format, Power power) {
  return Access::make(
      {.answer = {.value = {{{power_of_two(format, 0), power}}}}, .format = format});
}

/// Other terms with the same past, in a record if one holds them.
Number derived_from_terms(const Value& from, nested::Sum terms) {
  if (std::ranges::any_of(terms, [](const auto& term) { return !nested::power_of(*term.scale); })) {
    Value value = from;
    value.answer.nested = std::move(terms);
    return Access::make(std::move(value));
  }
  Record digits;
  Record bounds;
  for (const nested::Term& term : terms) {
    const Power power = nested::power_of(*term.scale).value_or(0);
    if (term.is_horizon()) digits.horizon = power;
    const Answer digit =
        number::nearest_value(term.digit.value, from.format, term.digit.bound).answer;
    for (const Term& part : digit.value.terms) digits.terms.push_back({part.digit, power});
    for (const Term& part : digit.bounds.terms) bounds.terms.push_back({part.digit, power});
  }
  return derived(from, std::move(digits), std::move(bounds));
}

Number digit_of(const Value& from, const nested::Term& term) {
  return derived_from_terms(from, {{term.digit, std::make_shared<const nested::Scale>()}});
}

Number as_number(Power power, Format format) {
  return Access::make(number::nearest_value(mpq_class(power) / kPowerUnit, format));
}

std::vector<NumberTerm> nested_terms(const Value& value) {
  std::vector<NumberTerm> terms;
  for (const nested::Term& term : value.answer.nested) {
    if (term.is_horizon()) break;
    const Number unit = value.unit(term);
    const std::optional<Power> power = nested::power_of(*term.scale);
    terms.push_back({digit_of(value, term),
                     power ? as_number(*power, value.format) : log(unit) / log(G), unit});
  }
  return terms;
}

}  // namespace

Number number::Value::unit(const nested::Term& term) const {
  return derived_from_terms({.answer = {.value = answer.value}, .format = format},
                            {{{1, 0}, term.scale}});
}

bool number::Value::knows(Power power) const {
  if (!answer.is_nested()) return power > answer.value.horizon;
  return !answer.nested.back().is_horizon() || unit_at(format, power) > unit(answer.nested.back());
}

Number number::Value::digit(Power power) const {
  for (const nested::Term& term : answer.nested) {
    if (nested::power_of(*term.scale) == power) return digit_of(*this, term);
  }
  return moved_digit(power, 0);
}

Record number::Value::shown(std::size_t count) const {
  return calc::shown_part(answer, format, count);
}

Number number::Value::moved_digit(Power from, Power to) const {
  const auto pick = [&](const Record& record) {
    const Bits digit = record.digit_at(from);
    return digit == 0 ? Record{} : Record{{{digit, to}}};
  };
  return derived(*this, pick(answer.value), pick(answer.bounds));
}

Number::Number(double value) : literal_(value), reading_(Reading::written) {
  require_real(std::isfinite(value));
}

Number::Number(long double value) {
  require_real(std::isfinite(value));
  if (value == static_cast<double>(value)) {
    *this = static_cast<double>(value);
  } else {
    *this = Number(fmt::format("{}", value));
  }
}

Number Number::exactly(double value) {
  Number number(value);
  number.reading_ = Reading::exact;
  return number;
}

Number Number::pi() { return 4 * atan(Number(1)); }

std::vector<NumberTerm> Number::terms() const {
  const number::SharedValue value = Access::value(*this);
  if (is_nested()) return nested_terms(*value);
  std::vector<NumberTerm> terms;
  for (const Term& term : value->shown().terms) {
    terms.push_back({value->moved_digit(term.power, 0), as_number(term.power, value->format),
                     unit_at(value->format, term.power)});
  }
  return terms;
}

std::optional<Number> Number::horizon() const {
  if (!value_) return std::nullopt;
  if (is_nested()) {
    const nested::Term& last = value_->answer.nested.back();
    return last.is_horizon() ? std::optional(value_->unit(last)) : std::nullopt;
  }
  const Record shown = value_->shown();
  if (shown.exact()) return std::nullopt;
  return unit_at(value_->format, shown.horizon);
}

Number Number::digit(double power) const {
  const double units = std::round(power * kPowerUnit);
  if (!(std::abs(units) <= kMaxPower) || std::abs(units - power * kPowerUnit) > 1e-3) {
    throw InputError(fmt::format("{} is not a grosspower that a record can hold", power));
  }
  const number::SharedValue value = Access::value(*this);
  const auto at = static_cast<Power>(units);
  if (is_nested() ? value->knows(at) : at > value->shown().horizon) return value->digit(at);
  throw Undecided(fmt::format("the digit at G^{} is not known: the horizon is at {}{}",
                              power_text(at), horizon().value_or(0).text(),
                              number::horizon_advice(value->history)));
}

Number Number::leading_term() const {
  if (!value_) return *this;
  if (is_nested()) {
    const nested::Term& first = value_->answer.nested[0];
    return first.is_horizon() ? Number() : derived_from_terms(*value_, {first});
  }
  const Record& record = value_->answer.value;
  return record.terms.empty() ? Number() : value_->moved_digit(record.lead(), record.lead());
}

Number Number::truncated(std::size_t count) const {
  const number::SharedValue value = Access::value(*this);
  if (is_nested()) {
    nested::Sum terms = value->answer.nested;
    if (count >= terms.size()) return *this;
    terms.resize(count + 1);
    terms.back().digit = {};
    return derived_from_terms(*value, std::move(terms));
  }
  Record shown = value->shown(count);
  Record bounds = value->answer.bounds;
  std::erase_if(bounds.terms, [&](const Term& term) { return term.power <= shown.horizon; });
  return derived(*value, std::move(shown), std::move(bounds));
}

Number Number::without_horizon() const {
  if (!horizon()) return *this;
  if (value_->history.variable != 0) {
    throw InputError("the horizon of a derivative's or a limit's variable cannot be dropped");
  }
  if (is_nested()) {
    nested::Sum terms = value_->answer.nested;
    terms.pop_back();
    return derived_from_terms(*value_, std::move(terms));
  }
  const Number known = truncated(kMaxLength);
  const Answer& answer = known.value_->answer;
  return derived(*value_, {answer.value.terms}, {answer.bounds.terms});
}

Number denoise(const Number& a, const Number& tolerance) {
  const number::SharedValue limit = Access::value(tolerance);
  const mpq_class most = limit->answer.estimate(limit->format, 0).value;
  if (!limit->is_ordinary() || most < 0) {
    throw InputError("the tolerance must be a number from 0 up, with no G in it");
  }
  Value value = *Access::value(a);
  Answer& answer = value.answer;
  // What goes is meant to be zero, so it leaves no doubt behind.
  answer.status = {.rounded = answer.status.rounded};
  value.history.saturated = false;
  if (answer.is_nested()) {
    std::erase_if(answer.nested, [&](const nested::Term& term) {
      return !term.is_horizon() && abs(term.digit.value) <= most;
    });
    return derived_from_terms(value, answer.nested);
  }
  std::erase_if(answer.value.terms, [&](const Term& term) {
    return abs(digit_value(value.format, term.digit)) <= most;
  });
  std::erase_if(answer.bounds.terms,
                [&](const Term& bound) { return answer.value.digit_at(bound.power) == 0; });
  return derived(value, answer.value, answer.bounds);
}

bool Number::is_infinite() const {
  if (!value_) return reading_ == Reading::grossone;
  const Record& record = value_->answer.value;
  const nested::Sum& sum = value_->answer.nested;
  const bool is_large = is_nested() ? sum[0].scale->size() > 0 : record.lead() > 0;
  if (is_large && (is_nested() ? sum[0].is_horizon() : record.terms.empty())) {
    throw Undecided(fmt::format("it is undecided whether {} is infinite", text()));
  }
  return is_large;
}

bool Number::is_nested() const { return value_ && value_->answer.is_nested(); }

bool Number::is_infinitesimal() const {
  if (is_nested()) return value_->answer.nested[0].scale->size() < 0;
  return value_ ? value_->answer.value.lead() < 0 : is_zero();
}

bool Number::is_zero() const {
  return value_ ? value_->answer.value.exact_zero() : Access::literal(*this) == 0.0;
}

Number Number::error_bound() const {
  const number::SharedValue value = Access::value(*this);
  if (is_nested()) {
    nested::Sum bounds;
    for (const auto& [digit, scale] : value->answer.nested) {
      if (digit.bound != 0) bounds.push_back({{digit.bound, 0}, scale});
    }
    return derived_from_terms({.answer = {.value = value->answer.value}, .format = value->format},
                              std::move(bounds));
  }
  return Access::make({.answer = {.value = {value->answer.bounds.terms}}, .format = value->format});
}

std::vector<std::string> Number::remarks() const {
  const number::SharedValue value = Access::value(*this);
  std::vector<std::string> remarks = calc::remarks_on(value->answer, value->shown(), value->format);
  if (value->history.capped) {
    remarks.emplace_back(
        "the error bounds were capped in a long computation, so they no longer vouch for the "
        "digits");
  }
  return remarks;
}

Number::operator double() const {
  if (const std::optional<double> literal = Access::literal(*this)) return *literal;
  const number::SharedValue value = Access::value(*this);
  const Record& record = value->answer.value;
  const bool has_other_terms =
      record.terms.size() != (record.digit_at(0) != 0 ? 1U : 0U) ||
      std::ranges::any_of(value->answer.nested, [](const nested::Term& term) {
        return !term.is_horizon() && term.scale->size() != 0;
      });
  // What lies below the horizon of a variable is what a derivative is made of.
  if ((value->history.variable != 0 && !value->is_ordinary()) ||
      number::Tape::is_recording(value->history)) {
    throw NumberError(
        "the function makes a float of its argument, which loses the derivative or the limit: use "
        "grossone's functions, and not those of math or <cmath>",
        Trap::software);
  }
  if (has_other_terms) {
    throw NumberError(
        fmt::format(
            "{} is not an ordinary number: use grossone's functions on it, or take its finite_part",
            truncated(3).text()),
        Trap::software);
  }
  if (is_nested()) return static_cast<double>(finite_part());
  if (record.horizon >= 0) throw Undecided(fmt::format("{} has no known finite part", text()));
  const Bits digit = record.digit_at(0);
  if (value->format == Format::binary128 &&
      !nearest_digit(Format::binary64, digit_value(value->format, digit))) {
    throw NumberError("the number is too large for a double", Trap::digit_overflow);
  }
  return to_double(value->format, digit);
}

}  // namespace grossone
