// Carries the errors of carry.hpp over an implicit step.
//
// The method's own stability function is a sum of fractions c/(lambda - z), and the step has
// factored each of their divisors.
#pragma once

#include "ode/errors/carry.hpp"
#include "ode/implicit/allowance.hpp"
#include "ode/implicit/jacobian.hpp"

namespace ode {

/// log2 of the h J past which the fractions, which cancel, are spoiled by the rounding of their
/// factors.
constexpr long kStiffestCarry = -bits(2, 3);

inline Record residues_of_method[kStages / 2];  // each c
inline Record all_lanes;                        // 1 in the real part of each

/// They follow from how newton.hpp would correct a defect that is the same at every node.
inline void find_residues() {
  Record mixer = 0;
  for (int stage = 0; stage < kStages; ++stage) mixer += radau_mixers[stage];
  for (int k = 0; k < kStages; k += 2) {
    const Record mixed = digit(mixer, -k) + digit(mixer, -k - 1) / G;
    const Record shape = eval(radau_shapes[k], 1) - eval(radau_shapes[k + 1], 1) / G;
    residues_of_method[k >> 1] = folded(folded(mixed * shape) * radau_eigenvalues[k >> 1]);
    all_lanes += shift(Record(1), -k);
  }
}

/// The errors in `residuals` go on by this small part of the step. lambda z/(lambda - z) stands for
/// z.
inline void carry_further(Record part) {
  substitute(kFirstLane);
  const Record lambda = radau_eigenvalues[0];
  for (int i = 0; i < kEquations; ++i) {
    const Record rate = folded(lambda * (folded(lambda * work[i]) - residuals[i]));
    set_error(i, mac(residuals[i], part, digit(rate, 0)));
  }
}

/// Over a step of `span`, and on to a time of `whole`.
inline void carry_errors_implicitly(Record span, Record whole) {
  if (all_lanes == 0) find_residues();
  if (factored_jacobian != ode_jacobians || mag(factored_step - span) > mag(span) / 16)
    factor(span);
  set_degree(1);
  for (int i = 0; i < kEquations; ++i) {
    residuals[i] = mac(error_of(i), sdigit(kShakes + i), point_at(i)) * all_lanes;
    corrections[i] = 0;
  }
  Power lane = kFirstLane;
  for (const Record& residue : residues_of_method) {
    substitute(lane);
    for (int i = 0; i < kEquations; ++i) corrections[i] = mac(corrections[i], residue, work[i]);
    lane -= 2 * kUnit;
  }
  for (int i = 0; i < kEquations; ++i) residuals[i] = digit(folded(corrections[i]), 0);
  carry_further(whole / span - 1);
  measure_kept_errors();
}

}  // namespace ode
