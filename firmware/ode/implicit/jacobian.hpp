// The exact Jacobian, from infinitesimal perturbations.
//
// Each variable moves by G^-p, with a whole power p from k up to 2k that stands for its colour. A
// product of two such moves lies beyond the horizon at -2k, so the digit of a slope at -p is its
// derivative. Variables that never meet in one equation share a colour, and one call of f carries k
// colours.
#pragma once

#include "ode/implicit/matrix.hpp"
#include "ode/slope.hpp"

namespace ode {

constexpr int kColoursAtOnce = min(kColours, kLength / 2);  // k; the records stay dense

/// Colours count from the first of this call.
constexpr bool is_carried(long colour) { return colour >= 0 && colour < kColoursAtOnce; }
inline Power power_of(long colour) { return -(colour + kColoursAtOnce) * kUnit; }

inline void perturb_argument(int first_colour) {
  for (int i = 0; i < kEquations; ++i) {
    const Record y = digit(argument_at(i), 0);
    const long colour = field(ode_rows[i], kRowColour) - first_colour;
    set_argument(i, is_carried(colour)
                        ? trunc(y + shift(Record(1), power_of(colour)), -2L * kColoursAtOnce)
                        : y);
  }
}

inline void read_row(int i, int first_colour) {
  const Record rate = slope_at(i);
  const Record row = ode_rows[i];
  const long end = field(row, kRowEnd);
  for (long k = field(row, kRowStart); k < end; ++k) {
    const Record entry = ode_entries[k];
    const long colour = field(entry, kEntryColour) - first_colour;
    if (!is_carried(colour)) continue;
    const Record derivative = digit(rate, power_of(colour));
    ode_entries[k] = exact(trunc(entry, kEntrySlope)) + shift(derivative, kEntrySlope);
  }
}

/// Sets J at (model_time, argument).
inline void find_jacobian() {
  ++ode_jacobians;
  model_flat = kFlatRoots;
  for (int first_colour = 1; first_colour <= kColours; first_colour += kColoursAtOnce) {
    perturb_argument(first_colour);
    find_slope();
    for (int i = 0; i < kEquations; ++i) read_row(i, first_colour);
  }
  model_flat = kAnyFlat;
}

/// The largest size on the diagonal, and at least 1 over the run's length.
inline Record find_stiffness() {
  Record stiffness = 1 / mag(ode_to - ode_from);
  for (int i = 0; i < kEquations; ++i) {
    stiffness = larger(stiffness, mag(digit(own_entry(i), kEntrySlope)));
  }
  return stiffness;
}

}  // namespace ode
