// The bounds of an operation's own roundings.
#pragma once

#include "bounded/bounded.hpp"

// x^(halves/2), from math/. As in each routine there, a memo of -1 is none.
extern "C" Record pow_half(Record x, long memo, long halves);
constexpr long kNoMemo = -1;

// The least binary exponent among the digits.
[[gnu::always_inline]] inline long least_exponent(Record x) {
  long least = 4L * kMaxExponent;
  for (; has_terms(x); x = tail(x)) {
    const long exponent = expo(x);
    if (exponent < least) least = exponent;
  }
  return least;
}

// `value` at each power where x has a term.
inline Record pattern(Record x, Record value) {
  Record result = 0;
  for (; has_terms(x); x = tail(x)) result += shift(value, lead(x));
  return result;
}

// bounds * |x|. Where a digit might underflow, the least positive digit is added, so that a bound
// never vanishes.
inline Record times(Record bounds, Record x) {
  x = sizes(x);
  if (least_exponent(bounds) + least_exponent(x) >= kMinExponent) return bounds * x;
  note(kUnderflow);
  const Record tiny = pattern(bounds, kTiny);
  const Record ones = pattern(x, 1);
  return mac(bounds * x, tiny, ones);
}

// The same down to a result's horizon. What lies beyond is of no use, and might overflow.
inline Record times(Record bounds, Record x, Power end) {
  if (end != kExact && has_terms(bounds) && has_terms(x)) bounds = trunc(bounds, end - lead(x));
  return times(bounds, x);
}

// The most that one rounding takes from each digit.
[[gnu::always_inline]] inline Record one_rounding(Record x) { return times(kRoundoff, x); }

// Multiplies the digits by first, first + step, ...: each term of a product or a series has been
// through more roundings than the one before.
inline Record staircase(Record bounds, long first, long step) {
  Record result = trunc(Record(0), horizon(bounds));
  for (; has_terms(bounds); bounds = tail(bounds)) {
    result = mac(result, first, head(bounds));
    first += step;
  }
  return result;
}

// What rounding took from each digit of `sum`, which is a + b, exactly (Knuth's two-sum).
[[gnu::always_inline]] inline Record error_of_sum(Record sum, Record a, Record b) {
  const Record share = sum - a;
  return (b - share) + (a - (sum - share));
}

// The operations on bare records whose roundings are watched. Each function that takes one is
// inlined, so a program holds only the routines that it uses.
enum class Bare { product, quotient, weight, unweight, exp, sin, cos, sinh, cosh, pow, pow_half };

[[gnu::always_inline]] inline Record apply(Bare f, Record a, Record b = 0) {
  switch (f) {
    case Bare::product: return a * b;
    case Bare::quotient: return a / b;
    case Bare::weight: return weight(a);
    case Bare::unweight: return unweight(a);
    case Bare::exp: return exp(a);
    case Bare::sin: return sin(a);
    case Bare::cos: return cos(a);
    case Bare::sinh: return sinh(a);
    case Bare::cosh: return cosh(a);
    case Bare::pow: return pow(a, b);
    default: return pow_half(a, kNoMemo, fix(scale(b, 1)));
  }
}

// Takes from the bounds of f(a, b) the first terms, as far as f rounds nothing. The flag tells
// that, since nothing rounds below a horizon. The term at the power p needs a down to p + offset.
[[gnu::always_inline]] inline Record spare_exact(Record bounds, Bare f, Record a, Record b = 0,
                                                 Power offset = kFinite) {
  for (; has_terms(bounds); bounds = tail(bounds)) {
    set_inexact(false);
    apply(f, trunc(a, lead(bounds) + offset - kHair), b);
    if (inexact()) break;
  }
  return bounds;
}
