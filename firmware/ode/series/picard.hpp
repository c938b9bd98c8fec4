// Picard iteration on records: y <- y0 + the integral of f(t0 + s/G, y).
// Pass j makes the term of order j right, and the horizon keeps f from working on any beyond.
//
// The terms before it come out as they did in the pass before, so only the new one is integrated:
// f's digit of order j - 1, over j G^j/s. The last pass integrates all of f. That way a pole or a
// fractional power, which the other passes do not look at, gets into the series and is noticed.
#pragma once

#include "ode/slope.hpp"

namespace ode {

/// -s/G
inline Record integrator_of(const Step& step) { return -shift(step.scale, -1); }

/// Each digit is divided by its new power, so this traps at a logarithm.
inline Record integral(Record integrator, Record rate) { return unweight(integrator * rate); }

/// Finds the series with kOrder calls of f.
inline void iterate_picard(const Step& step) {
  for (int i = 0; i < kEquations; ++i) {
    series[i] = point[i];
    argument[i] = trunc(point[i], -1);
  }
  const Record inverse_scale = 1 / step.scale;
  Power depth = -kUnit;
  for (int pass = 1;; ++pass) {
    load_time(step, depth);
    find_slope();
    if (pass == kOrder) break;
    const Record divisor = shift(pass * inverse_scale, -depth);
    depth -= kUnit;
    for (int i = 0; i < kEquations; ++i) {
      series[i] += digit(slope[i], depth + 2 * kUnit) / divisor;
      argument[i] = trunc(series[i], depth);
    }
  }
  // With a horizon, so that an exact f cannot run ahead of the pass.
  const Record integrator = trunc(integrator_of(step), step.last);
  for (int i = 0; i < kEquations; ++i) {
    series[i] = trunc(point[i] + integral(integrator, slope[i]), step.last);
  }
}

}  // namespace ode
