// Functions that are bounded by way of their slope: expm1, erf and erfc.
#pragma once

#include "bounded/entire.hpp"

// From 2^8 on, exp(-a^2) underflows in every format.
constexpr int kFlatExponent = 8;

// The argument of a function that has a Taylor series at zero.
inline Bounded finite_argument(Bounded a) {
  a = commit(a, kFinite);
  note_if_small(a.digits);
  return a;
}

// Bounds y = f(a) as its finite digit, within 2 places and |f'(a0)| ea0, and the integral of
// f'(a) D(a).
inline Bounded by_slope(Bounded a, Record y, Bounded slope) {
  Bounded first{digit(y, 0)};
  first.bounds = scale(one_rounding(first.digits), 2);
  if (!has_terms(first.bounds)) first.bounds = kTiny;    // it has underflowed,
  if (!has_terms(digit(a.digits, 0))) first.bounds = 0;  // unless the argument is zero too
  first.bounds = times(known_digit(a.bounds, kFinite), digit(slope.digits, 0)) + first.bounds;
  return adopt(unweight(weight(a) * slope) + first, y);
}

inline Bounded expm1(Bounded a) {
  if (horizon(a.digits) >= kFinite) fail_for_unknown_exponent();
  a = finite_argument(a);
  const Record y = expm1(a.digits);
  if (cmp(y, 0) < 0) note_if_large(scale(a.digits, -1));
  return by_slope(a, y, exp(a));
}

// The slope of erf: 2/sqrt(pi) exp(-a^2).
inline Bounded bell(Bounded a) {
  const Record finite = digit(a.digits, 0);
  // It underflows all the same, and no square overflows.
  if (expo(finite) >= kFlatExponent) a = {(1 << kFlatExponent) + (a.digits - finite)};
  return exp(a * -a) *
         Bounded{exactly("2/sqrt(pi)"), exactly("abs(2/sqrt(pi) - rounded(2/sqrt(pi)))")};
}

// Far from zero, erf hides how far it is from 1 or -1. That is about exp(-x^2).
inline void note_if_level(Record x) {
  const Record finite = digit(x, 0);
  note_if_large(expo(finite) >= kFlatExponent ? finite : scale(finite * finite, -1));
}

inline Bounded erf(Bounded a) {
  a = finite_argument(a);
  const Record y = erf(a.digits);
  note_if_level(a.digits);
  return by_slope(a, y, bell(a));
}

inline Bounded erfc(Bounded a) {
  a = finite_argument(a);
  const Record y = erfc(a.digits);
  if (cmp(y, 1) == 1) note_if_level(a.digits);
  return by_slope(a, y, -bell(a));
}
