// Evenly spaced times.
#pragma once

#include "ode/step.hpp"

namespace ode {

/// A time this near to the end is the end.
extern "C" {
inline Record ode_slack;
}

/// Point n is (first + n * spacing) / divisor. These are whole numbers where the start and the
/// spacing are short decimals, so that three steps of 0.1 end at 0.3 and no error builds up.
struct Grid {
  Record first;
  Record spacing;
  Record divisor;
};

inline void orient_run() {
  if (ode_to < ode_from) direction = -1;
  ode_slack = scale(larger(mag(ode_from), mag(ode_to)), 2 - kPrecision);
}

/// The whole number nearest to a * b, for a product under 2^(kPrecision - 2).
inline Record whole_product(Record a, Record b) {
  const Record large = 3 * two_to(kPrecision - 2);
  return mac(large, a, b) - large;
}

inline Grid make_grid(Record distance) {
  if (mag(distance) <= ode_slack) {
    refuse_input(
        "the step or the spacing of rows is zero, or too small to tell one time from the next");
  }
  const Record spacing = mag(distance) * direction;
  // Past the second bound, first + n * spacing would no longer be exact.
  for (Record divisor = 1; divisor < 1e10 && ode_slack * divisor < 0.25; divisor *= 10) {
    const Grid grid{whole_product(ode_from, divisor), whole_product(spacing, divisor), divisor};
    if (grid.first / divisor == ode_from && grid.spacing / divisor == spacing) return grid;
  }
  return {ode_from, spacing, 1};
}

/// Point n, or the end of the run if that comes first.
inline Record grid_point(const Grid& grid, long n) {
  const Record time = mac(grid.first, n, grid.spacing) / grid.divisor;
  return beyond(ode_to, time) > ode_slack ? time : ode_to;
}

}  // namespace ode
