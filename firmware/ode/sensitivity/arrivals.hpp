// Sensitivities where something comes to rest at zero in a finite time, as a tank that runs dry.
//
// It goes like (t* - t)^n, so its rate and its derivative by a parameter both end at zero, and the
// shift of t* is their ratio just before. A variable keeps its digits on the way down, and gives
// that ratio. A level such as h - 0.3 is all rounding by then: it stalls, and has no shift.
#pragma once

#include "ode/sensitivity/doubts.hpp"

namespace ode {

/// The level's rate if each state moves at about this multiple of its size.
inline Record level_rate(long level, int multiple) {
  for (int i = 0; i < kBase; ++i) slope[i] = mag(point[i]) * (i + 3) * multiple;
  try_level(level);
  return model_level[1];
}

/// Whether the level is within its rounding of zero, and too slow to get through that.
inline bool has_stalled(const Step& step, long level) {
  const Record value = mag(model_level[0]);
  if (value == 0 && model_level[1] == 0) return true;
  if (value > scale(level_peaks[level], kBlurred)) return false;
  const Record error = scale(mag(level_rate(level, 1) - level_rate(level, 0)), kReached);
  read_level(level);
  const Record rate = minus_derivative(exact(kept_levels[level]));
  const Record speed = eval(rate, step.length);
  const Record bend = mag(eval(minus_derivative(rate), step.length));
  return value < error && (approaches[level] == kStalled || speed * speed < 2 * error * bend);
}

/// After a step, for a jump that is in model_level.
inline void follow_approach(const Step& step, long level) {
  bool depends = approaches[level] != kFixed;
  for (int k = 0; k < kDirections; ++k) depends = depends || model_level[2 + k] != 0;
  if (depends) approaches[level] = has_stalled(step, level) ? kStalled : kMoving;
}

/// Makes the landing of variable i the cause of all that changes at this point.
inline void shift_with_variable(const Step& step, int i) {
  for (int j = 0; j < kBase; ++j) passage.velocity[j] = digit(series_at(j), -1) / step.scale;
  for (int k = 0; k < kDirections; ++k) {
    ode_shifts[k] = point_at((k + 1) * kBase + i) / -passage.velocity[i];
  }
  forget_causes();
  cause_count = 1;
  follow(false);
  are_shifts_known = true;
  passage.is_stale = true;
}

/// Before variable i is set to zero. Returns false if it must wait, since a parameter moves its
/// landing apart from the first one's.
inline bool land_sensitivities(const Step& step, int i, bool is_first) {
  if (is_first) shift_with_variable(step, i);
  for (int k = 0; k < kDirections; ++k) {
    const Record left = point_at((k + 1) * kBase + i);
    if (mag(left) > scale(mag(kick[i] * ode_shifts[k]), kBlurred)) return false;
  }
  for (int k = 0; k < kDirections; ++k) set_point((k + 1) * kBase + i, 0);
  return true;
}

}  // namespace ode
