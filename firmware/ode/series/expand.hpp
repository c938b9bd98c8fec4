// The solution's Taylor series at (ode_time, point), by whichever means works there.
#pragma once

#include "ode/series/differences.hpp"
#include "ode/series/measure.hpp"
#include "ode/series/singular.hpp"

namespace ode {

static_assert(kOrder >= 1 && kOrder < kLength,
              "the order must be at least 1, and less than the record length");

inline bool scheme_has_overflowed = false;

/// Series memory knows nothing of margins, so each switch that has one must be on its side anyway.
inline bool resumes_within_margins(const Step& step) {
  if (!try_to_resume(step)) return false;
  for (int level = 0; level < kSwitches; ++level) {
    if (margins[level] == 0 || side_of(margins[level]) == side_of(model_switches[level])) continue;
    resumed_step = -1;
    return false;
  }
  return true;
}

/// The quick schemes can presume that whatever is at zero rests there. A switch that leaves then
/// shows in its series, a root in its horizon, and an equality in the step's check. That does not
/// pay at the start, or after a straight step, which the slow iteration settles at once.
inline bool presumes_rest(const Step& step) {
  return kAdaptive && kSwitches + kWatches > 0 && count(step.motion) > 2;
}

inline void confirm_rest() {
  for (int level = 0; level < kSwitches; ++level) {
    const Record g = model_switches[level];
    if (lead(g) < Power(0) && has_terms(g)) fail_to_settle();
  }
}

/// Traps unless step.source gives a series. Every digit has been checked against its horizon.
inline void find_series(Step& step) {
  set_order(step, kOrder);
  if (kUsesTime)
    step.moving_time = kAdaptive && step.is_fine ? ode_time : ode_time + shift(step.scale, -1);
  if (step.source != kByScheme) {
    iterate_at_singular_point(step);
  } else if (kEulerScheme) {
    take_differences(step);
  } else if (!kResumes || !resumes_within_margins(step)) {
    iterate_picard(step);
  }
  if (kSwitches > 0 && model_flat == kAnyFlat && step.source == kByScheme) confirm_rest();
  if (kEvents > 0) {
    load_series(step);
    expand_conditions();
  }
  if (kAdaptive) return measure(step);
  for (int i = 0; i < kEquations; ++i) {  // NOLINT(modernize-loop-convert): registers need an index
    digit(series[i], step.last + kUnit);
    require_polynomial(series[i]);
  }
}

/// Coefficients grow as (scale/radius)^j, so an overflow asks for a smaller scale. But an iteration
/// that diverges overflows at any. Returns false, with the first scale back, if none is left.
inline bool shrink_scale(Step& step) {
  const long least =
      step.source == kByScheme ? kBottom : max(least_step(), step.stride - kPrecision);
  const long next = step.exponent - (kMaxExponent / kOrder / 2 + 1);
  set_scale(step, next >= least ? next : step.stride);
  return next >= least;
}

/// Sets `series`, and step.source says how.
inline void expand(Step& step) {
  model_flat = presumes_rest(step) ? kAnyFlat : kOnlyZero;
  clear_switches();
  step.source = kByScheme;
  do {
    try {
      return find_series(step);
    } catch (Trap trap) {
      const bool overflows = trap == Trap::digit_overflow;
      if (!kAdaptive && step.source == kByScheme) scheme_has_overflowed = overflows;
      if (!kAdaptive || !overflows || !shrink_scale(step)) step.source = Source(step.source + 1);
    }
  } while (step.source != kNoSeries);
}

/// For methods that cannot go on without the whole series.
inline void expand_or_fail(Step& step) {
  expand(step);
  if (step.source == kNoSeries) {
    find_slope_at_point();  // if f itself is undefined, its own message is the better one
    if (scheme_has_overflowed) fail("the Taylor coefficients are too large for the digit format");
    fail(
        "the solution has no Taylor series here (a pole, a fractional power, or a switch that it "
        "cannot leave); only adaptive steps can pass such a point");
  }
  if (step.order < kOrder) {
    fail(
        "f loses more orders here than a record has to spare; use a lower order or a longer "
        "record");
  }
}

}  // namespace ode
