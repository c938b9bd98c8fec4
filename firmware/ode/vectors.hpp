// Small helpers for numbers and polynomials, and the four vectors at any index.
//
// A polynomial in u is a record with G^-1 in the place of u.
#pragma once

#include "ode/constants.hpp"
#include "ode/contract.hpp"

namespace ode {

[[gnu::always_inline]] inline Record larger(Record a, Record b) { return a < b ? b : a; }
[[gnu::always_inline]] inline Record smaller(Record a, Record b) { return b < a ? b : a; }
/// -1, 0 or 1, by the first term.
inline int side_of(Record x) { return cmp(exact(x), 0); }
/// -p'(u)
inline Record minus_derivative(Record p) { return shift(weight(p), 1); }

/// Traps unless every power of p is whole and finite.
inline void require_polynomial(Record p) { eval(p, 0); }

// In registers, an index picks its element by a chain of tests.
constexpr int kChain = kInRegisters ? kEquations - 1 : 0;

inline Record point_at(long i) {
  if (!kInRegisters) return point[i];
  for (int k = 0; k < kChain; ++k) {
    if (i == k) return point[k];
  }
  return point[kChain];
}

inline Record argument_at(long i) {
  if (!kInRegisters) return argument[i];
  for (int k = 0; k < kChain; ++k) {
    if (i == k) return argument[k];
  }
  return argument[kChain];
}

inline Record slope_at(long i) {
  if (!kInRegisters) return slope[i];
  for (int k = 0; k < kChain; ++k) {
    if (i == k) return slope[k];
  }
  return slope[kChain];
}

inline Record series_at(long i) {
  if (!kInRegisters) return series[i];
  for (int k = 0; k < kChain; ++k) {
    if (i == k) return series[k];
  }
  return series[kChain];
}

inline void set_point(long i, Record value) {
  if (!kInRegisters) point[i] = value;
  for (int k = 0; kInRegisters && k < kEquations; ++k) {
    if (i == k) point[k] = value;
  }
}

inline void set_argument(long i, Record value) {
  if (!kInRegisters) argument[i] = value;
  for (int k = 0; kInRegisters && k < kEquations; ++k) {
    if (i == k) argument[k] = value;
  }
}

inline void set_series(long i, Record value) {
  if (!kInRegisters) series[i] = value;
  for (int k = 0; kInRegisters && k < kEquations; ++k) {
    if (i == k) series[k] = value;
  }
}

/// Makes the solution's point f's argument.
inline void load_point() {
  model_time = ode_time;
  for (int i = 0; i < kEquations; ++i) argument[i] = point[i];
}

/// Makes the polynomials' values at u f's states.
inline void load_values(Record u) {
  for (int i = 0; i < kEquations; ++i) argument[i] = eval(series[i], u);
}

/// Makes the polynomials f's states. A constant stays exact, so that abs, sqrt and the like can
/// take it at zero.
inline void load_polynomials(Power depth) {
  for (int i = 0; i < kEquations; ++i) {
    const Record p = series_at(i);
    set_argument(i, p == point_at(i) ? p : trunc(p, depth));
  }
}

}  // namespace ode
