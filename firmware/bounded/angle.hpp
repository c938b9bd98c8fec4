// The inverse circular functions of bounded numbers. Each is bounded as the angle of a point.
#pragma once

#include "bounded/power.hpp"

// x / (2^exponent G^power). Two steps reach twice as far as one `scale`.
inline Bounded reduce(Bounded x, long exponent, Power power) {
  const long half = -exponent >> 1;
  const long rest = -exponent - half;
  return {scale(scale(shift(x.digits, -power), half), rest),
          scale(scale(shift(x.bounds, -power), half), rest)};
}

// The angle of a point with x0^2 + y0^2 >= 1, given its finite digit. That is within 4 places and
// (|x0| ey0 + |y0| ex0)/(x0^2 + y0^2). The rest is the integral of (x D(y) - y D(x))/(x^2 + y^2).
inline Bounded angle_by_slope(Bounded y, Bounded x, Record finite) {
  const Record own = scale(one_rounding(finite), 3);
  const Record from_x = times(known_digit(x.bounds, kFinite), digit(y.digits, 0));
  const Record from_y = times(known_digit(y.bounds, kFinite), digit(x.digits, 0));
  const Bounded first{finite, from_y + from_x + own};
  const Bounded backwards = weight(x) * y;
  const Bounded turn = weight(y) * x - backwards;
  const Bounded x_squared = x * x;
  return unweight(turn / (y * y + x_squared)) + first;
}

inline Bounded atan2(Bounded y, Bounded x) {
  if (cmp(x.digits, 0) <= 0) y = commit(y);  // its sign chooses the side of the cut
  const Power power = max(lead(y.digits), lead(x.digits));
  y = commit(y, power);
  x = commit(x, power);
  const Record angle = atan2(y.digits, x.digits);
  if (!has_terms(y.digits) && !has_terms(x.digits)) return {angle};
  // One divisor for both keeps the point's direction.
  const long exponent = max(expo(digit(y.digits, power)), expo(digit(x.digits, power)));
  y = reduce(y, exponent, power);
  x = reduce(x, exponent, power);
  note_if_small(x.digits);  // the angle is then all but that of an axis
  note_if_small(y.digits);
  return adopt(angle_by_slope(y, x, digit(angle, 0)), angle);
}

inline Bounded atan(Bounded a) {
  const Record y = atan(a.digits);
  return adopt(atan2(a, Bounded{1}), y);
}

inline void fail_outside_arc() {
  fail_as("asin and acos need a number from -1 to 1", Failure::domain);
}

// sqrt(1 - a^2)
inline Bounded other_leg(Bounded a) {
  Bounded square;
  if (expo(digit(a.digits, 0)) < -1) {
    square = Bounded{1} - a * a;
  } else {  // from 1/2 on one factor is exact, and nothing cancels
    const Bounded difference = Bounded{1} - a;
    square = (Bounded{1} + a) * difference;
  }
  if (square.digits < 0) fail_outside_arc();
  return sqrt(square);
}

// The library's digits serve unless a is 1 or -1 but for residue, of which it would take the root.
[[gnu::always_inline]] inline bool suits_library(Bounded a, Bounded leg) {
  return lead(leg.digits) == kFinite || !has_terms(a.bounds);
}

inline Bounded asin(Bounded a) {
  const Bounded leg = other_leg(a);
  const Bounded angle = atan2(a, leg);
  if (!suits_library(a, leg)) return angle;
  return adopt(angle, asin(a.digits));
}

inline Bounded acos(Bounded a) {
  const Bounded leg = other_leg(a);
  const Bounded angle = atan2(leg, a);
  if (!suits_library(a, leg)) return angle;
  return adopt(angle, acos(a.digits));
}
