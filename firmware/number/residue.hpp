// What the number type takes for residue. docs/number-type.md gives the rules.
//
// Bounds add up as if no error ever cancelled, and they would outgrow true digits. So a digit
// within its bound is only in doubt, unless the last operation has all but cancelled it. It stays,
// but it decides nothing that a sound digit after it can decide.
#pragma once

#include "number/quick.hpp"

// A capped bound is at least so many bits below its digit, unless that digit is in doubt.
constexpr int kCapBits = kPrecision - kPrecision / 5;
// In a short chain with G, an operand counts as this good: to 32 roundings.
constexpr int kRecentBits = kPrecision - 5;

// Whether each bound is so many bits below its digit.
[[gnu::always_inline]] inline bool is_sound(Bounded x, int bits) {
  const Record room = scale(sizes(x.digits), -bits) - x.bounds;
  return cmp(room, mag(room)) == 0;
}

// Without the digits in doubt, whatever the notes ask.
inline Record sound_digits(Bounded x) {
  const long before = bounded_notes;
  forget(kKeepsResidue);
  x = settle(x);
  note(before);
  return x.digits;
}

// The sizes of those digits.
inline Record doubts(Bounded x) { return sizes(x.digits - sound_digits(x)); }

// Without the digits in doubt that come before a sound one.
inline Bounded trimmed(Bounded x) {
  const Record sound = sound_digits(x);
  if (has_terms(sound)) x.digits -= above(x.digits, lead(sound));
  return x;
}

[[gnu::always_inline]] inline bool is_ordinary(Bounded x) {
  return lead(x.digits) == kFinite && count(x.digits) == 1 && horizon(x.digits) == kExact;
}

// With capped bounds, but for the digits in doubt, which remain so.
inline Bounded with_cap(Bounded x) { return {x.digits, capped(x, kCapBits) + doubts(x)}; }

// An ordinary number in doubt must not become an infinite one.
inline Bounded as_factor_of(Bounded x, Bounded other) {
  return is_ordinary(x) && lead(other.digits) > kFinite ? settle(x) : x;
}
