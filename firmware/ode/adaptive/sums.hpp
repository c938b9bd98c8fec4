// Keeps the sums that the equations conserve, such as the mass in a network of reactions.
//
// Every step conserves them but for its rounding. That never decays, and would be all that is left
// of a sum whose terms do.
#pragma once

#include "ode/step.hpp"

namespace ode {

constexpr int kSums = 0;
constexpr long kSumWindow = 4;  // Taylor steps between two looks

extern "C" {
/// For each sum, a weight for each variable.
extern const Record ode_sum_weights[kSums * kEquations];
/// G where the host cannot tell it exactly.
extern Record ode_sum_totals[kSums];
}

/// The total of a sum at the start. Initial values such as 0.3 and 3 times 0.1 are meant to cancel,
/// so what is only their rounding is 0, unless a term is as small as that.
inline Record first_total(long first, Record total, Record size) {
  for (int i = 0; i < kEquations; ++i) {
    const Record term = mag(ode_sum_weights[first + i] * point_at(i));
    if (term != 0 && term < scale(size, kHalfDigit)) return total;
  }
  return mag(total) < scale(size, kEpsilon - 1) ? 0 : total;
}

/// Moves every term by the same part of itself. A variable at rest is left there.
inline void keep_sum(int sum, long first) {
  Record total = 0;
  Record size = 0;
  for (int i = 0; i < kEquations; ++i) {
    const Record term = ode_sum_weights[first + i] * point[i];
    total += term;
    size += mag(term);
  }
  if (ode_sum_totals[sum] == G) ode_sum_totals[sum] = first_total(first, total, size);
  const Record excess = total - ode_sum_totals[sum];
  if (mag(excess) <= scale(size, kEpsilon + 3) + two_to(kRevived)) return;
  const Record part = excess / size;
  for (int i = 0; i < kEquations; ++i) {
    if (!has_terms(tail(series_at(i)))) continue;
    const Record y = point_at(i);
    set_point(i, y - cmp(ode_sum_weights[first + i], 0) * part * mag(y));
  }
}

/// Before a step. A point that has been put on a switch stays there.
inline void keep_sums(const Step& step) {
  if (is_cut(step) || (step.implicit_run == 0 && (ode_steps & (kSumWindow - 1)) != 0)) return;
  long first = 0;
  for (int sum = 0; sum < kSums; ++sum, first += kEquations) keep_sum(sum, first);
}

}  // namespace ode
