// Comparisons of nested values, and what follows from a sign. The first digit has the sign of the
// whole value, so the routines for plain records are given that digit.
#pragma once

#include "nested/arithmetic.hpp"

// -1 or 1, for a value that has a term.
inline int sign_of(Value a) { return cmp(digit_at(a.first), 0); }

// The host's operation on the first digits.
inline Value by_first_digits(Value a, Value b) {
  return value_of(plain_operation(first_digit(a), first_digit(b)));
}

// b if a lies on this side of it, otherwise a. If they agree down to a horizon, so does the result.
inline Value choose(Value a, Value b, int side) {
  const Value difference = copy(a) - copy(b);
  if (!has_terms(digit_at(difference.first))) return a + difference;
  return sign_of(difference) == side ? b : a;
}

// -1, 0 or 1, or the horizon of a - b if they agree down to it.
inline Value order(Value a, Value b) {
  const Value difference = a - b;
  return has_terms(digit_at(difference.first)) ? constant(sign_of(difference)) : difference;
}

inline Value relation(Value a, Value b, int /*outcomes*/) { return by_first_digits(a - b, zero()); }
inline Value logical_and(Value a, Value b) { return by_first_digits(a, b); }
inline Value logical_or(Value a, Value b) { return by_first_digits(a, b); }
inline Value logical_not(Value a) { return by_first_digits(a, a); }
inline Value sign(Value a) { return by_first_digits(a, a); }
inline Value heav(Value a) { return by_first_digits(a, a); }
inline Value abs(Value a) { return sign_of(a) < 0 ? -a : a; }
inline Value min(Value a, Value b) { return choose(a, b, 1); }
inline Value max(Value a, Value b) { return choose(a, b, -1); }

inline Value big_o(Value a) {
  return is_zero(a) ? a : single({{kUnknown}, term(a.first).exponent});
}

// The choices of functions.def are made from the first digits alone, each as an infinitesimal.
inline Bounded sample(Value a) { return {shift(first_digit(a).digits, -kUnit)}; }
inline Value orientation(Value a) { return value_of(orientation(sample(a))); }
inline Value binade(Value a, Value b) { return value_of(binade(sample(a), sample(b))); }
inline Value even(Value a) { return value_of(even(sample(a))); }
