// Radau IIA collocation. `series` is a polynomial p of degree kStages in u, which runs from 0 to 1
// over a step of h. Newton's iteration makes its defect, h f(p) - p', vanish at the nodes.
//
// In the eigenvectors of the derivative, the linear equations fall apart into one complex system
// for each pair of eigenvalues. Every defect is taken from the polynomial itself, so rounding in
// that change of basis can slow the iteration but does not move its limit.
#pragma once

#include "ode/implicit/allowance.hpp"
#include "ode/slope.hpp"

namespace ode {

/// residuals = the defects at these nodes, each times its mixer.
inline void gather_defects(Record h, int first, int end) {
  for (Record& residual : residuals) residual = 0;
  for (int i = 0; i < kEquations; ++i) work[i] = shift(weight(series[i]), 1);  // -p'
  for (int stage = first; stage < end; ++stage) {
    Record u = radau_nodes[stage];
    if (kUsesTime) {  // u must be that of a time that a digit can hold
      model_time = mac(ode_time, u, h);
      u = (model_time - ode_time) / h;
    }
    load_values(u);
    find_slope();
    const Record mixer = radau_mixers[stage];
    for (int i = 0; i < kEquations; ++i) {
      const Record defect = mac(eval(work[i], u), h, slope[i]);
      residuals[i] = mac(residuals[i], defect, mixer);
    }
  }
  if (kSums > 0) conserve_residuals(first, end);
}

inline Record size_of_change(Record p) {
  return mag(eval(p, 1)) + mag(eval(p, 0.25)) + mag(eval(p, 0.625));
}

/// Adds Newton's correction to each polynomial, and leaves its size.
inline void correct_polynomials() {
  for (Record& change : corrections) change = 0;
  for (int k = 0; k < kStages; k += 2) {
    substitute(-k * kUnit);
    const Record real_shape = radau_shapes[k];
    const Record imaginary_shape = radau_shapes[k + 1];
    for (int i = 0; i < kEquations; ++i) {
      const Record z = work[i];
      corrections[i] =
          mac(mac(corrections[i], digit(z, 0), real_shape), digit(z, -1), imaginary_shape);
    }
  }
  for (int i = 0; i < kEquations; ++i) {
    const Record change = corrections[i];
    series[i] += change;
    corrections[i] = size_of_change(change);
  }
}

/// Returns the number of iterations, and traps unless they settle. A small change proves nothing by
/// itself, since a Jacobian that is far too large gives one too: the changes must shrink, or be no
/// more than rounding.
inline int collocate(Record h) {
  Record last_change = 0;
  for (int iteration = 1; iteration <= kMostNewtonIterations; ++iteration) {
    gather_defects(h, 0, kStages);
    correct_polynomials();
    const Record change = weigh_corrections(ode_tolerance);
    if (change == 0) return iteration;
    if (iteration > 1 && change >= last_change / 2) {
      allow_for_noise(h);
      if (weigh_corrections(ode_tolerance / 1024) < 0.5) return iteration;
      break;
    }
    if (iteration > 1 && change < 0.5) return iteration;
    last_change = change;
  }
  fail("Newton's iteration does not settle");
}

/// The polynomial's error over what is allowed. The error is the defect at the start and between
/// the middle nodes, as the problem itself damps it, so it covers the rows inside a step too.
inline Record estimate_error(Record h) {
  gather_defects(h, kStages, kStages + 3);  // the last only shows that f has a value at the end
  substitute(kFirstLane);
  for (int i = 0; i < kEquations; ++i) corrections[i] = size_of_work(i);
  const Record error = weigh_corrections(ode_tolerance);
  if (!kHasNoise || error < 0.25) return error;
  allow_for_own_noise(h);
  return weigh_corrections(ode_tolerance);
}

}  // namespace ode
