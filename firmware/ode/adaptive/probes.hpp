// The test of check.hpp in series memory, where a polynomial's value is one inner product with the
// powers of u. A probe leaves the states at u, and f's finite digits there.
#pragma once

#include "ode/adaptive/defect.hpp"
#include "ode/series/resume.hpp"

namespace ode {

constexpr int floor_series(int i) { return kFloorSeries + (kFloors > 1 ? i : 0); }

inline void keep_start() {
  set_degree(0);
  for (int i = 0; i < kEquations; ++i) {
    smag(kSizes + i, kStates + i);
    sadd(kFirstValues + i, kStates + i, kZeros);
    sadd(kFirstSlopes + i, kSlopeSeries[i], kZeros);
  }
  for (int i = 0; i < kEquations; ++i) {
    sscale(kLeastSizes + i, kSizes + i, kCollapse);
    sadd(kSizes + i, kSizes + i, floor_series(i));
  }
  for (int i = 0; i < kEquations; ++i) ssub(kLeastSizes + i, kLeastSizes + i, floor_series(i));
}

/// Sets the states to their polynomials' values, and kDefects to those polynomials' slopes.
inline void move_to_probe(Record u) {
  make_powers(u);
  for (int i = 0; i < kEquations; ++i) sinner(kRises + i, kStates + i, kPowers);
  set_degree(kOrder - 1);
  for (int i = 0; i < kEquations; ++i) sinner(kDefects + i, kSlopeSeries[i], kPowers);
  set_degree(0);
  for (int i = 0; i < kEquations; ++i) {
    sadd(kStates + i, kFirstValues + i, kRises + i);
    sadd(kDefects + i, kDefects + i, kFirstSlopes + i);
  }
}

/// Traps unless each defect at u, over what is allowed, is less than the variable's size and rise.
inline void probe_series(const Step& step, Record u, Record time) {
  const Record distance = step.scale * u;
  move_to_probe(u);
  sput(distance, kDistance);
  sput(scale(distance, -kAllowed), kStrictDistance);
  if (kUsesTime) sput(time, kClock);
  ++ode_calls;
  f_digits();
  for (int i = 0; i < kEquations; ++i) {
    ssub(kDefects + i, kDefects + i, kSlopeSeries[i]);
    sscale(kRises + i, kSlopeSeries[i], kDistance);
  }
  for (int i = 0; i < kEquations; ++i) {
    sscale(kDefects + i, kDefects + i, kStrictDistance);
    smag(kRises + i, kRises + i);
  }
  for (int i = 0; i < kEquations; ++i) smag(kDefects + i, kDefects + i);
  for (int i = 0; i < kEquations; ++i) ssub(kDefects + i, kDefects + i, kRises + i);
  for (int i = 0; i < kEquations; ++i) {
    if (sdigit(kDefects + i) >= sdigit(kSizes + i)) reject_step();
  }
}

/// After a probe at the end: whether a variable is far smaller and flatter there than it began.
inline bool any_has_collapsed() {
  for (int i = 0; i < kEquations; ++i) smag(kDefects + i, kStates + i);
  for (int i = 0; i < kEquations; ++i) sadd(kDefects + i, kDefects + i, kRises + i);
  for (int i = 0; i < kEquations; ++i) {
    if (sdigit(kDefects + i) < sdigit(kLeastSizes + i)) return true;
  }
  return false;
}

inline void take_probed_point() {
  set_degree(0);
  for (int i = 0; i < kEquations; ++i) point[i] = sdigit(kStates + i);
}

}  // namespace ode
