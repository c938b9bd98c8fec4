// Judges steps that are too short for a series, by how much the slope changes in them.
#pragma once

#include "ode/ledger.hpp"
#include "ode/slope.hpp"

namespace ode {

constexpr Entry kFirstSlope = kFirstScratch;
constexpr Entry kFarSlope = kSecondScratch;  // its size, on the side where that is larger

/// The variable to blame, should no step be found.
inline long suspect = -1;

inline void keep_first_slopes() {
  for (int i = 0; i < kEquations; ++i) remember(kFirstSlope, i, slope_at(i));
}

inline void raise_far_slopes() {
  for (int i = 0; i < kEquations; ++i) {
    remember(kFarSlope, i, larger(recall(kFarSlope, i), mag(slope_at(i))));
  }
}

/// With the states as they are.
inline void find_slope_after(Record delay) {
  load_point();
  model_time = ode_time + delay;
  find_slope();
}

/// With the states where the last slope leads to.
inline void find_slope_along(Record delay) {
  model_time = ode_time + delay;
  for (int i = 0; i < kEquations; ++i) argument[i] = mac(point[i], delay, slope[i]);
  find_slope();
}

inline void look_far(Record way, long far) {
  try {
    find_slope_after(scale(way, far));
    raise_far_slopes();
  } catch (...) {
    return;
  }
}

/// Sets kFarSlope for a distance of 2^far in time.
inline void find_far_slopes(long far) {
  for (int i = 0; i < kEquations; ++i) remember(kFarSlope, i, 0);
  look_far(direction, far);
  if (ode_steps > 0) look_far(-direction, far);
}

/// A variable that starts from zero has no size to hold an error against, so it is given the one
/// that it would gain in the far step.
inline Record usual_error(int i, long far) {
  const Record size = scale(recall(kFarSlope, i), far) + mag(point_at(i)) + floor_of(i);
  return size * (2 * larger(ode_tolerance, two_to(kEpsilon)));
}

/// Either the error hardly matters, or it comes from no more than the slope's size far away: then
/// it is what the rounding of the time would cost anyway. At a pole it is neither.
inline Record lenient_error(int i, long exponent, long far) {
  const Record far_slope = recall(kFarSlope, i);
  const Record size = recall(kPeak, i) + floor_of(i) + scale(far_slope, far);
  return scale(size, kLenient) + scale(far_slope, exponent + 2);
}

/// Whether `slope` is near enough to kFirstSlope for a step of 2^exponent.
inline bool slopes_agree(long exponent, long far, bool is_shortest) {
  try {
    for (int i = 0; i < kEquations; ++i) {
      const Record allowed = is_shortest ? lenient_error(i, exponent, far) : usual_error(i, far);
      if (scale(mag(slope_at(i) - recall(kFirstSlope, i)), exponent) <= allowed) continue;
      suspect = i;
      return false;
    }
  } catch (...) {
    return false;
  }
  return true;
}

}  // namespace ode
