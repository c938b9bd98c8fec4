// Names the places at which the solution has no derivative by a parameter, or only one on each
// side. Each warning is given once.
#pragma once

#include "ode/conditions.hpp"
#include "ode/sensitivity/shifts.hpp"

namespace ode {

inline Record level_peaks[kLevels];  // the largest size of each since it was last at zero
inline Record usual_derivatives[kDirections];

inline bool has_warned_of_zero = false;
inline bool has_warned_of_order = false;
inline bool has_warned_of_graze = false;

/// Whether a parameter moves the level off zero, at the time that the shifts give. Rounding is
/// judged against what the level's derivative would be for sensitivities of their usual size.
inline bool is_moved(long level) {
  load_motion();
  // In their own proportion they would cancel, as the real ones do.
  for (int i = kBase; i < kEquations; ++i) set_argument(i, usual_size(i, point_at(i)) * (i + 3));
  try_level(level);
  for (int k = 0; k < kDirections; ++k) usual_derivatives[k] = model_level[2 + k];
  read_level(level);
  for (int k = 0; k < kDirections; ++k) {
    const Record derivative = model_level[2 + k];
    const Record rounding = scale(mag(derivative) + mag(usual_derivatives[k]), kHalfDigit);
    if (mag(model_level[1] * ode_shifts[k] + derivative) > rounding) return true;
  }
  return false;
}

inline void warn_of_zero(long level) {
  if (has_warned_of_zero) return;
  has_warned_of_zero = true;
  note(
      "the solution starts or rests exactly on this switch or event, and a parameter moves it off; "
      "the sensitivities hold on one side at most",
      culprit_of(level));
}

inline void warn_of_order() {
  if (level_apart < 0 || has_warned_of_order) return;
  has_warned_of_order = true;
  note(
      "this switch or event falls at one time with another, and a parameter moves them apart; "
      "where "
      "their order matters, the sensitivities hold on one side at most",
      culprit_of(level_apart));
}

/// Whether the level is zero at the point without being a cause, and a parameter moves it off.
inline bool is_loose(long level) {
  if (cause_of(level) != kNoCause) return false;
  read_level(level);
  return model_level[0] == 0 && is_moved(level);
}

/// Whether f differs from the velocity, or has no value.
inline bool has_other_slope() {
  if (!try_slope()) return true;
  for (int i = 0; i < kBase; ++i) {
    const Record velocity = passage.velocity[i];
    if (mag(slope_at(i) + bias[i] - velocity) > scale(mag(velocity), kHalfDigit)) return true;
  }
  return false;
}

/// As the solution leaves the start or a jump: an event that could have fired there, or a switch
/// whose other side has another slope.
inline void doubt_zeros() {
  for (int level = 0; level < kLevels; ++level) {
    if (kind_of(level) != kJump || kept_side(level) == 0 || !is_loose(level)) continue;
    if (is_switch(level)) {
      flip_side(level);
      if (has_other_slope()) warn_of_zero(level);
      flip_side(level);
    } else if (fix(model_directions[level - kSwitches]) + kept_side(level) != 0) {
      warn_of_zero(level);
    }
  }
}

inline void raise_level_peak(long level, Record value) {
  level_peaks[level] = larger(level_peaks[level], mag(value));
}

/// A level that turns round this near to zero may or may not have crossed. Its size is its peak, or
/// less if it changes by less in a usual step.
inline Record level_error(const Step& step, long level, Record g) {
  const Record usual_step = step.length >= 1 ? step.length : smaller(step.free, 1);
  const Record touch = smaller(larger(two_to(kReached), 4 * ode_tolerance), two_to(-12));
  return smaller(eval(mag(g), usual_step), level_peaks[level]) * touch;
}

/// Where `rate` changes its sign between low and high.
inline Record turning_point(Record rate, Record low, Record high) {
  const int side = cmp(eval(rate, low), 0);
  for (int round = 0; round < -kHalfDigit; ++round) {
    const Record middle = (high + low) / 2;
    if (cmp(eval(rate, middle), 0) == side) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return high;
}

/// Whether the level turns round, in the step or just after a root, as near zero as its error.
inline bool grazes(const Step& step, long level) {
  const Record g = exact(kept_levels[level]);
  const Record rate = minus_derivative(g);
  raise_level_peak(level, eval(g, 0));
  const Record low = -(step.length / 1024);
  const Record high = step.length - low;
  if (cmp(eval(rate, low), 0) != cmp(eval(rate, high), 0)) {
    const Record extreme = eval(g, turning_point(rate, low, high));
    if (mag(extreme) < level_error(step, level, g)) return true;
    raise_level_peak(level, extreme);
  }
  if (cause_of(level) == kNoCause) return false;
  const Record error = level_error(step, level, g);
  if (cause_of(level) == kCrossed) level_peaks[level] = 0;
  // It would turn round at g'^2/(2 g'') past zero.
  const Record speed = eval(rate, step.length);
  return speed * speed < 2 * (error * mag(eval(minus_derivative(rate), step.length)));
}

inline void doubt_graze(const Step& step, long level) {
  if (kind_of(level) != kJump || step.source == kNoSeries) return;
  if (!grazes(step, level) || !is_moved(level)) return;
  if (cause_of(level) != kNoCause) grazer = level;
  if (has_warned_of_graze) return;
  has_warned_of_graze = true;
  note(
      "the solution grazes this switch or event, so a change of a parameter decides whether it "
      "crosses; from there on the sensitivities hold on one side at most",
      culprit_of(level));
}

}  // namespace ode
