// The sparse matrices of the implicit step: the Jacobian J, and the factors of lambda - h J for
// each of the method's complex eigenvalues lambda.
//
// One record holds all that belongs to a place, each digit at a power of its own.
#pragma once

#include "ode/adaptive/sums.hpp"
#include "ode/implicit/method.hpp"

namespace ode {

// An entry. The factor of eigenvalue k follows at the powers -2k and -2k - 1, its `lane`.
constexpr Power kEntryColour = 3 * kUnit;  // its column's; 0 where only elimination fills it
constexpr Power kEntryColumn = 2 * kUnit;
constexpr Power kEntrySlope = 1 * kUnit;  // the element of J
// A row.
constexpr Power kRowStart = 0 * kUnit;  // these three count entries
constexpr Power kRowDiagonal = -1 * kUnit;
constexpr Power kRowEnd = -2 * kUnit;
constexpr Power kRowBelow = -3 * kUnit;  // these two are variables, or -1
constexpr Power kRowAbove = -4 * kUnit;
constexpr Power kRowColour = -5 * kUnit;

constexpr Power kFirstLane = Power(0);

inline Record residuals[kEquations];  // the right-hand sides, in the same lanes as the factors
inline Record work[kEquations];       // complex: a row that is being reduced, or a solution

inline long field(Record x, Power power) { return fix(digit(x, power)); }

/// The entry on the diagonal.
inline Record own_entry(long i) { return ode_entries[field(ode_rows[i], kRowDiagonal)]; }

/// Ends a complex product: G^-2 becomes -1.
[[gnu::always_inline]] inline Record folded(Record z) {
  return mac(z, digit(z, -2), -1 - 1 / G / G);
}

/// The step whose factors the entries hold, or 0; and the number of their Jacobian.
inline Record factored_step;
inline long factored_jacobian = 0;

inline void clear_factors() {
  factored_step = 0;
  for (Record& entry : ode_entries) entry = exact(trunc(entry, 0));
}

/// work -= z times the upper part of a row that has been reduced.
inline void subtract_upper(long variable, Record z, Power lane) {
  const Record turned = shift(z, -1);
  const Record row = ode_rows[variable];
  const long end = field(row, kRowEnd);
  for (long k = field(row, kRowDiagonal) + 1; k < end; ++k) {
    const Record entry = ode_entries[k];
    const long column = field(entry, kEntryColumn);
    work[column] =
        mac(mac(work[column], digit(entry, lane), z), digit(entry, lane - kUnit), turned);
  }
}

/// The most by which a pivot so far is smaller than its element of h J.
inline Record cancellation;

/// A conserved sum leaves a pivot of only lambda, which a long step loses in the rounding of h J.
/// Its sign must not then be taken for that of a growing mode.
inline Record above_rounding(Record pivot, Record element) {
  const Record rounding = scale(mag(element) * cancellation, kEpsilon + 2);
  const Record real = digit(pivot, 0);
  if (mag(real) <= rounding) return pivot - real + rounding;
  const Record size = mag(real) + mag(digit(pivot, -1));
  if (mag(element) > cancellation * size) cancellation = mag(element) / size;
  return pivot;
}

/// One row of the factors of lambda - h J. Returns whether its pivot's real part is negative.
inline bool reduce_row(long variable, Record row, Record lambda, Record minus_h, Power lane) {
  const long start = field(row, kRowStart);
  const long diagonal = field(row, kRowDiagonal);
  const long end = field(row, kRowEnd);
  for (long k = start; k < end; ++k) {
    const Record entry = ode_entries[k];
    work[field(entry, kEntryColumn)] = minus_h * digit(entry, kEntrySlope);
  }
  for (long k = start; k < diagonal; ++k) {
    const Record entry = ode_entries[k];
    const long column = field(entry, kEntryColumn);
    const Record lower = folded(work[column]);
    ode_entries[k] = entry + shift(-lower, lane);
    subtract_upper(column, lower, lane);
  }
  Record pivot = folded(work[variable] + lambda);
  if (kSums > 0) pivot = above_rounding(pivot, minus_h * digit(ode_entries[diagonal], kEntrySlope));
  const Record real = digit(pivot, 0);
  const Record conjugate = real + (real - pivot);
  const Record inverse = conjugate / digit(folded(pivot * conjugate), 0);
  ode_entries[diagonal] += shift(inverse, lane);
  const Record minus_inverse = -inverse;
  for (long k = diagonal + 1; k < end; ++k) {
    const Record entry = ode_entries[k];
    const Record upper = folded(work[field(entry, kEntryColumn)]);
    ode_entries[k] = entry + shift(folded(upper * minus_inverse), lane);
  }
  return real < 0;
}

/// Crout's elimination, with the pivots on the diagonal. It leaves -L, the pivots' reciprocals and
/// -U. A poor pivot only slows Newton's iteration down, and that is watched. Returns whether an odd
/// number of pivots have a negative real part.
inline bool factor_system(Record lambda, Record h, Power lane) {
  const Record minus_h = -h;
  bool is_odd = false;
  if (kSums > 0) cancellation = 1;
  for (long variable = kTopRow; variable >= 0;) {
    const Record row = ode_rows[variable];
    if (reduce_row(variable, row, lambda, minus_h, lane)) is_odd = !is_odd;
    variable = field(row, kRowBelow);
  }
  return is_odd;
}

[[noreturn]] inline void reject_for_growth() { fail("the step is too long for a growing mode"); }

/// The first eigenvalue is nearly real. If its determinant is negative, a mode grows so fast that
/// the step would damp it, and this traps. growth.hpp looks for the modes that this does not show.
inline void factor(Record h) {
  ++ode_factorisations;
  clear_factors();
  Power lane = kFirstLane;
  for (const Record& lambda : radau_eigenvalues) {
    if (factor_system(lambda, h, lane) && lane == kFirstLane) reject_for_growth();
    lane -= 2 * kUnit;
  }
  factored_step = h;
  factored_jacobian = ode_jacobians;
}

/// real + i imaginary, plus each of these entries times the solution in its column.
inline Record add_products(Record real, Record imaginary, long first, long end, Power lane) {
  for (long k = first; k < end; ++k) {
    const Record entry = ode_entries[k];
    const Record x = work[field(entry, kEntryColumn)];
    real = mac(real, digit(entry, lane), x);
    imaginary = mac(imaginary, digit(entry, lane - kUnit), x);
  }
  return folded(mac(real, 1 / G, imaginary));
}

/// work = the solution for the eigenvalue and the residuals in this lane.
inline void substitute(Power lane) {
  Record row = 0;
  for (long variable = kTopRow; variable >= 0; variable = field(row, kRowBelow)) {
    row = ode_rows[variable];
    const long diagonal = field(row, kRowDiagonal);
    const Record right = residuals[variable];
    const Record sum = add_products(digit(right, lane), digit(right, lane - kUnit),
                                    field(row, kRowStart), diagonal, lane);
    const Record entry = ode_entries[diagonal];
    work[variable] = folded(mac(digit(entry, lane), digit(entry, lane - kUnit), 1 / G) * sum);
  }
  for (long variable = field(row, kRowAbove); variable >= 0; variable = field(row, kRowAbove)) {
    row = ode_rows[variable];
    work[variable] =
        add_products(work[variable], 0, field(row, kRowDiagonal) + 1, field(row, kRowEnd), lane);
  }
}

inline Record size_of_work(long i) { return eval(mag(work[i]), 1); }

}  // namespace ode
