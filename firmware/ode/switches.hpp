// Ends the step at the first sign change of any level, and watches for steps that get nowhere.
#pragma once

#include "ode/roots.hpp"
#include "ode/sensitivity/shifts.hpp"
#include "ode/slope.hpp"
#include "ode/touches.hpp"

namespace ode {

constexpr int kMostFlips = 100 + 4 * kLevels;

// Of the step before.
inline long last_cut = kNoCut;
inline int last_side = 0;
// Minute steps in a row that have failed to cross one level, and that have crossed one.
inline int stalls = 0;
inline int flips = 0;

/// Whether the step is all rounding, in the time or beside the step that could have been taken.
inline bool is_minute(const Step& step) {
  return step.length < scale(step.free, kMinuteStep) ||
         step.length < scale(mag(step.origin / step.scale), kMinuteTime);
}

/// Rounding kept the last step from crossing. Each time that repeats, go twice as far.
inline void stretch_step(Step& step, Record limit) {
  const int doublings = stalls++;
  if (doublings == 0) return;
  const Record u = scale(step.length, doublings);
  if (u >= step.free) return;
  const Record end = mac(step.origin, u, step.scale);
  if (beyond(limit, end) >= 0) end_step_at(step, end);
}

/// The level of a switch that the solution slides on is a share of 1, whatever the switch's units.
inline void blur_shares() {
  for (long slide = 0; slide < slides; ++slide) {
    const long level = switch_of(slide);
    blurs[level] = two_to(kEpsilon + kBlurMargin);
    if (mag(margins[level]) > 4 * blurs[level]) set_margin(level, 0);
  }
}

inline void cut_at_levels(Step& step) {
  if (kAdaptive && kRelays > 0) blur_shares();
  if (kAdaptive) update_margins(step);
  if (kDirections > 0) keep_levels();
  const Record limit = step.end;
  int side = 0;
  step.cut = kNoCut;
  for (int level = 0; level < kLevels; ++level) {
    const Cut cut = cut_at_root(step, level_series(level));
    if (!cut.is_made) continue;
    step.cut = level;
    side = cut.side;
  }
  if (!is_cut(step) || (side != 0 && !is_minute(step))) {
    stalls = 0;
    flips = 0;
  } else if (side != 0 && step.cut == last_cut && side == last_side) {
    stretch_step(step, limit);
  } else if (side != 0) {
    stalls = 0;
    if (++flips >= kMostFlips) blame_chatter(step.cut);
  }
  if (kAdaptive && is_cut(step) && side != 0) descents[step.cut].is_cut = true;
  if (kAdaptive && kCloseCalls && kDirections == 0) watch_touches(step, side == 0);
  last_cut = step.cut;
  last_side = side;
}

}  // namespace ode
