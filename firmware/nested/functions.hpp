// Every primitive of host/model/functions.def, under its own name, for nested values. At a finite
// argument each is its Taylor series.
#pragma once

#include "nested/order.hpp"
#include "nested/powers.hpp"

// The host's function, by its series. The plain routine says why it has no value at an infinite
// number.
inline Value analytic(Value a) {
  if (is_infinite(a)) {
    plain_operation({shift(head(digit_at(a.first)), kUnit)}, {});
    fail_as("this function is not known at an infinite nested value", Failure::other);
  }
  const Expansion at = expand(a);
  return substitute(plain_operation(at.point, {}), at.step);
}

// S(w) = 1 - (1/2) w (1 - (3/2) w (1 - ...))
inline Bounded asymptotic_series(Bounded w) {
  Bounded sum{kUnknown};
  for (long k = kLength - 1 + kLength % 2; k > 0; k -= 2) {
    sum = sum * w;
    sum = Bounded{1} - sum * Bounded{scale(Record(k), -1)};
  }
  return sum;
}

// sign a - erf a, for an infinite a: exp(-a^2) S(1/a^2)/(a sqrt(pi)).
inline Value bell_tail(Value a) {
  const Value a_squared = square(copy(a));
  const Expansion at = expand(inverse(copy(a_squared)));
  const Value series = substitute(asymptotic_series(at.point), at.step);
  const Value decay = series * exp(-a_squared);
  const Bounded factor{exactly("1/sqrt(pi)"), exactly("abs(1/sqrt(pi) - rounded(1/sqrt(pi)))")};
  return decay * single({factor}) / a;
}

// pi/2, with a minus sign if a is negative. Keeps a.
inline Value right_angle(Value a) {
  const Value angle = single({{exactly("pi/2"), exactly("abs(pi/2 - rounded(pi/2))")}});
  return !is_zero(a) && digit_at(a.first) < 0 ? -angle : angle;
}

inline Value atan_of_finite(Value a) {
  const Expansion at = expand(a);
  return substitute(atan(at.point), at.step);
}

inline Value atan(Value a) {
  if (!is_infinite(a)) return atan_of_finite(a);
  const Value limit = right_angle(a);
  return limit - atan_of_finite(inverse(a));
}

// The angle of the point (x, y), which is not the origin.
inline Value atan2(Value y, Value x) {
  if (is_zero(x)) return right_angle(y);
  const Value angle = atan(copy(y) / copy(x));
  if (digit_at(x.first) > 0) return angle;
  return angle + (right_angle(y) + right_angle(y));
}

// At 1 and -1, asin and acos have no Taylor series. So from 1/2 on they are angles.
inline bool is_steep(Value a) {
  return !operands_are_plain() && mag(finite_digit(a).digits) >= 0.5;
}

// sqrt(1 - a^2). Keeps a.
inline Value other_leg(Value a) {
  const Value rest = constant(1) - square(copy(a));
  if (digit_at(rest.first) < 0) fail_outside_arc();
  return sqrt(rest);
}

// The infinite terms must be plain ones, and whole.
inline Value floor(Value a) {
  const Plain infinite = as_plain(part(a, kInfiniteScale));
  if (!infinite.exists) {
    fail_as("the whole part of an infinite nested value is not known", Failure::other);
  }
  const Value whole = value_of(floor(infinite.value));
  const Expansion at = expand(part(a, kFiniteScale + kSmallScale));
  return whole + substitute(floor(at.point), at.step);
}

// (exp a + exp -a)/2, or the same with a minus sign.
inline Value hyperbolic(Value a, bool is_odd) {
  const Value rising = exp(copy(a));
  const Value falling = exp(-a);
  return (rising + (is_odd ? -falling : falling)) * constant(0.5);
}

inline Value sin(Value a) { return analytic(a); }
inline Value cos(Value a) { return analytic(a); }
inline Value asin(Value a) { return is_steep(a) ? atan2(a, other_leg(a)) : analytic(a); }
inline Value acos(Value a) { return is_steep(a) ? atan2(other_leg(a), a) : analytic(a); }
inline Value sinh(Value a) { return is_infinite(a) ? hyperbolic(a, true) : analytic(a); }
inline Value cosh(Value a) { return is_infinite(a) ? hyperbolic(a, false) : analytic(a); }
inline Value expm1(Value a) { return is_infinite(a) ? exp(a) + constant(-1) : analytic(a); }
inline Value mod(Value a, Value b) { return a - b * floor(copy(a) / copy(b)); }

inline Value log1p(Value a) {
  if (!is_infinite(a) && finite_digit(a).digits > -0.5) return analytic(a);
  return log(a + constant(1));
}

inline Value erf(Value a) {
  if (!is_infinite(a)) return analytic(a);
  const Value limit = constant(sign_of(a));
  return limit - bell_tail(a);
}

inline Value erfc(Value a) {
  if (!is_infinite(a)) return analytic(a);
  const Value limit = constant(1) - constant(sign_of(a));
  return bell_tail(a) + limit;
}

// sin/cos, which also holds beside a pole.
inline Value tan(Value a) {
  if (is_infinite(a)) return analytic(a);
  Expansion at = expand(copy(a));
  const Value sine = substitute(sin(at.point), at.step);
  at = expand(a);
  return sine / substitute(cos(at.point), at.step);
}

// (e - 1)/(e + 1), with e = exp 2a.
inline Value tanh(Value a) {
  if (!is_infinite(a)) return analytic(a);
  const Value e = exp(a * constant(2));
  const Value dividend = copy(e) + constant(-1);
  return dividend / (e + constant(1));
}
