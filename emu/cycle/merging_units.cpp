#include "emu/cycle/merging_units.hpp"

#include <algorithm>

namespace grossone::cycle {

Trap MergingUnit::run_to_end(const Merger::Pass& pass, std::vector<Term>& finished) {
  ++timeline_.step;
  const Trap trap = merger_.run(pass, finished);
  if (trap == Trap::none) merger_.drain();
  return trap;
}

Trap Adder::run(Opcode opcode, std::int64_t exponent, const Record& left, const Record& right,
                Record& result) {
  const Format format = machine_.format;
  if (exponent < min_exponent(format) || exponent > max_exponent(format)) return Trap::domain;
  const Term factor{power_of_two(format, static_cast<int>(exponent)) |
                    (opcode == Opcode::sub ? sign_bit(format) : 0)};
  merger_.begin(left.terms, std::max(left.horizon, right.horizon), 1);
  const Trap trap = run_to_end({.factors = {&factor, 1}, .row = right.terms}, result.terms);
  result.horizon = merger_.horizon();
  return trap;
}

Trap Multiplier::run(const Record& start, const Record& left, const Record& right, Record& result) {
  timeline_.step = kLastTermsStep;
  Power horizon = start.horizon;
  if (!left.exact_zero() && !right.exact_zero()) {
    const bool bounded = !left.exact() || !right.exact();
    const Power lowest = bounded ? std::max(left.exact() ? INT64_MIN : left.horizon + right.lead(),
                                            right.exact() ? INT64_MIN : right.horizon + left.lead())
                                 : left.terms.back().power + right.terms.back().power;
    if (!power_fits(lowest) || !power_fits(left.lead() + right.lead())) return Trap::power_overflow;
    if (bounded) horizon = std::max(horizon, lowest);
  }

  std::span<const Term> rows = left.terms;
  if (right.terms.empty()) rows = {};
  const int lanes = std::clamp(static_cast<int>(rows.size()), 1, machine_.lanes);
  merger_.begin(start.terms, horizon, lanes);
  for (bool last = false; !last;) {
    Merger::Pass pass{rows.first(std::min(rows.size(), static_cast<std::size_t>(lanes))),
                      right.terms};
    rows = rows.subspan(pass.factors.size());
    if (!rows.empty()) pass.final_above = rows.front().power + right.lead();
    // When the closing token is issued, this pass's own cut is still in the lanes.
    last = pass.final_above <= merger_.horizon();
    timeline_.step += lanes + 1;  // a step to load each lane's factor
    if (const Trap trap = merger_.run(pass, result.terms); trap != Trap::none) return trap;
  }
  merger_.drain();
  result.horizon = merger_.horizon();
  return Trap::none;
}

Trap Divider::run(Opcode opcode, int steps, const Record& left, const Record& right,
                  DigitUnit& digits, Record& result) {
  const Format format = machine_.format;
  timeline_.step = kLastTermsStep;
  if (right.terms.empty()) return right.exact() ? Trap::division_by_zero : Trap::horizon;
  Power horizon = left.horizon;
  if (!right.exact() && !left.terms.empty()) {
    horizon = std::max(horizon, right.horizon + left.lead() - right.lead());
    if (horizon == kNoHorizon) return Trap::power_overflow;
  }
  merger_.begin(left.terms, horizon, 1);

  const Bits divisor = right.terms.front().digit;
  int started = ++timeline_.step;
  steps = opcode == Opcode::div ? machine_.length : std::min(steps, machine_.length);
  for (; steps > 0 && !merger_.sum().empty(); --steps) {
    const Term lead = merger_.sum().front();
    const Power power = lead.power - right.lead();
    if (!power_fits(power) ||
        (merger_.horizon() == kNoHorizon && !power_fits(power + right.terms.back().power))) {
      return Trap::power_overflow;
    }
    ++timeline_.quotients;
    timeline_.wait_until(started + divider_latency(machine_, digits, lead.digit, divisor),
                         timeline_.stall_divider);
    const Bits digit = digits.divide(lead.digit, divisor);
    if (!is_finite(format, digit)) return Trap::digit_overflow;
    if (opcode != Opcode::rem && !is_zero(format, digit)) result.terms.push_back({digit, power});

    const Term factor{digit ^ sign_bit(format), power};
    const Trap trap = run_to_end(
        {{&factor, 1}, std::span(right.terms).subspan(1), Merger::kNoneFinal, true}, none_);
    if (trap != Trap::none) return trap;
    started = merger_.first_exit() + 1;
    ++timeline_.step;
  }

  if (opcode == Opcode::rem) {
    result.horizon = merger_.horizon();
    return run_to_end({}, result.terms);
  }
  const Power rest = merger_.sum().empty() ? merger_.horizon() : merger_.sum().front().power;
  if (opcode == Opcode::quo || rest == kNoHorizon) return Trap::none;
  result.horizon = rest - right.lead();
  return power_fits(result.horizon) ? Trap::none : Trap::power_overflow;
}

}  // namespace grossone::cycle
