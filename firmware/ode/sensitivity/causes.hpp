// Finds what makes f jump at the end of a step.
//
// There every switch is held on its old side. A level that has then reached zero has done so by
// itself, and is a cause. Whatever else changes at this point follows from a cause, and shares its
// shifts. Causes with different shifts are apart, and are taken one after the other.
#pragma once

#include "ode/implicit/method.hpp"
#include "ode/sensitivity/arrivals.hpp"
#include "ode/sensitivity/leaps.hpp"

namespace ode {

inline bool has_event_fired = false;  // at this point

/// `moment` is the time within which a level counts as near.
inline void find_cause(const Step& step, long level, Record moment) {
  if (kind_of(level) == kBound || !try_level(level)) return;
  const int side = kept_side(level);
  // It has had no side over the step, or it is an event that cannot fire from this one.
  if (side == 0 || (!is_switch(level) && fix(model_directions[level - kSwitches]) == side)) {
    level_peaks[level] = 0;
    approaches[level] = kFixed;
    if (side == 0 && model_level[0] == 0 && is_moved(level)) warn_of_zero(level);
    return;
  }
  if (kAdaptive && kind_of(level) == kJump) follow_approach(step, level);
  const Record distance = model_level[0] * side;
  if (distance <= 0) {
    add_cause(level, kCrossed);
  } else if (distance <= mag(model_level[1]) * moment) {
    add_cause(level, kNear);
  }
  doubt_graze(step, level);
}

/// Takes the velocity from f, if that has a value, so that a slope which does not jump cancels
/// exactly. In a stiff problem f magnifies the error of the point, and the polynomial's slope is
/// the better one. What they differ by, the bias, is then added to f on both sides.
inline void find_velocity(const Step& step) {
  if (!try_slope()) return;
  for (int i = 0; kStages > 0 && step.implicit_run > 0 && i < kBase; ++i) {
    bias[i] = passage.velocity[i] - slope_at(i);
  }
  change_velocity(true);
}

inline void forget_last_point(const Step& step) {
  if (cause_count == 0 || are_shifts_known) {  // or else the last step fell just short of its cause
    for (Record& part : bias) part = 0;
  }
  if (!step.is_fine) {  // with the time held still, a switch can take two steps to cross
    for (Record& time : ode_shifts) time = 0;
  }
  forget_causes();
  are_shifts_known = false;
  has_event_fired = false;
  passage.is_stale = false;
}

/// After a step along `series` to `point`, and before its events.
inline void find_causes(const Step& step) {
  if (kAdaptive) refuse_leap(step);
  forget_last_point(step);
  if (kLevels == 0) return;
  for (int i = 0; i < kBase; ++i) {
    passage.velocity[i] = eval(shift(weight(series[i]), 1), step.length) / -step.scale;
  }
  const Record moment =
      scale(mag(step.free * step.scale), kHalfDigit) + scale(mag(ode_time), 4 - kPrecision);
  hold_kept_sides();
  load_motion();
  for (int level = 0; level < kLevels; ++level) find_cause(step, level, moment);
  if (cause_count > 0) find_velocity(step);
  release_sides();
}

/// Takes the shifts from the first cause of this kind that moves, and returns whether one does.
inline bool shift_with_first(long kind) {
  bool is_found = false;
  for (int level = 0; level < kLevels; ++level) {
    if (cause_of(level) == kNoCause || kind_of(level) != kind) continue;
    if (!is_found) {
      is_found = shift_with(level);
    } else if (kind == kJump && is_moved(level)) {
      level_apart = level;
    }
  }
  return is_found;
}

/// Sets the shifts and level_apart, once for each point. From here on only the causes are held.
inline void find_shifts() {
  if (!are_shifts_known) {
    are_shifts_known = true;
    hold_sides();
    if (!shift_with_first(kJump)) shift_with_first(kKink);
    for (int level = 0; level < kSwitches; ++level) {
      if (cause_of(level) == kNoCause) passage.held[level] = 0;
    }
  }
  hold_sides();
}

/// Takes one of the causes that are apart, if it has crossed and f can jump at it.
inline void take_cause(long level) {
  if (cause_of(level) != kCrossed || kind_of(level) != kJump) return;
  if (passage.is_stale) follow_f();
  shift_with(level);
  passage.is_stale = true;
  set_cause(level, kTaken);
  if (is_switch(level)) flip_side(level);
}

}  // namespace ode
