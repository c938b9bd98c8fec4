// Scales, and their order.
//
// A scale is exp(c1 s1 + c2 s2 + ...), where s1 > s2 > ... are infinite scales from a table that is
// kept in rising order. The exponent is one bounded number, in which the place of s in the table,
// its rank, serves as the power of c. So a product of scales is a sum of records, and the first
// digit in which two exponents differ orders their scales. An exponent holds no residue.
#pragma once

#include "nested/terms.hpp"

// The table starts as log(log(... G)), ..., log G, G. Each has the one before it as its exponent.
constexpr int kLogs = 7;
constexpr int kScales = 160;

extern "C" {
// The exponents by rank. That of rank 0 is unknown.
inline Bounded nested_table[kScales];
// The host knows scales by numbers, and those up to kLogs are the table's first ones.
inline long nested_ranks[kScales];
}
inline long ranked_scales = 0;
inline long numbered_scales = 0;

[[gnu::always_inline]] inline Power rank_of_log_g() { return Power(nested_ranks[kLogs - 1]); }

inline void begin_table() {
  for (long i = 0; i <= kLogs; ++i) {
    nested_ranks[i] = i;
    nested_table[i] = {shift(Record(1), Power(i - 1))};
  }
  ranked_scales = kLogs + 1;
  numbered_scales = kLogs + 1;
}

inline void fail_for_lost_exponent() {
  fail_as(
      "rounding has taken so much from an infinite exponent that the size of the power is not "
      "known",
      Failure::other);
}

// Takes residue for zero in an exponent, if it is what is left of a sound digit.
inline void assume_cancelled(Record digit, Record bound) {
  if (!holds(digit, bound, kSoundBits)) fail_for_lost_exponent();
  note(kAssumed);
}

// -1, 0 or 1, as the first exponent is below, equal to or above the second. Digits that differ by
// residue are equal.
inline int compare_scales(Bounded a, Bounded b) {
  for (Power rank = lead(a.digits); rank == lead(b.digits) && rank >= kFinite;
       rank = lead(a.digits)) {
    const Record left = digit(a.digits, rank);
    const Record right = digit(b.digits, rank);
    if (left != right) {
      const Record tolerance = scale(digit(a.bounds, rank) + digit(b.bounds, rank), 1);
      if (tolerance < mag(left - right)) break;
      assume_cancelled(right, tolerance);
    }
    a.digits = tail(a.digits);
    b.digits = tail(b.digits);
  }
  return cmp(a.digits, b.digits);
}

// The sum of two exponents.
inline Bounded multiply_scales(Bounded a, Bounded b) {
  const long before = bounded_notes;
  forget(kSwallowed | kKeepsResidue);
  const Record bare = a.digits + b.digits;
  Bounded sum = a + b;
  if (is_noted(kSwallowed)) fail_for_lost_exponent();
  note(before);
  if (horizon(sum.digits + sum.bounds) >= kFinite) {
    fail_as("an exponent has more infinite terms than a record holds", Failure::other);
  }
  for (Record rest = sum.bounds; has_terms(rest); rest = tail(rest)) {
    const Power rank = lead(rest);
    if (has_terms(digit(sum.digits, rank))) continue;
    sum.bounds -= head(rest);  // a digit that has cancelled is gone for good
    if (has_terms(digit(bare, rank))) assume_cancelled(digit(b.digits, rank), rest);
  }
  return sum;
}

// The ranks from this one up rise by one.
inline Record lift(Record x, long rank) {
  const Record high = above(x, Power(rank - 1));
  return (x - high) + shift(high, Power(1));
}

inline Bounded lift(Bounded x, long rank) { return {lift(x.digits, rank), lift(x.bounds, rank)}; }

// Makes room for a new scale, in the table and in every value. It is made of lower ranks only.
inline void insert_scale(Bounded exponent, long rank) {
  if (ranked_scales == kScales) {
    fail_as("the exponents hold more than 150 different scales", Failure::other);
  }
  for (long i = ranked_scales++; i > rank; --i) nested_table[i] = lift(nested_table[i - 1], rank);
  nested_table[rank] = exponent;
  for (long i = 0; i < numbered_scales; ++i) {
    if (nested_ranks[i] >= rank) ++nested_ranks[i];
  }
  for (long slot = 0; slot < slots.used; slot += kSlotTerms) {
    for (long i = slot; !is_end(i); ++i) term(i).exponent = lift(term(i).exponent, rank);
  }
}

// The rank of the infinite scale with this exponent, which may be new.
inline long rank_of(Bounded exponent) {
  long low = 1;
  for (long high = ranked_scales; low < high;) {
    const long middle = (low + high) >> 1;
    const int side = compare_scales(exponent, nested_table[middle]);
    if (side == 0) return middle;
    if (side > 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  insert_scale(exponent, low);
  return low;
}

// With ranks in place of the host's numbers.
inline Record with_ranks(Record x) {
  Record result = 0;
  for (; has_terms(x); x = tail(x)) {
    result += shift(digit(x, lead(x)), Power(nested_ranks[long(lead(x))]));
  }
  return result;
}

inline Bounded with_ranks(Bounded x) { return {with_ranks(x.digits), with_ranks(x.bounds)}; }

// Fails unless the scales fall: bounds grow, and may come to span two of them.
inline void check_order(Value a) {
  if (is_zero(a)) return;
  for (long i = a.first + 1; !is_end(i); ++i) {
    if (compare_scales(term(i - 1).exponent, term(i).exponent) <= 0) fail_for_lost_exponent();
  }
}
