// Plans one adaptive step: its polynomials, and a stretch over which they hold. There are four
// kinds.
//   An ordinary step goes from one time that a digit can hold to another.
//   A fine step is shorter than the spacing of times, which stand still for it: fine.hpp.
//   A creep leaves a point that has no series: creep.hpp.
//   An implicit step has a collocation polynomial in place of the series: implicit/choice.hpp.
#pragma once

#include "ode/adaptive/check.hpp"
#include "ode/adaptive/creep.hpp"
#include "ode/adaptive/delays.hpp"
#include "ode/adaptive/drowned.hpp"
#include "ode/adaptive/rest.hpp"
#include "ode/adaptive/sums.hpp"
#include "ode/departure.hpp"
#include "ode/implicit/choice.hpp"

namespace ode {

inline void start_adaptive_steps(Step& step) {
  if (kNoiseGrid) start_nodes();
  track_sizes(step);
  marked_time = ode_from;
  sampling_stride = expo(ode_to - ode_from) - 5;
  step.stride = max(min(expo(ode_to - ode_from), 0L), least_step());
  step.in_doubt = true;
}

/// Expands the solution, again after each jump that it makes here. Returns whether it has a series.
inline bool expand_after_jumps(Step& step) {
  while (true) {
    if (kRelays > 0) find_slides(step);
    set_scale(step, step.stride);
    expand(step);
    if (jumps_on_departure(step)) continue;
    if (step.source == kNoSeries) return false;
    if (!(step.is_fine || any_is_sinking) || !land_on_zero(step)) return true;
  }
}

/// Chooses the step's length, cuts it and checks it. Returns false if it is too short to take.
inline bool fit_step(Step& step) {
  if (!choose_step(step)) return false;
  if (kLags > 0 && !step.is_fine) heed_delays(step, false);
  if (kLevels > 0) cut_at_levels(step);  // a delay brings one, at the end of its history
  if (is_cut(step) || ends_at_kink(step)) {
    step.in_doubt = is_cut(step);
    // A step this far inside its series needs no check, and one that is all rounding fails any.
    if (step.length < step.free / 1024) return true;
  }
  return check_step(step);
}

/// An ordinary step, or else a fine one. Returns false if neither can be had.
inline bool plan_taylor_step(Step& step) {
  step.is_fine = false;
  step.origin = ode_time;
  for (bool wants_fine = step.stays_fine; !step.is_fine; wants_fine = true) {
    if ((wants_fine && !go_fine(step)) || !expand_after_jumps(step)) break;
    if (fit_step(step)) return true;
  }
  return false;
}

inline void plan_adaptive_step(Step& step) {
  if (kNoiseGrid && pass_node()) probed_step = -2;  // a new draw changes f's digits
  if ((ode_steps & (kRestWindow - 1)) == 0 && ode_steps > 0) {
    // A few steps for each draw are no stall, however many there are.
    const bool is_paced = kNoiseGrid && ode_steps < 64 * ode_node;
    if ((ode_steps & (kProgressWindow - 1)) == 0 && !is_paced) watch_progress(step);
    come_to_rest();
  }
  if (kSums > 0) keep_sums(step);
  if (kHasNoise && ode_steps >= next_sounding) look_for_drowned(step);
  if (kStages > 0 && ode_steps >= next_implicit_try && try_implicit(step)) return;
  if (!plan_taylor_step(step)) return creep(step);
  creeps = 0;
  if (step.is_fine) return advance_clock(step);
  fine_steps = 0;
}

}  // namespace ode
