// A leap is a jump of f that no switch describes, as in atan(1/u), or an edge that is too steep for
// any step. The solution passes it, but there is no level whose shift could take the sensitivities
// across.
//
// It shows as a kink between two steps. That has other causes too, so f is then taken on both
// sides, at two distances, with the switches held. Only at a leap is the gap the same at both, and
// like the kink.
#pragma once

#include "ode/sensitivity/shifts.hpp"

namespace ode {

// Of each variable, at the start of the step. The first two are negated slopes.
inline Record last_falls[kBase];    // at the end of the step before
inline Record larger_falls[kBase];  // that or this step's
inline Record kinks[kBase];         // this step's slope less the last one's; 0 if that is harmless
inline Record gaps[kBase];          // f ahead less f behind
inline Record wide_gaps[kBase];     // the same at the greater distance

inline Record last_duration;

/// Returns whether any matters.
inline bool find_kinks(const Step& step) {
  const Record age = step.origin - ode_from;
  bool any = false;
  for (int i = 0; i < kBase; ++i) {
    const Record fall = shift(weight(series[i]), 1) / step.scale;
    const Record first = digit(fall, 0);
    const Record before = last_falls[i];
    last_falls[i] = eval(fall, step.length);
    larger_falls[i] = mag(first) >= mag(before) ? first : before;
    kinks[i] = before - first;
    if (mag(kinks[i] * age) > scale(recall(kPeak, i), max(kHalfDigit, long(kAllowed)))) {
      any = true;
    } else {
      kinks[i] = 0;
    }
  }
  return any;
}

/// Makes each gap f at this distance from the step's start, less what it was.
inline void take_side(const Step& step, Record distance) {
  load_point();
  model_time = step.origin + distance;
  for (int i = 0; i < kBase; ++i) {
    set_argument(i, digit(series_at(i), 0) - larger_falls[i] * distance);
  }
  find_slope();
  for (int i = 0; i < kBase; ++i) gaps[i] = slope_at(i) - gaps[i];
}

inline void find_gaps(const Step& step, Record distance) {
  for (int i = 0; i < kBase; ++i) {
    wide_gaps[i] = gaps[i];
    gaps[i] = 0;
  }
  take_side(step, -distance);
  take_side(step, distance);
}

/// Finds the gaps, if there is a kink that no cause in the step before explains.
inline bool suspects_leap(const Step& step) {
  try {
    if (!find_kinks(step) || cause_count > 0) return false;
    const Record distance = scale(direction, max(least_step(), expo(last_duration)) + 5);
    hold_kept_sides();
    find_gaps(step, distance);
    find_gaps(step, distance / 8);
    return true;
  } catch (...) {
    return false;
  }
}

/// After a step from step.origin: looks for a leap at its start.
inline void refuse_leap(const Step& step) {
  const bool is_suspect = suspects_leap(step);
  for (int i = 0; is_suspect && i < kBase; ++i) {
    if (8 * mag(wide_gaps[i] - gaps[i]) >= mag(gaps[i])) continue;
    const Record likeness = kinks[i] / gaps[i];
    if (likeness < 0.125 || likeness > 2) continue;
    blame(i,
          "the slope of {name} has just jumped without a switch, and the sensitivities cannot "
          "follow; write the jump with sign, heav or if");
  }
  last_duration = step.length * step.scale;
  release_sides();
}

}  // namespace ode
