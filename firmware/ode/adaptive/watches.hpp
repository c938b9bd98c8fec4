// Keeps a step from passing over a pulse or an edge that f's own series is too flat to show.
//
// A watch is a quantity w that brings a part of f to life near |w| = centre: the argument of an
// exponential, say. In one step w may close at most half of its distance from there, or the watch's
// width if that is more. So the steps slow down on the approach, until the series and the check see
// what is coming.
#pragma once

#include "ode/adaptive/poles.hpp"

namespace ode {

/// Whether a step of u takes this watch too near.
inline bool objects(const Step& step, int watch, Record u) {
  if (kPoles > 0 && watch >= kPulses) return passes_pole(step, watch, u);
  const Record w = exact(model_watches[watch]);
  const Record start = digit(w, 0);
  const Record motion = w - start;
  const Record range = model_ranges[watch];
  const Record distance = mag(start) - digit(range, 0);
  // Inside the centre, either way leads to it. Outside, take twice the terms that lead to zero.
  const Record closing = distance < 0 ? mag(motion) : mag(motion) - cmp(start, 0) * motion;
  const Record room = mag(distance) + digit(range, -1);
  return room != 0 && eval(closing, u) > room;
}

inline Record heed_watch(Step& step, int watch, Record u) {
  while (true) {
    try {
      if (!objects(step, watch, u)) return u;
      u *= 0.75;
      step.in_doubt = true;
      if (expo(u) < kBottom) return u;
    } catch (Trap trap) {
      if (trap != Trap::digit_overflow) return u;  // a pole or a fractional power says nothing
      u /= 2;
    }
  }
}

/// In series memory it is quick to see that no watch would object even if all its terms led the
/// wrong way: twice their size, less its width, must not pass its distance from the centre.
inline bool passes_in_series_memory(Record u) {
  try {
    make_powers(u);
    set_degree(kOrder - 1);
    for (int k = 0; k < kPulses; ++k) sinner(kWatchSizes + k, kWatchSizes + k, kPowers);
    set_degree(0);
    for (int k = 0; k < kPulses; ++k) {
      smag(kRooms + k, kWatchSeries[k]);
      sadd(kWatchSizes + k, kWatchSizes + k, kWatchSizes + k);
    }
    for (int k = 0; k < kPulses; ++k) {
      ssub(kRooms + k, kRooms + k, kCentres + k);
      ssub(kWatchSizes + k, kWatchSizes + k, kWidths + k);
    }
    for (int k = 0; k < kPulses; ++k) smag(kRooms + k, kRooms + k);
    for (int k = 0; k < kPulses; ++k) {
      if (sdigit(kWatchSizes + k) > sdigit(kRooms + k)) return false;
    }
  } catch (...) {
    return false;
  }
  return true;
}

inline void gather_watches(int first, int end) {
  set_degree(kOrder - 1);
  for (int k = first; k < end; ++k) {
    if (kWatchSeries[k] != kZeros) model_watches[k] = trunc(sget(kWatchSeries[k]), -kOrder);
  }
}

inline Record heed_pulses(Step& step, Record u) {
  for (int watch = 0; watch < kPulses; ++watch) u = heed_watch(step, watch, u);
  return u;
}

inline Record heed_poles(Step& step, Record u) {
  for (int watch = kPulses; watch < kWatches; watch += 2) u = heed_watch(step, watch, u);
  if (kPoles > 0 && is_tiny(step, u)) refuse_passed_poles(step, u);
  return u;
}

/// Shortens the step u as the watches in model_watches ask.
inline Record heed_watches(Step& step, Record u) { return heed_poles(step, heed_pulses(step, u)); }

/// The same for a Taylor step, whose watches may be in series memory.
inline Record heed_all_watches(Step& step, Record u) {
  if (!kResumes || !is_resumed()) return heed_watches(step, u);
  if (kPulses > 0 && (kEvents > 0 || !passes_in_series_memory(u))) {
    gather_watches(0, kPulses);
    u = heed_pulses(step, u);
  }
  if (kPoles == 0 || (kEvents == 0 && poles_are_far(u) && !is_tiny(step, u))) return u;
  gather_watches(kPulses, kWatches);
  return heed_poles(step, u);
}

}  // namespace ode
