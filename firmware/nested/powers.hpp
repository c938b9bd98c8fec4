// exp, log and powers of nested values. Only these move between a value and an exponent.
#pragma once

#include "nested/series.hpp"

// The digit of an infinite exponent must hold this many bits. Ties are judged by its bound.
constexpr int kExponentBits = kPrecision / 4;

// The exponential of the infinite terms, which is one scale.
inline Value scale_of(Value a) {
  const Value result = constant(1);
  for (long i = a.first; !is_end(i) && term(i).exponent.digits > 0; ++i) {
    if (is_in_doubt || !holds(digit_at(i), term(i).digit.bounds, kExponentBits)) {
      fail_for_lost_exponent();
    }
    const Power rank = Power(rank_of(term(i).exponent));
    Bounded& exponent = term(result.first).exponent;
    exponent.digits += shift(term(i).digit.digits, rank);
    exponent.bounds += shift(term(i).digit.bounds, rank);
  }
  release(a);
  return result;
}

// The infinite terms make a scale, and the rest a series.
inline Value exp(Value a) {
  if (is_horizon(finite_digit(a).digits)) {
    if (is_in_doubt) fail_for_lost_exponent();
    fail_for_unknown_exponent();
  }
  const Expansion at = expand(part(a, kFiniteScale + kSmallScale));
  const Value series = substitute(exp(at.point), at.step);
  return series * scale_of(a);
}

// A positive value as s u, where s is its first scale.
struct Factors {
  Value log_s;
  Value u;
};

inline Factors split_scale(Value a) {
  if (is_zero(a)) fail_as("the logarithm of zero is not defined", Failure::domain);
  if (head(digit_at(a.first)) < 0) {
    fail_as("the logarithm of a negative number is not real", Failure::domain);
  }
  const Bounded exponent = term(a.first).exponent;
  Writer out = write_to(new_slot());
  for (Record rest = exponent.digits; has_terms(rest); rest = tail(rest)) {
    const Power rank = lead(rest);
    if (rank == Power(0)) fail_as("logarithms of G are nested more than 6 deep", Failure::other);
    out =
        append(out, {{digit(rest, rank), digit(exponent.bounds, rank)}, nested_table[long(rank)]});
  }
  const Value log_s = finish(out);
  return {log_s, a * single({{1}, -exponent})};
}

inline Value log_of_finite(Value u) {
  const Expansion at = expand(u);
  return substitute(log(at.point), at.step);
}

inline Value log(Value a) {
  const Factors factors = split_scale(a);
  return factors.log_s + log_of_finite(factors.u);
}

// The divisor is rounded as the exponent of 10^G is.
inline Value log10(Value a) {
  const Factors factors = split_scale(a);
  const Expansion at = expand(factors.u);
  const Value finite = substitute(log10(at.point), at.step);
  return finite + factors.log_s / log(constant(10));
}

// By repeated squaring, which is exact where it can be.
inline Value whole_power(Value a, long n) {
  Value product = constant(1);
  for (long bits = abs(n);; a = square(a)) {
    if ((bits & 1) != 0) product = product * copy(a);
    bits >>= 1;
    if (bits == 0) break;
  }
  release(a);
  return n < 0 ? inverse(product) : product;
}

// With a = s u, and b0 the finite digit of b, it is u^b0 exp(b log s + (b - b0) log u). So
// 2^(G + 3) has the digit 8, and not exp(3 log 2).
inline Value positive_power(Value a, Value b) {
  Bounded b0 = finite_digit(b);
  b0.digits = exact(b0.digits);
  const Factors factors = split_scale(a);
  Value rest = part(b, kInfiniteScale + kSmallScale);
  if (!is_zero(rest)) rest = rest * log_of_finite(copy(factors.u));
  const Value growth = exp(rest + factors.log_s * b);
  const Expansion at = expand(factors.u);
  return growth * substitute(pow(at.point, b0), at.step);
}

inline Value pow(Value a, Value b) {
  if (is_zero(b)) return constant(1);
  const Plain plain = as_plain(b);
  if (plain.exists && cmp(known_digit(plain.value.digits, kFinite), plain.value.digits) == 0) {
    const Bounded whole = snap(plain.value);
    if (is_small_and_whole(whole)) return whole_power(a, fix(whole.digits));
  }
  if (is_zero(a)) {
    if (head(digit_at(b.first)) < 0) divide_by_zero();
    return a;
  }
  if (head(digit_at(a.first)) > 0) return positive_power(a, b);
  if (!plain.exists) {
    fail_as(
        "a negative number has a power only if the exponent is whole, and that is not known of a "
        "nested value",
        Failure::other);
  }
  const Bounded parity = pow(Bounded{-1}, plain.value);
  const Value size = positive_power(-a, b);
  return size * value_of(parity);
}

inline Value sqrt(Value a) { return pow(a, constant(0.5)); }
