// Finds the variables that rounding has brought to a standstill. Their series say nothing of an
// error that grows, and a peer would stand just as still.
#pragma once

#include "ode/errors/carry.hpp"
#include "ode/errors/witness.hpp"
#include "ode/slope.hpp"

namespace ode {

/// A run that carries no errors, as one with a delay, follows each stall by itself if it is small.
constexpr bool kFollowsStalls = kJudged && !kResumes && kEquations <= 16;
/// log2 of the change in a step, beside the variable, at which it is about to stall.
constexpr long kNearStall = -32;

enum class Stall : long { none, near, damped };
inline Stall stall_stages[kFollowsStalls ? kEquations : 0];
/// The logarithm of the factor by which the error of a stalled variable has grown.
inline Record stall_growths[kFollowsStalls ? kEquations : 0];
inline bool any_is_near_stall = false;

inline bool is_still(long i) { return !has_terms(tail(series_at(i))); }

inline bool any_has_stalled() {
  if (!kResumes) return any_is_near_stall;
  set_degree(1);
  for (long i = 0; i < kEquations; ++i) {
    if (is_still(i) && point_at(i) != 0 && error_of(i) != 0) return true;
  }
  return false;
}

inline void find_near_stalls(const Step& step) {
  if (ode_steps == 0 || expo(step.end - ode_time) < expo(ode_time - ode_from) - 8) return;
  for (long i = 0; i < kEquations; ++i) {
    const Record change = eval(mag(tail(series_at(i))), step.length);
    if (change == 0 || expo(change) >= expo(point_at(i)) + kNearStall) continue;
    if (stall_stages[i] == Stall::none) stall_stages[i] = Stall::near;
    any_is_near_stall = true;
  }
}

/// Returns log2 of the variable's error beside its value, going by how its slope depends on it now.
/// If that has never damped it, a delayed term has, and the error is not known to grow.
inline long follow_stall(const Step& step, long i) {
  if (stall_stages[i] == Stall::none || !is_still(i)) {
    stall_growths[i] = 0;
    return kEpsilon;
  }
  const Record span = step.end - ode_time;
  load_values(step.length / 2);
  model_time = ode_time + span / 2;
  set_argument(i, point_at(i) + 1 / G);
  find_slope();
  const Record growth = digit(slope_at(i), -1) * span;
  if (growth < 0) stall_stages[i] = Stall::damped;
  if (stall_stages[i] == Stall::damped) stall_growths[i] = larger(stall_growths[i] + growth, 0);
  return kEpsilon + fix(smaller(stall_growths[i] * 1.44, kMaxExponent));
}

}  // namespace ode
