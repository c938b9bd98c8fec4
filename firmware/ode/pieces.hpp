// Writes a step's polynomials, from which evaluate_piece.cpp later finds the solution at any time.
#pragma once

#include "ode/ledger.hpp"
#include "ode/step.hpp"

namespace ode {

/// As in a row, a fine step shows its end throughout, and a ghost is 0.
inline void write_piece(const Step& step) {
  if (step.end == ode_time) return;  // the clock is held, so no time falls in this step
  iout(kPieceMark);
  out(ode_time);
  out(step.scale);
  for (int i = 0; i < kColumns; ++i) {
    Record p = exact(series_at(i));
    if (step.is_fine) p = eval(p, step.length);
    out(is_ghost(i) && mag(point_at(i)) < two_to(kRevived) ? 0 : p);
  }
}

}  // namespace ode
