// exp, sin, cos, sinh and cosh of a bounded number, and their quotients.
#pragma once

#include "bounded/arithmetic.hpp"

// From math/, which leaves them behind the argument's register.
struct Hyperbolic {
  Record unused;
  Record sinh;
  Record cosh;
};
extern "C" Hyperbolic sinh_cosh(Record x, long memo);

// The roundings of y = f(a0 + d), whose finite digit is within `ulps` places. They are in
// proportion to the series that its recurrence would give if nothing cancelled:
// |f(a0)| cosh |d| + |f'(a0)| sinh |d|.
inline Record own_roundings(Record a, Record y, Record slope, long ulps) {
  const Record d = mag(a - digit(a, 0));
  const Hyperbolic growth = sinh_cosh(d, kNoMemo);
  const Record y0 = digit(y, 0);
  const Record slope0 = digit(slope, 0);
  Record each = 0;
  if (has_terms(y0) || has_terms(slope0)) {
    each = times(one_rounding(y0), growth.cosh);
    each = times(one_rounding(slope0), growth.sinh) + each;
  } else {  // only an exponential that underflows leaves both zero
    note(kUnderflow);
    each = times(growth.sinh + growth.cosh, kTiny);
  }
  each = staircase(each, 2 * ulps, 2);
  return each + times(one_rounding(slope), d);  // which covers terms that underflow
}

// y = f(a) inherits |f'| ea + |f| ea^2, whose second part counts where the slope is zero.
inline Bounded inherit(Bounded y, Record slope, Record bounds) {
  y.bounds += times(bounds, slope);
  const Record finite = known_digit(bounds, kFinite);
  if (expo(finite) >= -kPrecision) {  // or else the square is far below one rounding
    if (expo(finite) >= -3 && has_terms(y.digits)) refuse();
    y.bounds += times(times(bounds, finite), y.digits);
  }
  return settle(y);
}

// Near a crest, sin and cos hide how far they are from 1. On it, the slope is only residue.
inline void note_if_flat(Record slope, Record bounds) {
  if (mag(digit(slope, 0)) > scale(known_digit(bounds, kFinite), 1)) note_if_small(slope);
}

// f(a), where `derivative` is f' but for the sign.
[[gnu::always_inline]] inline Bounded entire(Bare f, Bare derivative, long ulps, Bounded a) {
  a = commit(a, kFinite);
  // Only at zero can a digit be exact. The engine `fast` is slow while it watches for that.
  const bool may_be_exact = !has_terms(known_digit(a.digits, kFinite));
  set_inexact(!may_be_exact);
  Bounded y{apply(f, a.digits)};
  const bool is_rounded = inexact();
  note_if_small(a.digits);
  const Record slope = derivative == f ? y.digits : apply(derivative, a.digits);
  if (f == Bare::sin || f == Bare::cos) note_if_flat(slope, a.bounds);
  if (is_rounded) y.bounds = own_roundings(a.digits, y.digits, slope, ulps);
  if (may_be_exact) y.bounds = spare_exact(y.bounds, f, a.digits);
  return inherit(y, slope, a.bounds);
}

inline void fail_for_unknown_exponent() {
  fail_as(
      "the exponent is known only down to a horizon at or above its finite part, so not even the "
      "size of the power is known",
      Failure::undecided);
}

inline Bounded exp(Bounded a) {
  if (horizon(a.digits) >= kFinite) fail_for_unknown_exponent();
  return entire(Bare::exp, Bare::exp, 2, a);
}

inline Bounded sin(Bounded a) { return entire(Bare::sin, Bare::cos, 2, a); }
inline Bounded cos(Bounded a) { return entire(Bare::cos, Bare::sin, 2, a); }

// A quotient, so that a cosine that is only residue makes a pole.
inline Bounded tan(Bounded a) {
  const Bounded divisor = cos(a);
  return sin(a) / divisor;
}

// Far from zero, sinh and cosh hide their lesser exponential, and expm1 hides its only one.
inline void note_if_large(Record x) {
  if (lead(x) != kFinite || expo(x) < 4) return;
  note(kAbsorbed);
  if (mag(head(x)) > (kPrecision - kLastBits) / 3) note(kSwallowed);
}

inline Bounded sinh(Bounded a) {
  note_if_large(a.digits);
  return entire(Bare::sinh, Bare::cosh, 4, a);
}

inline Bounded cosh(Bounded a) {
  note_if_large(a.digits);
  return entire(Bare::cosh, Bare::sinh, 4, a);
}

// Bounded as sinh/cosh below 1, and from there on as 1 - 2e/(1 + e) with e = exp(-2|a|).
inline Bounded tanh(Bounded a) {
  const Record y = tanh(a.digits);
  if (expo(digit(a.digits, 0)) < 0) {
    const Bounded divisor = cosh(a);
    return adopt(sinh(a) / divisor, y);
  }
  if (a.digits >= 0) a = -a;
  const Bounded root = exp(a);  // since 2a might overflow
  const Bounded e = root * root;
  const Bounded share = e / (e + Bounded{1});
  Bounded size = Bounded{1} - Bounded{scale(share.digits, 1), scale(share.bounds, 1)};
  if (y <= 0) size = -size;
  return adopt(size, y);
}
