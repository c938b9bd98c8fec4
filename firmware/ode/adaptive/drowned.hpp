// Keeps a variable that is far smaller than the noise in its slope from holding the steps back.
//
// Ahead of a wave, large terms cancel exactly in the first digits of a series but not in the last.
// Steps that kept such a variable's relative accuracy would be too short to change anything, and
// would pass every check.
#pragma once

#include "ode/adaptive/noise.hpp"

namespace ode {

/// Steps between two looks, at first; and the most in a row that go by one look.
constexpr long kSoundingWindow = 64;
/// log2 of the steps that a run must still need to be worth a look.
constexpr long kLongRun = 12;

inline long next_sounding = kSoundingWindow;  // a step
inline long sounding_wait = kSoundingWindow;

/// Gives each drowned variable the size at which its noise is within the tolerance.
inline bool loosen_drowned(Record duration) {
  noise_samples = 0;
  any_is_drowned = true;
  load_point();
  sample_noise(duration);
  const Record unit = scale(duration / ode_tolerance, kEpsilon);
  bool any = false;
  for (int i = 0; i < kEquations; ++i) {
    const Record slack = recall(kNoise, i) * unit;
    const bool is_drowned = 4 * slack * ode_tolerance > mag(point_at(i)) + floor_of(i);
    if (is_drowned || slack_step != ode_steps) remember(kSlack, i, is_drowned ? slack : 0);
    if (is_drowned) any = true;
  }
  if (any) slack_step = ode_steps;
  return any;
}

/// Before a step.
inline void look_for_drowned(const Step& step) {
  const bool goes_on = any_is_drowned && (ode_steps & (kSoundingWindow - 1)) != 0;
  const bool is_slow = step.stride + kLongRun < expo(ode_to - ode_time);
  try {
    any_is_drowned = step.implicit_run == 0 && !step.is_fine && (goes_on || is_slow) &&
                     loosen_drowned(two_to(step.stride));
  } catch (...) {
    any_is_drowned = false;
  }
  if (any_is_drowned) {
    sounding_wait = kSoundingWindow;
  } else {
    next_sounding = ode_steps + sounding_wait;
    if (is_slow && sounding_wait < 16 * kSoundingWindow) sounding_wait *= 2;
  }
}

}  // namespace ode
