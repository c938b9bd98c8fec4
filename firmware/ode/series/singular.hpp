// Picard iteration on generalised series, whose powers need not be whole. It serves wherever the
// quick schemes stop: f is 0/0, a root or a division costs orders, a switch stands exactly at zero,
// or a pole has an integral.
//
// The iterate is taken as an exact guess, f works deeper than is needed, and the passes go on until
// the guess reproduces itself above every horizon.
#pragma once

#include "ode/levels.hpp"
#include "ode/series/picard.hpp"

namespace ode {

constexpr Power kSpareDepth = 16 * kUnit;
/// Passes that settle no new term, after which the iteration is damped.
constexpr int kIdlePasses = 12;
constexpr int kPassesToShrink = 32;  // damped passes in which the change must shrink

struct Pass {
  Power known;           // the highest horizon of any series
  Power moved = kExact;  // the highest power at which one has changed
  Record change;         // if it is damped: the sum of the changes, each beside its series' size
};

[[noreturn]] inline void fail_to_settle() { fail("the solution has no Taylor series here"); }

/// While the guess lacks its first terms, f can have a pole that the solution's f has not, as in
/// Bessel's equation. It is dropped, and counts as a change unless it is only rounding beside y.
inline Record without_pole(Pass& pass, Record rise, Record y) {
  const Record pole = exact(trunc(rise, Power(-1)));
  if (mag(pole) > scale(mag(y), 6 - kPrecision)) pass.moved = Power(0);
  return rise - pole;
}

inline void improve_guess(const Step& step, Pass& pass, int i, bool is_damped) {
  const Record y = point_at(i);
  const Record guess = series_at(i);
  Record rise = integrator_of(step) * slope_at(i);
  if (lead(rise) >= Power(0)) rise = without_pole(pass, rise, y);
  const Record next = trunc(y + unweight(rise), step.last - kSpareDepth);
  const Record change = trunc(next - guess, step.last);
  if (step.source != kNoSeries) require_polynomial(change);
  pass.known = max(pass.known, horizon(next));
  if (has_terms(change)) pass.moved = max(pass.moved, lead(change));
  // A term like y/t feeds an order back into itself, and only a damped iteration settles it.
  set_series(i, exact(is_damped ? guess + (next - guess) / 4 : next));
  if (!is_damped || !has_terms(change)) return;
  const Record amount = eval(mag(change), 1);
  pass.change += amount / (amount + eval(mag(trunc(next, step.last)), 1));
}

/// The first guess is a constant. The second moves off the point, for a 0/0 in the states
/// themselves; each equation at its own rate, in case it is a difference of two that vanishes.
inline void make_guess(const Step& step) {
  Record offset = 0;
  for (int i = 0; i < kEquations; ++i) {
    if (step.source == kFromBeside) offset += integrator_of(step);
    set_series(i, point_at(i) - offset);
  }
}

/// Finds `series` down to step.last, or to the horizon that this returns. The powers must be whole,
/// unless the step is known to have no Taylor series.
inline Power settle(const Step& step) {
  make_guess(step);
  model_flat = kAnyFlat;
  Power moved = kUnit;
  Record change = G;
  for (int idle = 0;;) {
    load_polynomials(step.last - kSpareDepth);
    load_time(step, step.last - kSpareDepth);
    clear_switches();
    find_slope();
    const bool is_damped = idle > kIdlePasses;
    Pass pass{.known = step.last, .change = 0};
    for (int i = 0; i < kEquations; ++i) improve_guess(step, pass, i, is_damped);
    if (pass.moved == kExact) return pass.known;
    if (is_damped || pass.moved >= moved) ++idle;
    moved = min(moved, pass.moved);
    if (!is_damped) continue;
    if (pass.moved == Power(0)) fail_to_settle();
    if (pass.change < scale(Record(4 * kEquations), kEpsilon)) return pass.known;
    if ((idle & (kPassesToShrink - 1)) != 0) continue;
    if (pass.change >= change || idle >= kMostSingularPasses) fail_to_settle();
    change = pass.change;
  }
}

/// The order comes out lower than kOrder if f loses more than a record has to spare.
inline void iterate_at_singular_point(Step& step) {
  for (const Power known = settle(step); step.last < known;) {
    step.last += kUnit;
    if (--step.order < 2) fail_to_settle();
  }
  for (int i = 0; i < kEquations; ++i) set_series(i, trunc(series_at(i), step.last));
}

}  // namespace ode
