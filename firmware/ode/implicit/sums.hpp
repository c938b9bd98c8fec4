// Keeps rounding noise out of the conserved sums in an implicit step.
//
// The step damps the noise of a fast reaction everywhere but along such a sum, where it is
// multiplied by the step's length. So for each sum, the noisiest equation gives way to the sum
// itself.
#pragma once

#include "ode/implicit/matrix.hpp"

namespace ode {

/// The sums, combined so that each has the weight 1 for its own variable and 0 for the others' own.
inline Record sum_rows[kSums * kEquations];
inline long own_variables[kSums];

inline void eliminate_variable(long own, long first) {
  const Record pivot = sum_rows[first + own];
  for (int i = 0; i < kEquations; ++i) sum_rows[first + i] /= pivot;
  for (long other = 0; other < kSums * kEquations; other += kEquations) {
    const Record factor = sum_rows[other + own];
    for (int i = 0; other != first && factor != 0 && i < kEquations; ++i) {
      const Record before = sum_rows[other + i];
      const Record after = before - factor * sum_rows[first + i];
      sum_rows[other + i] = mag(after) < scale(mag(before), kEpsilon + 6) ? 0 : after;
    }
  }
}

/// From the noise of each equation, in `residuals`.
inline void choose_own_variables() {
  for (int k = 0; k < kSums * kEquations; ++k) sum_rows[k] = ode_sum_weights[k];
  long first = 0;
  for (long& own : own_variables) {
    Record most = -1;
    for (int i = 0; i < kEquations; ++i) {
      const Record noise = mag(sum_rows[first + i]) * residuals[i];
      if (sum_rows[first + i] == 0 || noise <= most) continue;
      most = noise;
      own = i;
    }
    eliminate_variable(own, first);
    first += kEquations;
  }
}

/// The residuals hold the defects at these nodes. Those of each sum must add up to its own drift.
inline void conserve_residuals(int first_node, int end_node) {
  long first = 0;
  for (const long own : own_variables) {
    Record sum = 0;
    Record residual = 0;
    for (int i = 0; i < kEquations; ++i) {
      const Record share = sum_rows[first + i];
      if (share == 0) continue;
      sum = mac(sum, share, series_at(i));
      if (i != own) residual = mac(residual, -share, residuals[i]);
    }
    const Record fall = minus_derivative(sum);
    for (int node = first_node; node < end_node; ++node) {
      residual = mac(residual, eval(fall, radau_nodes[node]), radau_mixers[node]);
    }
    residuals[own] = residual;
    first += kEquations;
  }
}

}  // namespace ode
