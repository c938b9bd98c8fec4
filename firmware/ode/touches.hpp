// A level that dips past zero by no more than its own error, and turns back, has only touched it.
#pragma once

#include "ode/adaptive/watches.hpp"
#include "ode/margins.hpp"

namespace ode {

/// A level's error, if its terms are off by this much of themselves on top of their rounding.
inline Record level_error(long level, Record drift) {
  return blurs[level] * (1 + scale(drift, -kEpsilon - kBlurMargin));
}

inline void note_touch(long level) {
  static bool has_warned = false;
  if (has_warned) return;
  has_warned = true;
  note("this turns back within the run's error of its threshold, and may or may not cross it",
       culprit_of(level));
}

/// Whether g is zero, or nearly so, between the end of the step and u.
inline bool vanishes(const Step& step, Record g, Record u) {
  const Record at_end = eval(exact(g), step.length);
  return mag(at_end) < mag(eval(exact(g), u) - at_end);
}

/// Whether the series still hold at u, past the end of the step. They do not beyond a switch or
/// the zero of a root: the parabola of a tank that has run dry turns back, but the tank does not.
inline bool holds_until(const Step& step, Record u) {
  try {
    for (int level = 0; level < kSwitches; ++level) {
      const Record g = exact(level_series(level));
      if (model_jumps[level] == 0 ? vanishes(step, g, u) : cmp(g, 0) != cmp(eval(g, u), 0))
        return false;
    }
    if (kResumes && kWatches > 0 && is_resumed()) gather_watches(0, kWatches);
    for (int watch = 0; watch < kWatches; watch += watch < kPulses ? 1 : 2) {
      if (vanishes(step, model_watches[watch], u)) return false;
    }
  } catch (...) {
    return false;
  }
  return true;
}

/// Gives a level a margin, if it comes to zero at the end of the step only to turn back. The drift
/// of the run is a pessimist's guess, so beyond kLenient it hides no crossing, and only warns.
inline void watch_touch(const Step& step, long level) {
  const Record terms = exact(level_series(level));
  const int side = cmp(terms, 0);
  const Record g = side * terms;
  const Record drift = ode_tolerance * Record(ode_steps);
  const Record hidden = level_error(level, smaller(drift, two_to(kLenient)));
  Record lowest = eval(g, step.length);
  if (lowest >= smaller(hidden, digit(g, 0))) return;
  for (Record ahead = scale(step.free, kResolution); ahead < step.free; ahead *= 2) {
    const Record height = eval(g, step.length + ahead);
    lowest = smaller(lowest, height);
    if (-lowest > level_error(level, drift)) return;
    if (height <= hidden) continue;
    if (!holds_until(step, mac(step.length, ahead, 4))) return;
    if (-lowest > blurs[level]) note_touch(level);
    if (-lowest < hidden) set_margin(level, margins[level] + 2 * side * hidden);
    return;
  }
}

/// After the cuts. One that stops short nears a flat root, where the blur must be up to date.
inline void watch_touches(const Step& step, bool stops_short) {
  if (!is_cut(step) && step.end != ode_to) return;
  if (stops_short) are_blurs_stale = true;
  for (int level = kHoldsSides ? 0 : kSwitches; level < kLevels; ++level) {
    if (!is_switch(level) || model_jumps[level] != 0) watch_touch(step, level);
  }
}

}  // namespace ode
