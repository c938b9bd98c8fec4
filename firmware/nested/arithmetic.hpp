// The four operations on nested values. As in the hardware, all are made of one merge, which adds a
// row to a running sum.
#pragma once

#include "nested/records.hpp"

constexpr long kNoFactor = -1;

// A factor that is in no list. It lasts until the next one.
inline long as_factor(Term factor) {
  term(kLooseTerm) = factor;
  return kLooseTerm;
}

// Whether a horizon stands for a digit that is too large.
inline bool has_overflowed = false;

// A product or a quotient of two digits is a horizon if the first is one, or if it is out of range.
inline Bounded combine_digits(Bounded a, Bounded b, bool divides) {
  if (is_horizon(a.digits)) return {kUnknown};
  try {
    const Bounded y = divides ? a / b : a * b;
    if (has_terms(y.digits)) return y;
  } catch (Trap) {
    has_overflowed = true;
  }
  return {kUnknown};
}

inline Bounded multiply_digits(Bounded a, Bounded b) {
  return is_horizon(b.digits) ? Bounded{kUnknown} : combine_digits(a, b, false);
}

inline Bounded divide_digits(Bounded a, Bounded b) { return combine_digits(a, b, true); }

// The late terms of a product sum parts of far different sizes as a matter of course, so those are
// not noted. Residue is only what is left of sound digits.
inline Bounded add_digits(Bounded a, Bounded b, bool is_in_product) {
  const long before = bounded_notes;
  const Bounded sum = a + b;
  if (is_in_product) forget((kAbsorbed | kSwallowed) & ~before);
  if (!has_terms(sum.digits) && has_terms(sum.bounds) && !holds(b.digits, sum.bounds, kSoundBits)) {
    return {kUnknown};
  }
  return sum;
}

struct Merged {
  Value sum;
  bool has_placed;  // false if the whole row lay below the horizon
};

// A new list: the terms from `old` on, plus the term at `factor` times the terms from `row` on.
inline Merged merge(long old, long row, long factor) {
  Writer out = write_to(new_slot());
  bool has_placed = false;
  for (; out.is_open && !is_end(row); ++row) {
    Term next = term(row);
    if (factor != kNoFactor) {
      next.exponent = multiply_scales(next.exponent, term(factor).exponent);
      next.digit = multiply_digits(term(row).digit, term(factor).digit);
    }
    int side = 1;
    for (; out.is_open && !is_end(old); ++old) {
      side = compare_scales(term(old).exponent, next.exponent);
      if (side <= 0) break;
      out = append(out, term(old));
    }
    if (!out.is_open) break;
    has_placed = true;
    if (side == 0) {
      next.digit = add_digits(term(old).digit, next.digit, factor != kNoFactor);
      next.exponent = term(old++).exponent;
      if (lead(next.digit.digits) < kFinite && !has_terms(next.digit.bounds)) continue;
    }
    out = append(out, next);
  }
  for (; out.is_open && !is_end(old); ++old) out = append(out, term(old));
  return {finish(out), has_placed};
}

inline Value operator-(Value a) {
  for (long i = a.first; !is_end(i); ++i) digit_at(i) = -digit_at(i);
  return a;
}

inline Value operator+(Value a, Value b) {
  const Value sum = merge(a.first, b.first, kNoFactor).sum;
  release(a);
  release(b);
  return without_residue(sum);
}

inline Value operator-(Value a, Value b) { return a + -b; }

// sum + a b, with a row for each term of b. Keeps b.
inline Value add_product(Value sum, Value a, Value b) {
  for (long i = b.first; !is_end(i); ++i) {
    const Merged merged = merge(sum.first, a.first, i);
    release(sum);
    sum = merged.sum;
    if (!merged.has_placed) break;
  }
  release(a);
  return without_residue(sum);
}

inline Value operator*(Value a, Value b) {
  const Value product = add_product(zero(), a, b);
  release(b);
  return product;
}

inline Value square(Value a) { return a * copy(a); }

// Traps as the division by zero that it is.
inline Record divide_by_zero() { return kEnd / 0; }

// By long division. a becomes the remainder, whose first term is removed and not subtracted.
inline Value operator/(Value a, Value b) {
  if (is_zero(b)) divide_by_zero();
  head(digit_at(b.first));  // traps if it is a horizon
  Writer quotient = write_to(new_slot());
  while (true) {
    const long first = skip_residue(a.first);
    if (is_end(first)) break;
    Term next;
    next.exponent = multiply_scales(term(first).exponent, -term(b.first).exponent);
    next.digit = divide_digits(term(first).digit, term(b.first).digit);
    quotient = append(quotient, next);
    if (!quotient.is_open) break;
    const Value rest = merge(first + 1, b.first + 1, as_factor({-next.digit, next.exponent})).sum;
    release(a);
    a = rest;
  }
  release(a);
  release(b);
  return finish(quotient);
}

inline Value inverse(Value a) { return constant(1) / a; }
