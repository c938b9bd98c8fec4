// Keeps a step from passing a pole or a branch point of a term that is too faint to show in f.
//
// Each quotient, root and logarithm has two watches: what can vanish in it, and its own value.
// Where the first comes near zero, the series of the second must converge over the step. That of
// sin(t)/t does, so such a point is passed at no cost.
#pragma once

#include "ode/series/measure.hpp"

namespace ode {

constexpr int kPoles = (kWatches - kPulses) / 2;
/// The pairs come by kind, and these are the first watches of all kinds but the first, which is the
/// argument of an exponential. A root stands for a logarithm too, and an arc is asin or acos.
constexpr int kFirstQuotient = 0;
constexpr int kFirstRoot = 0;
constexpr int kFirstArc = 0;

/// log2 of the most that the last two terms of a value may be, beside so many others. A step
/// then goes about a third of the way to a pole.
constexpr long converged(long terms) { return -terms - (terms >> 1); }

/// The larger exponent of the two digits above this power.
inline long last_digits(Record p, Power depth) {
  return max(expo(digit(exact(p), depth + kUnit)), expo(digit(exact(p), depth + 2 * kUnit)));
}

/// Whether the last terms of a value show in any slope, though perhaps scaled down. They do not if
/// its pole is switched off, or cancels as in 1/sin(x) - 1/x. An implicit step has them in `slope`.
inline bool reaches_slopes(const Step& step, Record value) {
  const Power depth = horizon(value);
  const long least = last_digits(value, depth) + bits(2, 3);
  for (int i = 0; i < kEquations; ++i) {
    if (last_digits(series_at(i), depth - kUnit) - step.exponent >= least) return true;
    if (!is_resumed() && last_digits(slope_at(i), depth) >= least) return true;
  }
  return false;
}

/// The largest that the argument of each root has been seen at. Its rounding goes by that.
inline Record argument_peaks[(kWatches - kFirstRoot) / 2];

/// Whether the distance p of a root's argument from the edge of its domain is positive at 0 and at
/// u, and clearly negative in between.
inline bool dips_below_zero(int watch, Record p, Record u) {
  const Record start = digit(p, 0);
  Record& peak = argument_peaks[(watch - kFirstRoot) >> 1];
  peak = larger(peak, start);
  if (start <= 0 || eval(mag(p) - p, u) < 2 * start || eval(p, u) <= 0) return false;
  const Record rate = -weight(p);
  const Record last_terms = mag(p - exact(trunc(p, min(2 - kOrder, -3))));
  const Record part = u / 8;
  Record before = digit(p, -1);
  for (int k = 1; k <= 8; ++k) {
    Record x = part * k;
    const bool was_falling = before <= 0;
    before = eval(rate, x);
    if (!was_falling || before <= 0) continue;
    for (long n = -1; n >= kHalfDigit; --n) x -= cmp(eval(rate, x), 0) * scale(part, n);
    const Record blur = scale(peak + eval(mag(p), x), kEpsilon + 5) + eval(last_terms, x);
    if (eval(p, x) < -blur) return true;
  }
  return false;
}

/// Whether a step of u may pass a singular point of this pair of watches. A gap in a root's domain
/// can be too narrow for the root's own series to show. An exponential hides a pole from one side.
inline bool passes_pole(const Step& step, int watch, Record u) {
  const Record w = exact(model_watches[watch]);
  if (kFirstArc < kWatches && watch >= kFirstArc) {
    return dips_below_zero(watch, 1 - w, u) || dips_below_zero(watch, 1 + w, u);
  }
  if (2 * eval(mag(w), u) <= 3 * mag(digit(w, 0))) return false;
  if (kFirstRoot < kWatches && watch >= kFirstRoot && dips_below_zero(watch, w, u)) return true;
  const Record value = mag(model_watches[watch + 1]);
  if (horizon(value) == kExact || horizon(value) > -3 * kUnit) return false;
  const Record first = exact(trunc(value, horizon(value) + 2 * kUnit));
  return first != 0 &&
         ((kFirstQuotient > kPulses && watch < kFirstQuotient) || reaches_slopes(step, value)) &&
         eval(exact(value) - first, u) > scale(eval(first, u), converged(count(first)));
}

/// In series memory, whether the first terms of a root's argument lead nowhere near zero.
inline bool edge_is_far(int watch, Record u) {
  set_degree(0);
  const Record start = mag(sdigit(kWatchSeries[watch]));
  set_degree(1);
  const Record rate = mag(sdigit(kWatchSeries[watch]));
  set_degree(2);
  const Record change = mac(rate, mag(sdigit(kWatchSeries[watch])), u) * u;
  return 2 * change <= (watch >= kFirstArc ? 1 - start : start);
}

/// In series memory, the exponents of three digits show that most values converge.
inline bool poles_are_far(Record u) {
  if (kOrder < 3) return true;
  for (int watch = kFirstRoot; watch < kWatches; watch += 2) {
    if (!edge_is_far(watch, u)) return false;
  }
  const Record square = u * u;
  const long reach = expo(square * square) + 1;  // four times log2 u
  for (int watch = kPulses + 1; watch < kWatches; watch += 2) {
    set_degree(0);
    const long most = expo(sdigit(kWatchSeries[watch])) + converged(kOrder - 2) - 1;
    set_degree(kOrder - 2);
    if (expo(sdigit(kWatchSeries[watch])) + ((kOrder - 2) * reach >> 2) > most) return false;
    set_degree(kOrder - 1);
    if (expo(sdigit(kWatchSeries[watch])) + ((kOrder - 1) * reach >> 2) > most) return false;
  }
  return true;
}

/// The value whose pole the last step has closed in on, or 0.
inline int pole_ahead = 0;
inline long pole_step = 0;
/// The steps without a series that it may take to get over a pole.
constexpr long kPoleMemory = 32;

/// Whether a step of u is as short as they get beside a pole.
inline bool is_tiny(const Step& step, Record u) {
  return expo(u) + step.exponent < expo(mag(ode_time) + mag(ode_to)) + kHalfDigit;
}

enum class Shape : int { unclear, rising, falling, round };

/// Whether this watch changes over a step of u like a pole that has no integral. For the power -n,
/// the first three terms have c a/b^2 = (n + 1)/2n.
inline Shape shape_of(const Step& step, int watch, Record u) {
  try {
    const Record value = model_watches[watch];
    require_polynomial(value);
    const Record rate = digit(value, -1) / digit(value, 0);
    const Record bend = digit(value, -2) / digit(value, -1) / rate;
    if (bend < 0.51 || bend > 1.06) return Shape::round;
    if (mag(rate) * u < 1.0e-3 || !reaches_slopes(step, value)) return Shape::unclear;
    return rate > 0 ? Shape::rising : Shape::falling;
  } catch (...) {
    return Shape::unclear;
  }
}

/// Whether the run's end and the pole that this watch rises to are both within rounding from here.
inline bool ends_on_pole(const Step& step, int watch) {
  const Record value = model_watches[watch];
  const Record distance = mag(digit(value, 0) / digit(value, -1) * step.scale);
  return expo(larger(distance, mag(ode_to - ode_time))) <= least_step() + 2;
}

/// Rounding ends the approach to a pole, and a step then jumps over it. A peak that is only narrow
/// has a round top between its two sides.
inline void refuse_passed_poles(const Step& step, Record u) {
  if (ode_steps > pole_step + kPoleMemory || (is_cut(step) && !is_switch(step.cut))) pole_ahead = 0;
  pole_step = ode_steps;
  for (int watch = kPulses + 1; watch < kWatches; watch += 2) {
    const Shape shape = shape_of(step, watch, u);
    if (shape == Shape::rising) pole_ahead = watch;
    if (watch != pole_ahead) continue;
    if (shape == Shape::round) pole_ahead = 0;
    if (shape != Shape::falling && (shape != Shape::rising || !ends_on_pole(step, watch))) continue;
    give_up("a term of the equations has a pole here, which the solution cannot pass");
  }
}

}  // namespace ode
