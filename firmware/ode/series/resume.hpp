// The expansion at a regular point, in k^2 products. Picard's pass n cannot change a term below n,
// so f keeps each of its intermediate results in series memory and gives it one more term in each
// pass. Wherever that is not enough (0/0, a switch at zero, a huge exponent), it traps, and the
// general path takes over.
#pragma once

#include "ode/series/memory.hpp"
#include "ode/slope.hpp"

namespace ode {

inline bool can_resume = false;
inline long resumed_step = -1;   // the step whose series are also in series memory
inline long probed_step = -2;    // the step at whose end f's digits have been found
inline long prepared_step = -2;  // the one at whose end f_prepare has followed

[[gnu::always_inline]] inline bool is_resumed() { return resumed_step == ode_steps; }

/// A constant can trap in a branch that is never taken, and then only the general path is used.
inline void start_resuming() {
  set_inexact(true);  // while no digit has been rounded, each result is waited for
  try {
    set_up_series_memory();
    can_resume = true;
  } catch (...) {
    return;
  }
}

/// An event, say, may have moved the point since it was probed.
inline bool is_at_probed_point() {
  for (int i = 0; i < kEquations; ++i) {
    if (sdigit(kStates + i) != point[i]) return false;
  }
  return true;
}

/// Digit n of each state is its slope's digit n - 1, times scale/n.
[[gnu::always_inline]] inline void integrate_slopes() {
  for (int i = 0; i < kEquations; ++i) snext(kStates + i, kSlopeSeries[i], kRatios);
}

inline void resume(const Step& step, bool is_probed) {
  if (kUsesTime) {
    set_degree(1);
    sput(step.moving_time, kClock);
  }
  set_degree(0);
  const bool has_digits = is_probed && is_at_probed_point();
  if (!has_digits) {
    for (int i = 0; i < kEquations; ++i) sput(point[i], kStates + i);
    f_digits();
  }
  if (!has_digits || prepared_step + 1 != ode_steps) f_prepare();
  set_degree(kOrder);
  sput(step.scale * kInverseOrders, kRatios);
  for (int n = 1; n < kOrder; ++n) {
    set_degree(n);
    integrate_slopes();
    f_extend();
    for (int k = 0; k < kPulses; ++k) smag(kWatchSizes + k, kWatchSeries[k]);
  }
  if (kSwitches > 0) set_degree(kOrder - 1);
  for (int k = 0; k < kSwitches; ++k) model_switches[k] = sget(kSwitchSeries[k]);
  set_degree(kOrder);
  integrate_slopes();
  for (int i = 0; i < kEquations; ++i) series[i] = sget(kStates + i);
}

inline bool try_to_resume(const Step& step) {
  resumed_step = -1;
  if (!can_resume || (kRelays > 0 && slides > 0)) return false;
  const bool is_probed = probed_step + 1 == ode_steps;
  probed_step = -2;
  try {
    resume(step, is_probed);
  } catch (...) {
    return false;
  }
  ode_calls += kOrder;
  resumed_step = ode_steps;
  return true;
}

}  // namespace ode
