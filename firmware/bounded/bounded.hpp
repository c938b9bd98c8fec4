// Bounded numbers, and the removal of residue. docs/numbers.md gives the rules.
#pragma once

#include "bounded/notes.hpp"

using machine::kLength;
using machine::kMaxExponent;
using machine::kMinExponent;
using machine::kPrecision;

// A record, and beside it one that bounds each digit's rounding error, to first order.
struct Bounded {
  Record digits{};
  Record bounds{};
};

// The routine of one operation, from its address. The host makes those that a program needs, and
// puts them first: the compiler allows only for what `extern "C"` functions before a call
// overwrite.
extern "C" Bounded bounded_apply(Bounded a, Bounded b, long routine);

constexpr Power kFinite = Power(0);
// The least step of a power. A horizon so far below a term spares that term and no later one.
constexpr Power kHair = Power(1);
// What `cmp` gives if a horizon leaves it undecided.
constexpr int kUndecided = 2;

// The most that one rounding takes from 1, and the least positive digit.
inline const Record kRoundoff = scale(Record(1), -kPrecision);
inline const Record kTiny = scale(scale(Record(1), kMinExponent), 1 - kPrecision);
// A term this many bits below another has a square that may be hidden by the other's rounding.
constexpr int kFarBits = 3 * kPrecision / 8;
// A function of an argument this many bits below 1 may so hide its fourth power.
constexpr int kSmallBits = kPrecision / 4 - 2;
// A part with fewer bits than this left in a sum is as good as lost.
constexpr int kLastBits = 8;

// The sizes of the known digits.
[[gnu::always_inline]] inline Record sizes(Record x) { return mag(exact(x)); }

// The terms above a power, with no horizon.
[[gnu::always_inline]] inline Record above(Record x, Power power) { return exact(trunc(x, power)); }

// The digit at a power, or zero if that is past the horizon.
[[gnu::always_inline]] inline Record known_digit(Record x, Power power) {
  return digit(exact(x), power);
}

// Whether digits with these binary exponents differ greatly in size.
[[gnu::always_inline]] inline bool are_far(long a, long b) {
  return a + kFarBits < b || b + kFarBits < a;
}

// Notes an argument so near zero that a function's higher terms, or even its square, fall below
// its rounding.
inline void note_if_small(Record x) {
  const Record finite = digit(x, 0);
  if (!has_terms(finite) || expo(finite) >= -kSmallBits) return;
  note(kAbsorbed);
  if (expo(finite) < -(kPrecision - kLastBits) / 2) note(kSwallowed);
}

// Removes residue: each digit that is at most twice its bound, the factor being room for what the
// first order leaves out. Its bound stays. Digits for whose bounds there was no room go too.
inline Bounded settle(Bounded x) {
  const Power end = horizon(x.digits);
  if (end >= horizon(x.bounds)) {
    x.bounds = above(x.bounds, end);
  } else {
    const Record covered = trunc(x.digits, horizon(x.bounds));
    if (count(covered) != count(x.digits)) x = {covered, above(x.bounds, end)};
  }
  if (!has_terms(x.bounds)) return x;
  note(kRounded);
  if (is_noted(kKeepsResidue)) return x;
  for (Record rest = x.digits; has_terms(rest); rest = tail(rest)) {
    const Power power = lead(rest);
    const Record term = head(rest);
    const Record size = mag(term);
    const Record bound = shift(digit(x.bounds, power), power);
    if (bound < size - bound) continue;
    x.digits -= term;
    x.bounds += size;
  }
  return x;
}

// Lowers each bound that is less than so many bits below its digit.
inline Record capped(Bounded x, int bits) {
  const Record cap = scale(sizes(x.digits), -bits);
  const Record room = cap - exact(x.bounds);
  const Record half = scale(room, -1);
  return sizes(cap - exact(half + mag(half)));  // the sum is the room, where that is positive
}

// The bits of a digit that has been through two roundings.
constexpr int kFreshBits = kPrecision - 1;

// Takes the residue above a power for a true zero.
inline Bounded commit(Bounded x, Power power) {
  while (lead(x.bounds) > power && has_terms(x.bounds)) {
    x.bounds = tail(x.bounds);
    note(kAssumed);
  }
  return x;
}

// The same above the first term, as a divisor, a sign, a root and a logarithm must.
inline Bounded commit(Bounded x) { return commit(x, lead(x.digits)); }

// `formula` is another way to compute `digits`, which are off by at most their difference more. So
// a function keeps the library's digits, whatever method the library has.
inline Bounded adopt(Bounded formula, Record digits) {
  return settle({digits, formula.bounds + mag(formula.digits - digits)});
}
