// The start of a long chain of variables that are all zero, as on a grid with one hot point.
//
// The n-th of them grows like t^n, which no series of a lower order shows. Steps that kept each
// one's relative accuracy from the first instant would start at underflow, and grow by a few per
// cent each. But what matters is the accuracy at the end of the first ordinary step, and there K
// equal steps get t^n right if n is not much above K: a term is lost only if more than kOrder links
// of the chain pass it on within one step.
#pragma once

#include "ode/rows.hpp"
#include "ode/series/expand.hpp"

namespace ode {

/// Whether this can be needed, and can do without a check: nothing outside the states drives f.
constexpr bool kMayHaveChains =
    kEquations > kOrder&& kOrder >= kNaturalOrder && !kUsesTime && kLevels == 0;
constexpr int kBirthSteps = min(kEquations, 256);
constexpr Entry kInitialValue = kFirstScratch;

inline bool has_tried_birth = false;

/// For t^n, the slope times the step over the value is n/K.
inline bool all_grow_like_powers() {
  for (int i = 0; i < kEquations; ++i) {
    const Record y = point_at(i);
    if (recall(kInitialValue, i) != 0 || mag(y) < floor_of(i)) continue;
    const Record growth = digit(series_at(i), -1) / y;
    if (growth < 0 || growth > 1.25) return false;
  }
  return true;
}

inline bool take_birth_steps(Step& step) {
  for (int taken = 0;; ++taken) {
    set_scale(step, step.stride);
    expand(step);
    if (step.source != kByScheme || step.exponent != step.stride) return false;
    if (taken == kBirthSteps) return all_grow_like_powers();
    for (int i = 0; i < kEquations; ++i) set_point(i, eval(series_at(i), 1));
  }
}

/// After the first step has failed its check. Moves the solution on by a part of that step, unless
/// it turns out not to be such a chain. Returns whether the step must be planned anew.
inline bool try_birth(Step& step) {
  if (has_tried_birth || ode_steps > 0 || step.source != kByScheme) return false;
  has_tried_birth = true;
  bool any_unborn = false;
  for (int i = 0; i < kEquations; ++i) {
    remember(kInitialValue, i, point_at(i));
    if (!has_terms(series_at(i))) any_unborn = true;
  }
  Record duration = scale(step.length, step.exponent);
  if (kRowGrid) duration = smaller(duration, mag(ode_every));
  const long stride = expo(duration * (Record(1) / (kBirthSteps + 1)));
  if (!any_unborn || stride < least_step()) return false;
  step.stride = stride;
  if (take_birth_steps(step)) {
    ode_time = mac(ode_time, step.scale, kBirthSteps);
    step.origin = ode_time;
    ode_steps += kBirthSteps;
  } else {
    for (int i = 0; i < kEquations; ++i) set_point(i, recall(kInitialValue, i));
  }
  return true;
}

}  // namespace ode
