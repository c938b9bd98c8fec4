// What `diff` and `taylor` share: a series in the infinitesimal step, whose digit at G^-j is
// step^j/j! times the j-th derivative.
#pragma once

#include "bounded/compare.hpp"

// The host sets these. The step is a power of two, and negative to look to the left.
constexpr int kOrder = 4;
constexpr long kStep = 1;

constexpr Power kLastPower = -kOrder * kUnit;
inline const Record kInfinitesimalStep = shift(Record(kStep), -kUnit);

// For the subroutines that the host makes of expressions.
extern "C" {
inline Bounded calc_time;
}

inline Bounded calc_require(Bounded x, long least_sign, Message complaint) {
  x = commit(x);
  if (cmp(x.digits, 0) < least_sign) fail_as(complaint, Failure::domain);
  return x;
}

// Cuts it after the order. Traps unless every power that is left is one of 0, -1, -2, ...
inline Bounded require_series(Bounded x) {
  x = commit(x, kFinite);
  x.digits = trunc(x.digits, kLastPower - kHair);
  eval(x.digits, 0);
  return x;
}

// Outputs the derivatives of orders 0 to kOrder, each followed by its bound.
inline void write_derivatives(Bounded series, Record step) {
  Record factor = 1;  // j!/step^j
  Power power = kFinite;
  for (int j = 1;; ++j) {
    out(digit(series.digits, power) * factor);
    out(times(known_digit(series.bounds, power), factor));
    if (j > kOrder) return;
    factor *= j / step;
    power -= kUnit;
  }
}
