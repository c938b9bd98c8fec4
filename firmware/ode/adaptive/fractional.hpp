// A step from an integrable pole, such as 1/sqrt(t - 1) has at 1, where much of the area lies
// closer than any other time that a digit can hold.
//
// Picard iteration does not need whole powers: it gives 2 s^(1/2) G^(-1/2) as readily. At the end
// of a step of s itself, every power of u is 1, so the solution there is the sum of the digits.
#pragma once

#include "ode/adaptive/step_size.hpp"
#include "ode/series/picard.hpp"

namespace ode {

constexpr int kFractionalPasses = 8;
constexpr Power kFractionalDepth = -3 * kUnit;
constexpr Entry kLastRise = kFirstScratch;

struct Rise {
  Record total;
  Record remainder;  // the size of the terms in the lower third of what is known
};

inline Rise sum_up(Record terms) {
  const long depth = long(horizon(terms));
  const Power low = Power(depth - (depth >> 2) - (depth >> 3));
  Rise rise{0, 0};
  for (; has_terms(terms); terms = tail(terms)) {
    const Record term = digit(terms, lead(terms));
    rise.total += term;
    if (lead(terms) <= low) rise.remainder += mag(term);
  }
  return rise;
}

/// One pass for one variable. The last leaves its chord in `series`. Returns false if it is no use.
inline bool integrate_fractions(const Step& step, int i, bool is_last) {
  const Record y = point_at(i);
  const Record terms = trunc(integral(integrator_of(step), slope_at(i)), kFractionalDepth);
  if (lead(terms) >= Power(0)) return false;
  set_argument(i, has_terms(terms) ? y + terms : y);
  const Rise rise = sum_up(terms);
  const Record before = recall(kLastRise, i);
  remember(kLastRise, i, rise.total);
  if (!is_last) return true;
  const Record allowed = scale(mag(rise.total) + mag(y), kLenient);
  if (mag(rise.total - before) > allowed || rise.remainder > allowed) return false;
  set_series(i, y + shift(rise.total, -1));
  return true;
}

/// Tries a step of 2^exponent.
inline bool try_fractional_step(Step& step, long exponent) {
  if (step.source != kNoSeries) return false;
  try {
    set_scale(step, exponent);
    if (set_step(step, 1) || step.length != 1) return false;
    load_point();
    model_time = trunc(ode_time + shift(step.scale, -1), kFractionalDepth);
    for (int pass = 1; pass <= kFractionalPasses; ++pass) {
      find_slope();
      for (int i = 0; i < kEquations; ++i) {
        if (!integrate_fractions(step, i, pass == kFractionalPasses)) return false;
      }
    }
  } catch (...) {
    return false;
  }
  return true;
}

}  // namespace ode
