#include "emu/record_unit.hpp"

#include <algorithm>
#include <utility>

namespace grossone {
namespace {

/// Raises `horizon` to the horizon of `source` moved by `distance`, if it has one. `horizon` starts
/// at kUnbounded, since a moved horizon may fall to kNoHorizon or below and must then trap.
constexpr Power kUnbounded = INT64_MIN;

void raise(Power& horizon, const Record& source, Power distance) {
  if (!source.exact()) horizon = std::max(horizon, source.horizon + distance);
}

bool settle(Power& horizon) {
  if (horizon != kUnbounded) return power_fits(horizon);
  horizon = kNoHorizon;
  return true;
}

void copy_above(Record& result, const Record& a, Power horizon) {
  result.clear(horizon);
  for (const Term& term : a.terms) {
    if (term.power <= horizon) break;
    result.terms.push_back(term);
  }
}

}  // namespace

RecordUnit::RecordUnit(Format format, int length)
    : digits_(format),
      format_(format),
      length_(static_cast<std::size_t>(length)),
      one_(power_of_two(format, 0)) {
  spare_.terms.reserve(kMaxLength);
  remainder_.terms.reserve(kMaxLength);
}

Trap RecordUnit::append(Record& result, Bits digit, Power power) const {
  if (!is_finite(format_, digit)) return Trap::digit_overflow;
  if (!is_zero(format_, digit)) result.terms.push_back({digit, power});
  return Trap::none;
}

// The normalizing adder: sum + factor * row. Nothing at or below the result's horizon can round or
// overflow, and that includes the term that does not fit and so becomes the horizon.
Trap RecordUnit::merge(Record& result, std::span<const Term> sum, std::span<const Term> row,
                       Term factor, Power horizon) {
  result.clear(horizon);
  std::size_t i = 0;
  std::size_t j = 0;
  while (true) {
    const Power sum_power = i < sum.size() ? sum[i].power : kNoHorizon;
    const Power row_power = j < row.size() ? row[j].power + factor.power : kNoHorizon;
    const Power power = std::max(sum_power, row_power);
    if (power <= horizon) return Trap::none;

    const bool was_inexact = digits_.inexact();
    Bits digit = 0;
    if (row_power == power) {
      digit = digits_.multiply(factor.digit, row[j++].digit);
      if (sum_power == power) digit = digits_.add(sum[i++].digit, digit);
    } else {
      digit = sum[i++].digit;
    }
    if (result.terms.size() == length_ && !is_zero(format_, digit)) {
      digits_.set_inexact(was_inexact);
      result.horizon = power;
      return Trap::none;
    }
    if (const Trap trap = append(result, digit, power); trap != Trap::none) return trap;
  }
}

Trap RecordUnit::add(Record& result, const Record& a, const Record& b) {
  return merge(result, a.terms, b.terms, {one_, 0}, std::max(a.horizon, b.horizon));
}

Trap RecordUnit::subtract(Record& result, const Record& a, const Record& b) {
  return merge(result, a.terms, b.terms, {one_ | sign_bit(format_), 0},
               std::max(a.horizon, b.horizon));
}

Trap RecordUnit::multiply_add(Record& result, const Record& start, const Record& a,
                              const Record& b) {
  if (a.exact_zero() || b.exact_zero()) {
    result = start;
    return Trap::none;
  }
  // Powers are checked before any digit, so the cause of a trap cannot depend on the lanes.
  Power horizon = kUnbounded;
  raise(horizon, b, a.lead());
  raise(horizon, a, b.lead());
  if (!settle(horizon) || !power_fits(a.lead() + b.lead())) return Trap::power_overflow;
  if (horizon == kNoHorizon && !power_fits(a.terms.back().power + b.terms.back().power)) {
    return Trap::power_overflow;
  }

  copy_above(result, start, std::max(horizon, start.horizon));
  for (const Term& factor : a.terms) {
    if (factor.power + b.lead() <= result.horizon) break;
    const Trap trap = merge(spare_, result.terms, b.terms, factor, result.horizon);
    if (trap != Trap::none) return trap;
    std::swap(result, spare_);
  }
  return Trap::none;
}

Trap RecordUnit::long_divide(Record& quotient, Record& remainder, const Record& a, const Record& b,
                             int steps) {
  if (b.terms.empty()) return b.exact() ? Trap::division_by_zero : Trap::horizon;
  Power horizon = kUnbounded;
  raise(horizon, a, 0);
  if (!a.exact_zero()) raise(horizon, b, a.lead() - b.lead());
  if (!settle(horizon)) return Trap::power_overflow;

  quotient.clear();
  copy_above(remainder, a, horizon);
  steps = std::min(steps, static_cast<int>(length_));
  for (; steps > 0 && !remainder.terms.empty(); --steps) {
    const Power power = remainder.lead() - b.lead();
    if (!power_fits(power)) return Trap::power_overflow;
    if (remainder.exact() && !power_fits(power + b.terms.back().power)) return Trap::power_overflow;
    // A digit that underflows to zero leaves no term, but still takes its step.
    const Bits digit = digits_.divide(remainder.terms.front().digit, b.terms.front().digit);
    if (const Trap trap = append(quotient, digit, power); trap != Trap::none) return trap;
    // The leading terms are left out of the merge: they cancel by construction.
    const Trap trap =
        merge(spare_, std::span(remainder.terms).subspan(1), std::span(b.terms).subspan(1),
              {digit ^ sign_bit(format_), power}, remainder.horizon);
    if (trap != Trap::none) return trap;
    std::swap(remainder, spare_);
  }
  return Trap::none;
}

Trap RecordUnit::divide(Record& result, const Record& a, const Record& b) {
  const Trap trap = long_divide(result, remainder_, a, b, kMaxLength);
  if (trap != Trap::none || remainder_.exact_zero()) return trap;
  result.horizon = remainder_.lead() - b.lead();
  return power_fits(result.horizon) ? Trap::none : Trap::power_overflow;
}

Order RecordUnit::compare(const Record& a, const Record& b) const {
  const Power horizon = std::max(a.horizon, b.horizon);
  for (std::size_t i = 0;; ++i) {
    const Term left = i < a.terms.size() ? a.terms[i] : Term{0, kNoHorizon};
    const Term right = i < b.terms.size() ? b.terms[i] : Term{0, kNoHorizon};
    const Power power = std::max(left.power, right.power);
    if (power <= horizon) return horizon == kNoHorizon ? Order::equal : Order::undecided;
    if (left == right) continue;
    const bool less =
        digits_.less(left.power == power ? left.digit : 0, right.power == power ? right.digit : 0);
    return less ? Order::less : Order::greater;
  }
}

void RecordUnit::negate(Record& result, const Record& a) const {
  result = a;
  for (Term& term : result.terms) term.digit ^= sign_bit(format_);
}

void RecordUnit::magnitudes(Record& result, const Record& a) const {
  result = a;
  for (Term& term : result.terms) term.digit = magnitude(format_, term.digit);
}

Trap RecordUnit::shift(Record& result, const Record& a, std::int64_t distance) {
  if (!power_fits(distance)) return Trap::power_overflow;
  result = a;
  for (Term& term : result.terms) {
    term.power += distance;
    if (!power_fits(term.power)) return Trap::power_overflow;
  }
  if (a.exact()) return Trap::none;
  result.horizon += distance;
  return power_fits(result.horizon) ? Trap::none : Trap::power_overflow;
}

Trap RecordUnit::truncate(Record& result, const Record& a, std::int64_t horizon) {
  if (horizon > kMaxPower) return Trap::power_overflow;
  copy_above(result, a, std::max(a.horizon, horizon));
  return Trap::none;
}

Trap RecordUnit::select_digit(Record& result, const Record& a, std::int64_t power) {
  if (!a.exact() && power <= a.horizon) return Trap::horizon;
  result.clear();
  if (const Bits digit = a.digit_at(power); digit != 0) result.terms.push_back({digit, 0});
  return Trap::none;
}

Trap RecordUnit::head(Record& result, const Record& a) {
  if (a.terms.empty() && !a.exact()) return Trap::horizon;
  result.clear();
  if (!a.terms.empty()) result.terms.push_back(a.terms.front());
  return Trap::none;
}

void RecordUnit::tail(Record& result, const Record& a) {
  result.clear(a.horizon);
  if (!a.terms.empty()) result.terms.assign(a.terms.begin() + 1, a.terms.end());
}

Trap RecordUnit::scale(Record& result, const Record& a, std::int64_t exponent) {
  if (exponent < min_exponent(format_) || exponent > max_exponent(format_)) return Trap::domain;
  return merge(result, {}, a.terms, {power_of_two(format_, static_cast<int>(exponent)), 0},
               a.horizon);
}

Bits RecordUnit::power_as_digit(Power power) {
  return digits_.divide(digits_.from_integer(power), digits_.from_integer(kPowerUnit));
}

Trap RecordUnit::weight(Record& result, const Record& a) {
  result.clear(a.horizon);
  for (const Term& term : a.terms) {
    const Bits digit = digits_.multiply(term.digit, power_as_digit(term.power));
    if (const Trap trap = append(result, digit, term.power); trap != Trap::none) return trap;
  }
  return Trap::none;
}

Trap RecordUnit::unweight(Record& result, const Record& a) {
  result.clear(a.horizon);
  for (const Term& term : a.terms) {
    if (term.power == 0) return Trap::division_by_zero;
    const Bits digit = digits_.divide(term.digit, power_as_digit(term.power));
    if (const Trap trap = append(result, digit, term.power); trap != Trap::none) return trap;
  }
  return Trap::none;
}

// Horner's rule from the lowest power up, one product for each whole power, present or not.
Trap RecordUnit::evaluate(Record& result, const Record& a, const Record& point) {
  for (const Term& term : a.terms) {
    if (term.power > 0 || term.power < -kMaxDegree * kPowerUnit || term.power % kPowerUnit != 0) {
      return Trap::domain;
    }
  }
  result.clear();
  if (a.terms.empty()) return Trap::none;
  const Bits x = point.terms.empty() ? 0 : point.terms.front().digit;
  auto next = a.terms.rbegin();
  Bits value = next->digit;
  for (Power power = (next++)->power + kPowerUnit; power <= 0; power += kPowerUnit) {
    value = digits_.multiply(value, x);
    if (next != a.terms.rend() && next->power == power) value = digits_.add(value, (next++)->digit);
    if (!is_finite(format_, value)) return Trap::digit_overflow;
  }
  return append(result, value, 0);
}

void RecordUnit::from_integer(Record& result, std::int64_t value) {
  result.clear();
  if (value != 0) result.terms.push_back({digits_.from_integer(value), 0});
}

}  // namespace grossone
