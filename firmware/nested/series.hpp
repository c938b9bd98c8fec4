// A function of a finite nested value, from the routine for plain records. With a = c + s d, where
// d starts with the digit 1, the routine's value at c + s/G holds the Taylor coefficients, and d
// takes the place of 1/G:
//
//   const Expansion at = expand(a);
//   return substitute(exp(at.point), at.step);
#pragma once

#include "nested/arithmetic.hpp"

// The step of a value that a record holds. That record is then the point.
constexpr long kNoStep = -1;

struct Expansion {
  Bounded point;
  Value step;
};

inline Expansion expand(Value a) {
  const Plain plain = as_plain(a);
  if (plain.exists) {
    release(a);
    return {plain.value, {kNoStep}};
  }
  Bounded point = finite_digit(a);
  head(point.digits);  // traps if it is a horizon
  Value step = part(a, kSmallScale);
  release(a);
  const Record s = digit_at(step.first);
  point.digits += shift(s, -kUnit);
  if (!is_horizon(s)) step = step / constant(s);
  return {point, step};
}

// The horizon alone, or zero if there is none. Keeps a.
inline Value horizon_of(Value a) {
  for (long i = a.first; !is_end(i); ++i) {
    if (is_horizon(digit_at(i))) return single(term(i));
  }
  return zero();
}

// The series in 1/G, with the step in its place.
inline Value substitute(Bounded series, Value step) {
  const Value coefficients = value_of(series);
  if (step.first == kNoStep) return coefficients;
  Value sum = zero();
  Value power = constant(1);
  long degree = 0;
  long i = coefficients.first;
  while (!is_end(i) && has_terms(digit_at(power.first))) {
    // The coefficient's exponent is minus its degree.
    const int side = cmp(digit(term(i).exponent.digits, rank_of_log_g()) + degree, 0);
    if (side > 0) {
      fail_as("the function has no Taylor series at the finite part of this nested value",
              Failure::other);
    }
    if (side < 0) {
      power = add_product(horizon_of(sum), power, step);  // as far as the sum is known
      ++degree;
    } else {
      const Value longer = merge(sum.first, power.first, as_factor({term(i++).digit})).sum;
      release(sum);
      sum = longer;
    }
  }
  const bool is_complete = is_end(i);
  release(coefficients);
  release(step);
  if (!is_complete) return sum + power;  // all that is left lies below the horizon
  release(power);
  return without_residue(sum);
}
