// Theorem 1: after k Euler steps of s/G, the digit at G^-j of the j-th forward difference is s^j
// times the j-th derivative. With s < 0 this is Corollary 1.
// Section 4.3: the digit at G^-j of difference j + 1 is that derivative's error.
#pragma once

#include "ode/slope.hpp"

namespace ode {

constexpr bool kKeepsDerivatives = false;  // those digits as they are, beside the coefficients
constexpr bool kErrorControl = false;      // one step more, which gives the errors
constexpr bool kSkewsTime = false;  // a fault: after the first step, f gets the next step's time
constexpr bool kShowsWork = false;  // each y_n and its difference go to the host

constexpr int kEulerSteps = kErrorControl ? kOrder + 1 : kOrder;
using Diagonal = Record[kEulerSteps + 1];

inline Diagonal diagonals[kEquations];  // the last one of each table of differences
inline Record derivative_digits[kEquations];
inline Record error_digits[kEquations];

inline Record term_of(Record x, Power power) { return shift(digit(x, power), power); }

inline void show_work(Record value) {
  if (!kShowsWork) return;
  iout(kWorkMark);
  out(value);
}

/// Enters y_n in a table, and returns the n-th difference of y_0.
inline Record enter(Diagonal& diagonal, int n, Record value) {
  show_work(value);
  int k = 0;
  do {
    const Record before = diagonal[k];
    diagonal[k] = value;
    value -= before;
  } while (++k < n);
  diagonal[n] = value;
  show_work(value);
  return value;
}

inline void load_euler_time(const Step& step, int n) {
  const int ticks = kSkewsTime && n > 0 ? n + 1 : n;
  model_time = trunc(ode_time + ticks * (step.moving_time - ode_time), step.last);
}

/// Finds the series with kEulerSteps calls of f.
inline void take_differences(const Step& step) {
  for (int i = 0; i < kEquations; ++i) {
    argument[i] = trunc(point[i], step.last);
    series[i] = argument[i];
    diagonals[i][0] = argument[i];
  }
  Record factorial = 1;
  Power depth = Power(0);
  for (int n = 1; n <= kEulerSteps; ++n) {
    if (kUsesTime) load_euler_time(step, n - 1);
    find_slope();
    factorial *= n;
    depth -= kUnit;
    const Record h = shift(step.scale, -1);
    for (int i = 0; i < kEquations; ++i) {
      argument[i] += h * slope[i];
      const Record difference = enter(diagonals[i], n, argument[i]);
      if (kErrorControl) error_digits[i] += term_of(difference, depth + kUnit);
      if (kErrorControl && n > kOrder) continue;
      if (kKeepsDerivatives) derivative_digits[i] += term_of(difference, depth);
      series[i] += shift(digit(difference, depth) / factorial, depth);
    }
  }
  if (kSwitches + kWatches == 0 || kKeepsDerivatives) return;
  // So far f has met its switches along the Euler polygon, not along the solution.
  load_series(step);
  find_slope();
}

}  // namespace ode
