// Signs, comparisons and truth values of bounded numbers. Residue decides none of them.
#pragma once

#include "bounded/arithmetic.hpp"

// A relation is the sum of the outcomes for which it holds.
constexpr int kLess = 1;
constexpr int kEqual = 2;
constexpr int kGreater = 4;

// Whether a bare horizon has the sign 0. Otherwise its sign traps.
inline bool horizon_is_flat = false;

// A number with the sign of a - b. If that is undecided, it is the horizon of the difference.
inline Bounded contrast(Bounded a, Bounded b) {
  const int side = cmp(a.digits, 0);
  if (side == 0 || side + cmp(b.digits, 0) != 0) return commit(a - b);
  commit(a);  // opposite signs decide, and the difference might overflow
  return commit(-b);
}

// -1, 0 or 1, or the horizon of the difference.
inline Bounded order(Bounded a, Bounded b) {
  const Bounded difference = contrast(a, b);
  const int side = cmp(difference.digits, 0);
  if (side == kUndecided) return difference;
  return {side};
}

// -1, 0 or 1, as a is below, equal to or above b.
inline int decide(Bounded a, Bounded b) {
  const Record difference = contrast(a, b).digits;
  const int side = cmp(difference, 0);
  if (side != kUndecided) return side;
  if (!horizon_is_flat) head(difference);  // traps
  return 0;
}

// 1 if the relation holds, otherwise 0.
inline Bounded relation(Bounded a, Bounded b, int outcomes) {
  return {(outcomes >> (decide(a, b) + 1)) & 1};
}

inline Bounded sign(Bounded a) { return {decide(a, {})}; }
inline Bounded heav(Bounded a) { return relation(a, {}, kEqual + kGreater); }
inline Bounded logical_not(Bounded a) { return relation(a, {}, kEqual); }

// How many of the two are not zero.
inline int count_true(Bounded a, Bounded b) {
  const int first = decide(a, {}) & 1;
  return first + (decide(b, {}) & 1);
}

inline Bounded logical_and(Bounded a, Bounded b) { return {count_true(a, b) == 2 ? 1 : 0}; }
inline Bounded logical_or(Bounded a, Bounded b) { return {count_true(a, b) != 0 ? 1 : 0}; }

// A bare horizon bounds both signs alike, so it stays as it is.
inline Bounded abs(Bounded a) {
  a = commit(a);
  if (cmp(a.digits, 0) < 0) a.digits = -a.digits;
  return a;
}

// b if a lies on this side of it, otherwise a. If that is undecided they agree down to a horizon,
// and so does the result.
inline Bounded choose(Bounded a, Bounded b, int side) {
  const Record difference = contrast(a, b).digits;
  const int found = cmp(difference, 0);
  if (found == side) return b;
  if (found != kUndecided) return a;
  return settle({trunc(a.digits, horizon(difference)), a.bounds});
}

inline Bounded min(Bounded a, Bounded b) { return choose(a, b, 1); }
inline Bounded max(Bounded a, Bounded b) { return choose(a, b, -1); }

inline Bounded big_o(Bounded a) { return {big_o(commit(a).digits)}; }
