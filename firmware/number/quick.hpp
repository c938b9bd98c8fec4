// Short cuts through bounded/arithmetic.hpp and bounded/compare.hpp for the usual case: few terms,
// and bounds far below their digits. They give the same digits, but estimate the roundings of a
// product without asking the flag of each term.
#pragma once

#include "bounded/compare.hpp"
#include "number/request.hpp"

// Leaves the work to the operation's own routine, as any other trap in a short cut does: the split
// of a huge digit may overflow, or a difference may, where that routine does not.
[[noreturn, gnu::always_inline]] inline void decline() { fail("this has no short cut"); }

// A product is short if one factor has at most so many terms. Each digit then has as many
// roundings.
constexpr int kShortTerms = 6;
inline const Record kRoundings[kShortTerms] = {kRoundoff,     2 * kRoundoff, 3 * kRoundoff,
                                               4 * kRoundoff, 5 * kRoundoff, 6 * kRoundoff};
inline const Record kSplitter = scale(Record(1), kPrecision - kPrecision / 2) + 1;

[[gnu::always_inline]] inline Record first_digit(Record x) { return digit(x, lead(x)); }

// Whether a digit has at most half of the bits (Veltkamp), so that a product of two is exact.
[[gnu::always_inline]] inline bool is_short(Record x) {
  const Record large = kSplitter * x;
  return x == large - (large - x);
}

// Whether the first digit has no bound, and no residue lies above it.
[[gnu::always_inline]] inline bool starts_exact(Bounded x) {
  return lead(x.bounds) < lead(x.digits);
}

[[gnu::always_inline]] inline bool are_far_at(Power power, Record a, Record b) {
  return are_far(expo(digit(a, power)), expo(digit(b, power)));
}

// Whether nothing was rounded. The engine `fast` is quicker while the flag is up.
[[gnu::always_inline]] inline bool was_exact() {
  const bool is_rounded = inexact();
  set_inexact(true);
  return !is_rounded;
}

// It declines wherever a small part may be lost, which only the full routine can tell.
inline Bounded quick_sum(Bounded a, Bounded b) {
  const Record y = a.digits + b.digits;
  const Record error = error_of_sum(y, a.digits, b.digits);
  const Record bounds = a.bounds + b.bounds;
  if (!has_terms(error)) return {y, bounds};
  if (are_far_at(lead(error), a.digits, b.digits)) decline();
  if (lead(error) > kFinite && count(error) > 1) {
    const Power second = lead(tail(error));
    if (second > kFinite || are_far_at(second, a.digits, b.digits)) decline();
  }
  return {y, bounds + mag(error)};
}

// Each digit is a sum of at most k products, where k is the length of the shorter factor. The bound
// is |a| eb + ea (|b| + eb), and k roundings of |a| |b|.
inline Bounded quick_product(Bounded a, Bounded b) {
  if (!has_terms(a.bounds) && !has_terms(b.bounds)) {
    set_inexact(false);
    const Record y = a.digits * b.digits;
    if (was_exact()) return {y};
  }
  const int k = min(count(a.digits), count(b.digits));
  if (k == 0 || k > kShortTerms) decline();
  const Record size_a = sizes(a.digits);
  const Record size_b = sizes(b.digits);
  const Record share = kRoundings[k - 1] * size_a;
  Record own = share * size_b;
  if (count(own) != count(a.digits) + count(b.digits) - 1) {  // it has gaps, or has underflowed
    if (least_exponent(share) + least_exponent(size_b) < kMinExponent) decline();
    if (count(share) != count(size_a)) decline();
  }
  if (starts_exact(a) && starts_exact(b) && is_short(first_digit(a.digits)) &&
      is_short(first_digit(b.digits))) {
    own = tail(own);
  }
  own = mac(own, size_a, b.bounds);
  return {a.digits * b.digits, mac(own, a.bounds, size_b + b.bounds)};
}

// |1/b| (ea + |y| eb, and roundings of |y| |b|), in a scope with few terms.
inline Record bounds_of_series(Record y, Bounded a, Bounded b) {
  const Record size = sizes(y);
  const Record share = mac(b.bounds, kRoundings[min(kLength, kShortTerms) - 1], sizes(b.digits));
  const Record end = trunc(Record(0), horizon(y) + lead(b.digits));
  const Record bounds = mac(a.bounds + end, share, size) * sizes(1 / b.digits);
  // There are gaps, or a term has underflowed.
  if (count(y) != kLength || count(bounds) != kLength || horizon(bounds) != horizon(y)) decline();
  return exact(bounds);
}

// By a single term, the bound is (ea + |y| eb)/|b|, and one rounding of |y|.
inline Bounded quick_quotient(Bounded a, Bounded b) {
  if (lead(b.bounds) > lead(b.digits)) decline();
  if (count(b.digits) != 1) {
    if (kLength > kShortTerms || (starts_exact(a) && starts_exact(b))) decline();
    const Record y = a.digits / b.digits;
    if (horizon(y) == kExact) decline();
    return {y, bounds_of_series(y, a, b)};
  }
  if (!has_terms(a.bounds) && !has_terms(b.bounds)) {
    set_inexact(false);
    const Record y = a.digits / b.digits;
    if (was_exact()) return {y};
  }
  const Record y = a.digits / b.digits;
  const Record size = sizes(y);
  Record own = kRoundoff * size;
  if (count(own) != count(a.digits) || !has_terms(own)) decline();  // a term may have underflowed
  if (starts_exact(a) && starts_exact(b)) {
    const Record b0 = first_digit(b.digits);
    const Record y0 = first_digit(y);
    if (is_short(b0) && is_short(y0) && y0 * b0 == first_digit(a.digits)) own = tail(own);
  }
  return {y, own + mac(a.bounds, size, b.bounds) / sizes(b.digits)};
}

// A first term of the difference that is well above all bounds decides.
inline Bounded quick_order(Bounded a, Bounded b) {
  if (!has_terms(a.bounds) && !has_terms(b.bounds)) {
    const int side = cmp(a.digits, b.digits);
    if (side != kUndecided) return {side};
  }
  const Record difference = a.digits - b.digits;
  if (cmp(mag(difference), scale(a.bounds + b.bounds, 2)) != 1) decline();
  return {cmp(difference, 0)};
}

inline Bounded short_cut(long which, Bounded a, Bounded b) {
  if (which == kMultiply) return quick_product(a, b);
  if (which == kSubtract) b = -b;
  if (which <= kSubtract) return quick_sum(a, b);
  if (which == kDivide) return quick_quotient(a, b);
  return quick_order(a, b);
}
