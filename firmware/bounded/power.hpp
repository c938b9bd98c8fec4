// Powers and roots of a bounded number.
#pragma once

#include "bounded/logarithm.hpp"
#include "bounded/whole.hpp"

// A whole exponent below 2^10 is taken by repeated squaring.
constexpr int kSquaringBits = 10;
// The first digit of the library's `pow` is within so many roundings.
constexpr long kPowRoundings = 8;

// The first term of a^b inherits |b0| ea0/|a0| of itself, beside its own roundings.
inline Record bound_of_first(Record first, long roundings, Bounded a, Record b0) {
  const Power power = lead(a.digits);
  const Record inherited = mag(known_digit(a.bounds, power) / digit(a.digits, power) * b0);
  const Record bound = times(inherited + scale(Record(roundings), -kPrecision), first);
  if (has_terms(first)) return bound;
  note(kUnderflow);
  return kTiny;
}

// a^b as its first term times exp(w), where w is b ln |a| without its finite digit, and a is
// shifted to be finite. If b is infinite, then a0 is 1 or -1, and all of b ln |a| counts.
inline Bounded by_logarithm(Bounded a, Bounded b, Bounded first) {
  const Power power = -lead(a.digits);
  a = {shift(a.digits, power), shift(a.bounds, power)};
  if (a.digits <= 0) a.digits = -a.digits;
  const Bounded logarithm = log(a);
  const bool is_finite = lead(b.digits) <= kFinite;
  if (is_finite) {  // the exponent's bound moves the first term by |ln a0| eb0
    const Record size = mag(known_digit(logarithm.digits, kFinite));
    first.bounds = times(size * known_digit(b.bounds, kFinite), first.digits) + first.bounds;
  }
  Bounded w = logarithm * b;
  if (is_finite) w = {w.digits - digit(w.digits, 0), w.bounds - known_digit(w.bounds, kFinite)};
  return exp(w) * first;
}

// a^b by f, whose first digit is within so many roundings.
[[gnu::always_inline]] inline Bounded real_power(Bare f, long roundings, Bounded a, Bounded b) {
  a = commit(a);
  set_inexact(false);
  const Record y = apply(f, a.digits, b.digits);
  if (!has_terms(a.digits) || !(inexact() || has_terms(a.bounds) || has_terms(b.bounds)))
    return {y};
  Bounded first{cmp(y, 0)};
  if (lead(b.digits) <= kFinite) {
    note_if_small(b.digits);
    const Record b0 = digit(b.digits, 0);
    set_inexact(false);
    first.digits = apply(f, head(a.digits), b0);
    first.bounds = bound_of_first(first.digits, inexact() ? roundings : 0, a, b0);
  }
  return adopt(by_logarithm(a, b, first), y);
}

// b is exact and half an odd number. The first digit is a root and |b| products.
inline Bounded pow_half(Bounded a, Bounded b) {
  return real_power(Bare::pow_half, fix(mag(b.digits)) + 2, a, b);
}

inline Bounded sqrt(Bounded a) { return pow_half(a, {0.5}); }

// Bounded by repeated squaring.
inline Bounded whole_power(Bounded a, long n) {
  if (n < 0) a = commit(a);
  const Record y = pow(a.digits, n);
  if (n < 0) a = Bounded{1} / a;
  Bounded product{1};
  for (n = abs(n);; a = a * a) {
    if ((n & 1) != 0) product = product * a;
    n >>= 1;
    if (n == 0) return adopt(product, y);
  }
}

// Whether it is an exact whole number that suits repeated squaring.
inline bool is_small_and_whole(Bounded b) {
  return !has_terms(b.bounds) && expo(b.digits) < kSquaringBits &&
         cmp(b.digits, fix(b.digits)) == 0;
}

// Residue must not decide whether a negative or infinite base has a whole exponent, nor whether the
// base of an infinite exponent is 1.
inline Bounded pow(Bounded a, Bounded b) {
  if (lead(b.digits) > kFinite) {
    // A lost part may be all that parts the base from 1.
    if (is_noted(kSwallowed) && has_terms(known_digit(a.bounds, kFinite))) {
      fail_as(
          "this number to an infinite power lies beyond every finite power of G, so no record can "
          "hold it",
          Failure::unheld);
    }
    a = snap(a);
  } else {
    b = commit(b, kFinite);
    const bool is_scaled = lead(a.digits) != kFinite;
    // What the exponent's horizon hides would bring in log G.
    if (is_scaled && horizon(b.digits) != kExact && has_terms(a.digits)) {
      fail_as(
          "an infinite or infinitesimal number to a power with an infinitesimal part needs log(G), "
          "which no record can hold",
          Failure::unheld);
    }
    // An exponent is taken for the grosspower that lies within its rounding.
    if (is_scaled && has_terms(b.bounds) && is_noted(kAbsorbed | kSwallowed)) note(kAssumed);
    if (is_scaled || cmp(a.digits, 0) <= 0) b = snap(b);
    if (is_small_and_whole(b)) return whole_power(a, fix(b.digits));
  }
  return real_power(Bare::pow, kPowRoundings, a, b);
}
