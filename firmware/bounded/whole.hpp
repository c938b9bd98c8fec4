// The functions of bounded numbers that jump: floor, mod, and the choices of functions.def.
#pragma once

#include "bounded/arithmetic.hpp"

// A bound with a lower binary exponent than this cannot reach two whole numbers.
constexpr int kNarrowExponent = -2;
// From this binary exponent on, a digit cannot be rounded by adding kRounder and taking it away.
constexpr int kWholeExponent = kPrecision - 2;
inline const Record kRounder = scale(Record(3), kWholeExponent);

// Makes the finite digit a whole number, if it differs from one by residue alone.
inline Bounded snap(Bounded a) {
  const Record bound = known_digit(a.bounds, kFinite);
  if (!has_terms(bound) || expo(bound) >= kNarrowExponent || is_noted(kKeepsWhole)) return a;
  const Record finite = digit(a.digits, 0);
  if (expo(finite) >= kWholeExponent) return a;
  const Record whole = finite + kRounder - kRounder;
  if (scale(bound, 1) < mag(finite - whole)) return a;
  note(kAssumed);
  return {a.digits - finite + whole, a.bounds - bound};
}

// Infinite terms keep their bounds. The finite digit is exact, unless its bound spans whole
// numbers.
inline Bounded floor(Bounded a) {
  a = snap(a);
  set_inexact(false);
  Bounded y{floor(a.digits)};
  const bool is_rounded = inexact();
  y.bounds = above(a.bounds, kFinite);
  const Record rest = a.bounds - y.bounds;
  const Record bound = known_digit(rest, kFinite);
  if (is_rounded || expo(bound) >= kNarrowExponent) {
    y.bounds += bound + 1;
    note(kAbsorbed);  // the fraction is lost beside the whole part
  } else {
    commit({a.digits - y.digits, rest});  // on a whole number the infinitesimal terms decide
  }
  return settle(y);
}

// |n| error, where `multiple` is n b.
inline Record times_count(Record error, Record multiple, Record b) {
  return times(error, trunc(multiple, lead(b) - kHair) / b);
}

// Residue may have put a remainder at the wrong end of its range, or just outside.
inline Bounded into_range(Bounded y, Bounded b) {
  if (expo(known_digit(y.bounds, lead(b.digits))) >= expo(b.digits) - 3) refuse();
  const int outside = -cmp(b.digits, 0);
  const Bounded excess = y - b;
  if (cmp(excess.digits, 0) != outside) {
    note(kAssumed);
    return commit(excess);
  }
  y = commit(y);
  if (cmp(y.digits, 0) == outside) return y + b;
  return y;
}

// y = a - n b for a whole n, so it inherits ea + |n| eb.
inline Bounded mod(Bounded a, Bounded b) {
  b = commit(b);
  set_inexact(false);
  Bounded y{mod(a.digits, b.digits)};
  if (inexact()) {
    y.bounds = scale(one_rounding(y.digits), 1);
    const Record own = scale(one_rounding(tail(b.digits)), 2);
    if (has_terms(own)) y.bounds += times_count(own, a.digits - y.digits, b.digits);
  }
  if (!has_terms(a.bounds + b.bounds)) return settle(y);
  y.bounds += a.bounds;
  if (has_terms(b.bounds)) y.bounds += times_count(b.bounds, a.digits - y.digits, b.digits);
  return into_range(settle(y), b);
}

// The choices are exact.
extern "C" {
Record orientation(Record x, long memo);
Record binade(Record x, Record y, long memo);
Record even(Record x, long memo);
}
inline Bounded orientation(Bounded a) { return {orientation(a.digits, kNoMemo)}; }
inline Bounded binade(Bounded a, Bounded b) { return {binade(a.digits, b.digits, kNoMemo)}; }
inline Bounded even(Bounded a) { return {even(a.digits, kNoMemo)}; }
