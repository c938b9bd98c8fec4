// The four operations on bounded numbers, and D and its inverse. The digits are the instructions'.
#pragma once

#include "bounded/rounding.hpp"

[[gnu::always_inline]] inline Bounded operator-(Bounded a) { return {-a.digits, a.bounds}; }

// Notes first terms that have one power and far different sizes.
inline void note_if_far(Record x, Record other) {
  if (has_terms(x) && lead(x) == lead(other) && are_far(expo(x), expo(other))) note(kAbsorbed);
}

// Notes a part of a or b that is hardly above the error of their sum. It looks at the first
// rounding, and at those down to the finite digit.
inline void note_if_lost(Record error, Record a, Record b) {
  if (!has_terms(error)) return;
  do {
    const Power power = lead(error);
    const long least = min(expo(digit(a, power)), expo(digit(b, power)));
    if (least < expo(error) + kLastBits) note(kSwallowed);
    error = exact(tail(error));
  } while (lead(error) >= kFinite);
}

// The bounds add, and each digit's own rounding is known exactly.
inline Bounded operator+(Bounded a, Bounded b) {
  set_inexact(false);
  Bounded y{a.digits + b.digits};
  const bool is_rounded = inexact();
  y.bounds = a.bounds + b.bounds;
  if (is_rounded) {
    const Record error = mag(error_of_sum(y.digits, a.digits, b.digits));
    y.bounds += error;
    note_if_lost(error, a.digits, b.digits);
  }
  note_if_far(a.digits, b.digits);
  y = settle(y);
  note_if_far(y.digits, b.digits);  // a sum far below its terms shows a small part in one of them
  return y;
}

[[gnu::always_inline]] inline Bounded operator-(Bounded a, Bounded b) { return a + -b; }

// The bound is |a| eb + ea |b| + ea eb, and for the k-th term k roundings of |a| |b|.
inline Bounded operator*(Bounded a, Bounded b) {
  set_inexact(false);
  Bounded y{a.digits * b.digits};
  const Power end = horizon(y.digits);
  if (inexact()) {
    const Record own = staircase(times(one_rounding(a.digits), b.digits, end), 1, 1);
    y.bounds = spare_exact(own, Bare::product, a.digits, b.digits, -lead(b.digits));
  }
  y.bounds += times(b.bounds, sizes(a.digits) + a.bounds, end);
  y.bounds += times(a.bounds, b.digits, end);
  return settle(y);
}

// |1/b| error, for a quotient with the horizon `end`. The sizes are those of the true series of
// 1/b, which keeps it tight.
inline Record spread(Record error, Record b, Power end) {
  const Record first = head(b);
  Record tiny = shift(pattern(error, kTiny), -lead(b));
  error = error / mag(first) + tiny;
  if (end == kExact) {  // a quotient that ends has bounds as far as its remainder
    for (; has_terms(tiny); tiny = tail(tiny)) end = lead(tiny) - kHair;
  }
  const Record inverse = trunc(first, end - lead(error) + lead(b)) / b;  // scaled to start with 1
  error = times(error, inverse, end);
  return end < horizon(error) ? error : above(error, end);
}

// With y = a/b, an error d in a - y b moves y by d/b. So the bound is |1/b| (ea + |y| eb + the
// remainder's roundings).
inline Bounded operator/(Bounded a, Bounded b) {
  b = commit(b);
  set_inexact(false);
  const Record y = a.digits / b.digits;
  Record error = 0;
  if (inexact()) {
    const Record of_products = times(one_rounding(y), tail(b.digits));
    const Record own = staircase(one_rounding(a.digits) + of_products, 1, 1);
    error = spare_exact(own, Bare::quotient, a.digits, b.digits);
  }
  error = error + times(b.bounds, y) + a.bounds;
  if (has_terms(error)) error = spread(error, b.digits, horizon(y));
  return settle({y, error});
}

// f scales each digit by a factor, which is itself rounded.
[[gnu::always_inline]] inline Bounded termwise(Bare f, Bounded a) {
  set_inexact(false);
  Bounded y{apply(f, a.digits)};
  if (inexact()) y.bounds = spare_exact(scale(one_rounding(y.digits), 1), f, a.digits);
  return settle({y.digits, y.bounds + mag(apply(f, a.bounds))});
}

// The D of math/, which multiplies each digit by its power; and its inverse.
inline Bounded weight(Bounded a) { return termwise(Bare::weight, a); }
inline Bounded unweight(Bounded a) { return termwise(Bare::unweight, a); }
