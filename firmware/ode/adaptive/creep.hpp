// A step from a point with no Taylor series, such as sqrt(t) has at 0. It is so short that a
// constant slope will do, and the next series, off the point, is a regular one.
//
// The slope is the mean of those at a quarter and at three quarters of the step, and their
// difference stands for its error.
#pragma once

#include "ode/adaptive/fractional.hpp"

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

inline void creep(Step& step) {
  step.is_fine = false;
  step.stays_fine = false;
  step.cut = kNoCut;
  step.origin = ode_time;
  if (++creeps >= kMostCreeps) blame_lack_of_step(step);
  const long least = least_step();
  if (find_straight_step(step, least)) {
    draw_straight_lines(step);
  } else if (!try_fractional_step(step, least + kFar)) {
    blame_lack_of_step(step);
  }
  step.stride = step.exponent;
  step.in_doubt = true;
}

}  // namespace ode
