// Sensitivities where f jumps. The first kBase equations are the model's. Then come kBase more for
// each parameter, which hold S, the derivative of the solution by that parameter.
//
// A parameter moves a switch or an event in time, by its shift. If the level g is zero there, the
// shift is -(g's derivative by the parameter)/(g's rate). The point moves with it, by
// S + slope * shift, and that is the same on both sides. So whenever the slope changes, S gains
// (old slope - new slope) * shift. With a slope of 0, S is the motion of the point itself, which an
// event's assignments can take.
#pragma once

#include "ode/ledger.hpp"
#include "ode/levels.hpp"
#include "ode/slope.hpp"

namespace ode {

/// A bound only ends steps, and f is continuous across a kink.
enum LevelKind : long { kBound, kKink, kJump };
/// Why a level matters at this point.
enum Cause : long { kNoCause, kNear, kCrossed, kTaken };
/// Whether a parameter moves a level on its way to zero, and whether it has stalled there.
enum Approach : int { kFixed, kMoving, kStalled };

extern "C" {
extern const Record model_level_kinds[kLevels];
/// For any but a bound: fills model_level at (model_time, argument).
void model_find_level(long level);
/// Its value, its rate for `slope`, and its derivative by each parameter.
inline Record model_level[kDirections > 0 ? 2 + kDirections : 0];
inline Record ode_shifts[kDirections];  // at first, those of the start
}

/// How far the sensitivities have been taken across what changes at this point.
struct Passage {
  Record velocity[kBase];  // the slope that S goes with
  Record held[kSwitches];  // the side that each switch is held on, or 0
  Record causes[kLevels];
  bool is_stale = true;  // the velocity is not the slope that the solution now has
};

inline Passage passage;
inline int cause_count = 0;
inline bool are_shifts_known = true;
inline long level_apart = -1;  // a cause whose shifts differ from the first one's
inline Approach approaches[kLevels];
inline Record kept_levels[kLevels];  // each one's series over the step; 0 while it slides
inline Record bias[kBase];           // see find_velocity
inline Record kick[kBase];
inline long grazer = -1;   // the level that has been crossed at a graze
inline long staller = -1;  // the one that has been reached after it stalled

inline long kind_of(long level) { return fix(model_level_kinds[level]); }
inline long cause_of(long level) { return fix(passage.causes[level]); }
inline void set_cause(long level, long cause) { passage.causes[level] = cause; }
inline int kept_side(long level) { return side_of(kept_levels[level]); }

inline void add_cause(long level, long cause) {
  set_cause(level, cause);
  ++cause_count;
  if (approaches[level] == kStalled) staller = level;
}

inline void forget_causes() {
  for (Record& cause : passage.causes) cause = 0;
  cause_count = 0;
  level_apart = -1;
  grazer = -1;
  staller = -1;
}

/// From an expansion.
inline void keep_levels() {
  for (int level = 0; level < kLevels; ++level) kept_levels[level] = level_series(level);
  for (long slide = 0; kRelays > 0 && slide < slides; ++slide) kept_levels[switch_of(slide)] = 0;
}

/// The model takes each switch on its held side, until release_sides.
inline void hold_sides() {
  for (int level = 0; level < kSwitches; ++level) model_sides[level] = passage.held[level];
}

inline void release_sides() {
  for (int level = 0; level < kSwitches; ++level) free_side(level);
}

inline void hold_kept_sides() {
  for (int level = 0; level < kSwitches; ++level) passage.held[level] = kept_side(level);
  hold_sides();
}

inline void flip_side(long level) {
  passage.held[level] = -passage.held[level];
  hold_sides();
}

/// Returns false if the level has no value, as in a branch that is not taken.
inline bool try_level(long level) {
  try {
    model_find_level(level);
    return true;
  } catch (...) {
    for (Record& value : model_level) value = 0;
    return false;
  }
}

inline void load_motion() {
  for (int i = 0; i < kBase; ++i) slope[i] = passage.velocity[i];
  load_point();
}

/// Fills model_level at the point.
inline void read_level(long level) {
  load_motion();
  try_level(level);
}

/// Takes the shifts from a level. One that stands still leaves them, and returns false.
inline bool shift_with(long level) {
  read_level(level);
  const Record rate = model_level[1];
  if (rate == 0) return false;
  for (int k = 0; k < kDirections; ++k) ode_shifts[k] = model_level[2 + k] / -rate;
  return true;
}

inline bool is_shifted() {
  for (const Record& time : ode_shifts) {
    if (has_terms(time)) return true;
  }
  return false;
}

/// Sets `slope` at the point, unless f has no value there.
inline bool try_slope() {
  try {
    find_slope_at_point();
    return true;
  } catch (...) {
    return false;
  }
}

/// The size that a variable has had, if it is now y.
inline Record usual_size(long i, Record y) {
  return kAdaptive ? mag(y) + recall(kPeak, i) : mag(y);
}

[[noreturn]] inline void blame_graze() {
  blame(culprit_of(grazer),
        "the solution only just reaches this switch or event, and its sensitivities have no bound "
        "there");
}

[[noreturn]] inline void blame_stall_on_level() {
  blame(culprit_of(staller),
        "the solution has all but stopped as it reaches this switch or event, so rounding hides "
        "how a parameter moves that time, and the sensitivities cannot pass it");
}

/// The S of one parameter gains `kick` times this factor.
inline void kick_sensitivities(int k, Record factor) {
  for (int j = 0; j < kBase; ++j) {
    const int i = (k + 1) * kBase + j;
    const Record gain = kick[j] * factor;
    const Record before = point_at(i);
    if (grazer >= 0 && mag(gain) > scale(usual_size(i, before), kHalfDigit >> 1)) blame_graze();
    const Record after = before + gain;
    const bool is_rounding = mag(after) < scale(mag(before), 2 - kPrecision);
    set_point(i, is_rounding ? 0 : after);
    if (kAdaptive && mag(after) >= two_to(kRevived)) remember(kLost, i, 0);
  }
}

/// Makes `slope`, or else 0, the velocity, and `kick` what that loses.
inline void change_velocity(bool to_slope) {
  for (int i = 0; i < kBase; ++i) {
    const Record velocity = to_slope ? slope_at(i) + bias[i] : 0;
    kick[i] = passage.velocity[i] - velocity;
    passage.velocity[i] = velocity;
  }
}

/// Makes S go with `slope`, or else with a slope of 0.
inline void follow(bool to_slope) {
  change_velocity(to_slope);
  for (int i = 0; staller >= 0 && i < kBase; ++i) {
    const Record size = usual_size(i, point_at(i));
    if (mag(kick[i] * (ode_time - ode_from)) > scale(size, kBlurred)) blame_stall_on_level();
  }
  for (int k = 0; k < kDirections; ++k) kick_sensitivities(k, ode_shifts[k]);
}

/// Makes S go with f at the point.
inline void follow_f() {
  if (try_slope()) return follow(true);
  if (!is_shifted()) return;
  fail(
      "a parameter moves a point at which f or its derivative has no value, so the sensitivities "
      "cannot pass it");
}

/// A solution that a parameter moves off a surface of sliding is back on it at once, from either
/// side.
inline void project_sensitivities() {
  for (long slide = 0; slide < slides; ++slide) {
    read_level(switch_of(slide));
    for (int i = 0; i < kBase; ++i) kick[i] = -digit(changes[slide][i], 0);
    for (int k = 0; k < kDirections; ++k) kick_sensitivities(k, model_level[2 + k]);
  }
}

}  // namespace ode
