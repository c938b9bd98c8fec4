// The series at a point where the quick schemes stop: f is 0/0 there, a root or a division costs
// orders, or a switch stands exactly at zero.
//
// The iterate is taken as an exact guess, f works 16 orders deeper than is needed, and Picard
// passes go on until the guess reproduces itself. Only terms above every horizon that f returned
// are kept, so the order may come out lower than kOrder.
#pragma once

#include "ode/levels.hpp"
#include "ode/series/picard.hpp"

namespace ode {

constexpr Power kWorkingDepth = -(kOrder + 1 + 16) * kUnit;
constexpr int kPlainPasses = kOrder + 4;
constexpr int kPolePasses = 4;
constexpr int kPassesToShrink = 32;  // damped passes in which the change must shrink

struct Pass {
  int number = 0;
  Power known = Power(0);  // the highest horizon of any series
  Record change;           // order by order, relative to each series' size
  bool has_pole = false;
};

[[noreturn]] inline void fail_to_settle() { fail("the solution has no Taylor series here"); }

/// A slope without its infinite terms. While the guess lacks its first terms, f can have a pole
/// that the solution's f has not, as in Bessel's equation. Such a pass counts as a change, unless
/// the pole is only rounding residue beside the variable y.
inline Record without_pole(Pass& pass, Record rate, Record y, Record integrator) {
  digit(rate, 0);  // traps if not even the finite part is known
  const Record pole = exact(trunc(rate, 0));
  if (mag(integrator * pole) > scale(mag(y), 6 - kPrecision)) {
    if (pass.number >= kPolePasses) fail_to_settle();
    pass.has_pole = true;
  }
  return rate - pole;
}

/// Traps at a pole or a fractional power.
inline void add_change(Pass& pass, Record next, Record change) {
  const Record size = eval(trunc(mag(next), pass.known), 1);
  const Record sizes = trunc(mag(change), pass.known);
  const Record amount = eval(sizes, 1);
  if (amount != 0) pass.change += sizes / (size + amount);
}

inline void improve_guess(Pass& pass, int i, Record integrator) {
  const Record y = point_at(i);
  const Record guess = series_at(i);
  Record rate = slope_at(i);
  if (lead(rate) > Power(0)) rate = without_pole(pass, rate, y, integrator);
  const Record known = trunc(y + integral(integrator, rate), kWorkingDepth);
  pass.known = max(pass.known, horizon(known));
  const Record next = exact(known);
  const Record change = next - guess;
  add_change(pass, next, change);
  // A term like y/t feeds an order back into itself, and only a damped iteration settles it.
  set_series(i, pass.number < kPlainPasses ? next : exact(guess + change / 4));
}

/// Returns the horizon down to which the series have settled.
inline Power settle_guess(const Step& step) {
  Record last_change = G;
  for (int number = 1;; ++number) {
    load_polynomials(kWorkingDepth);
    load_time(step, kWorkingDepth);
    clear_switches();
    find_slope();
    Pass pass{.number = number, .known = step.last, .change = 0};
    for (int i = 0; i < kEquations; ++i) improve_guess(pass, i, integrator_of(step));
    if (pass.has_pole) continue;
    const Record change = eval(trunc(pass.change, pass.known), 1);
    if (change == 0) return pass.known;
    if (number < kPlainPasses) continue;
    if (change < scale(Record(4 * kEquations), kEpsilon)) return pass.known;
    if ((number & (kPassesToShrink - 1)) != 0) continue;
    if (change >= last_change || number >= kMostSingularPasses) fail_to_settle();
    last_change = change;
  }
}

/// The first guess is a constant. The second moves off the point, for a 0/0 in the states
/// themselves; each equation at its own rate, in case it is a difference of two that vanishes.
inline void iterate_at_singular_point(Step& step) {
  model_flat = Power(0);
  Record offset = 0;
  for (int i = 0; i < kEquations; ++i) {
    if (step.source == kFromBeside) offset += integrator_of(step);
    set_series(i, point_at(i) - offset);
  }
  for (const Power known = settle_guess(step); step.last < known;) {
    step.last += kUnit;
    if (--step.order < 2) fail_to_settle();
  }
  for (int i = 0; i < kEquations; ++i) set_series(i, trunc(series_at(i), step.last));
}

}  // namespace ode
