// A step from a point with no Taylor series, such as sqrt(t) has at 0. It is so short that a
// constant slope will do, and the next series, off the point, is a regular one.
//
// The slope is the mean of those at a quarter and at three quarters of the step, and their
// difference stands for its error.
//
// That fails at an integrable pole, such as 1/sqrt(t - 1) has at 1, where much of the area lies
// closer than any other time that a digit can hold. There the step follows a series in fractional
// powers. At the end of a step of its scale, each power of u is 1.
#pragma once

#include "ode/adaptive/step_size.hpp"
#include "ode/series/singular.hpp"

namespace ode {

/// Each variable goes its own way, in case it is a difference that vanishes.
inline void load_nudged_point(const Step& step, int way) {
  for (int i = 0; i < kEquations; ++i) {
    const Record y = point_at(i);
    Record nudge = scale(y, 2 - kPrecision);
    if (!has_terms(nudge)) nudge = scale(two_to(step.exponent), kNudge);
    set_argument(i, mac(y, Record(i + 1) * way, nudge));
  }
}

/// Sets a step of 2^exponent, and finds its two slopes. Returns false if f is undefined there. They
/// come from a guess, so if f is undefined at the point, that is taken a little to one side.
inline bool find_creep_slopes(Step& step, long exponent) {
  set_scale(step, exponent);
  set_step(step, 1);
  for (int way = 0; way <= 1; way = 1 - 2 * way) {  // 0, 1, -1
    try {
      model_time = (step.end + ode_time) / 2;
      load_nudged_point(step, way);
      find_slope();
      find_slope_along((step.end - ode_time) / 4);
      keep_first_slopes();
      find_slope_along((step.end - ode_time) * 0.75);
      return true;
    } catch (...) {
      continue;
    }
  }
  return false;
}

/// Looks for a step that a straight line can take, from long ones down.
inline bool find_straight_step(Step& step, long least) {
  const long far = max(step.stride - kFar, least + kFar);
  find_far_slopes(far);
  // The end of the run may be the singular point, and is not far.
  if (find_creep_slopes(step, far) && step.end != ode_to) raise_far_slopes();
  for (long exponent = far + kFirstCreep; exponent > least; exponent -= 3) {
    if (find_creep_slopes(step, exponent) && slopes_agree(exponent, far, false)) return true;
  }
  // The least step can put a slope on the singular point itself, or fail to move a state off it.
  for (long exponent = least; exponent < least + kFar - 2; ++exponent) {
    if (find_creep_slopes(step, exponent)) return slopes_agree(exponent, far, true);
  }
  return false;
}

inline void draw_straight_lines(const Step& step) {
  const Record half = shift(step.scale / 2, -1);
  for (int i = 0; i < kEquations; ++i) {
    set_series(i, mac(point_at(i), recall(kFirstSlope, i) + slope_at(i), half));
  }
}

inline Record sum_of_digits(Record terms) {
  Record sum = 0;
  for (; has_terms(terms); terms = tail(terms)) sum += digit(terms, lead(terms));
  return sum;
}

/// Tries a step of 2^exponent, and leaves its chords in `series`.
inline bool follow_fractional_powers(Step& step, long exponent) {
  set_scale(step, exponent);
  if (step.source != kNoSeries || set_step(step, 1) || step.length != 1) return false;
  set_order(step, 2);
  step.moving_time = ode_time + shift(step.scale, -1);
  try {
    const long known = long(settle(step));
    if (known >= 0) return false;
    for (int i = 0; i < kEquations; ++i) {
      const Record terms = trunc(series_at(i), Power(known));
      const Record last_terms = exact(terms) - exact(trunc(terms, Power(known - (known >> 2))));
      const Record size = sum_of_digits(mag(terms));
      if (sum_of_digits(mag(last_terms)) > scale(size, kLenient)) return false;
      set_series(i, point_at(i) + shift(sum_of_digits(terms - point_at(i)), -1));
    }
  } catch (...) {
    return false;
  }
  return true;
}

inline void creep(Step& step) {
  step.is_fine = false;
  step.stays_fine = false;
  step.cut = kNoCut;
  step.origin = ode_time;
  if (++creeps >= kMostCreeps) blame_lack_of_step(step);
  const long least = least_step();
  if (find_straight_step(step, least)) {
    draw_straight_lines(step);
  } else if (!follow_fractional_powers(step, least + kFar)) {
    blame_lack_of_step(step);
  }
  step.stride = step.exponent;
  step.in_doubt = true;
}

}  // namespace ode
