// Nested values: lists of terms in data memory. docs/nested.md gives the mathematics.
//
// There is room for only a few, so a function that returns a Value uses up the Values that it is
// given, unless it says that it keeps them. One that is needed again is passed as a `copy`. Each
// operation starts with all slots free, so only what runs in a loop or deep down must give one
// back.
#pragma once

#include "bounded/functions.hpp"

// A digit times a scale, which scales.hpp describes by its exponent. The digit also tells the kind:
//
//   a number   an ordinary term
//   O(1)       a horizon, which only the end may follow
//   zero       residue, which keeps its bound until `without_residue`
//   O(G)       the end of the list
struct Term {
  Bounded digit{};
  Bounded exponent{};
};

// The place of the first term, at the start of a slot.
struct Value {
  long first = 0;
};

// A slot holds as many terms as a record, a horizon and the end.
constexpr int kSlotTerms = kLength + 2;
constexpr int kSlots = 12;
// The place of one more term, which is in no list.
constexpr int kLooseTerm = kSlots * kSlotTerms;
// A digit whose bound leaves it fewer bits than this is damaged: what cancels it may not be zero.
constexpr int kSoundBits = 5 * kPrecision / 8;

inline const Record kUnknown = trunc(Record(0), kFinite);
inline const Record kEnd = trunc(Record(0), kUnit);

extern "C" {
inline Term nested_terms[kLooseTerm + 1];
}

// The slots before `used` have been handed out. Those that have come back hold an empty list.
struct Slots {
  long used = 0;
  long returned = 0;
};
inline Slots slots;
inline Value returned_slots[kSlots];

// Whether a part of an operand was lost beside a far larger one. Residue may then be that part.
inline bool is_in_doubt = false;

[[gnu::always_inline]] inline Term& term(long place) { return nested_terms[place]; }
[[gnu::always_inline]] inline Record& digit_at(long place) { return term(place).digit.digits; }
[[gnu::always_inline]] inline bool is_end(long place) { return lead(digit_at(place)) > kFinite; }
[[gnu::always_inline]] inline bool is_horizon(Record digit) { return horizon(digit) == kFinite; }
[[gnu::always_inline]] inline bool is_zero(Value a) { return is_end(a.first); }

// Whether the bound leaves the digit so many bits.
[[gnu::always_inline]] inline bool holds(Record digit, Record bound, int bits) {
  return expo(bound) + bits < expo(digit);
}

// A slot, with whatever it holds.
inline Value new_slot() {
  if (slots.returned != 0) return returned_slots[--slots.returned];
  if (slots.used == kLooseTerm) fail_as("there are too many nested values", Failure::other);
  slots.used += kSlotTerms;
  return {slots.used - kSlotTerms};
}

inline void release(Value a) {
  digit_at(a.first) = kEnd;
  returned_slots[slots.returned++] = a;
}

// A list that is being written. It is open until it ends in a horizon.
struct Writer {
  Value list{};
  long next = 0;
  bool is_open = true;
};

[[gnu::always_inline]] inline Writer write_to(Value slot) { return {slot, slot.first}; }

// A term for which there is no room becomes the horizon.
inline Writer append(Writer writer, Term next) {
  if (writer.next >= writer.list.first + kLength) next.digit = {kUnknown};
  term(writer.next) = next;
  return {writer.list, writer.next + 1, !is_horizon(next.digit.digits)};
}

[[gnu::always_inline]] inline Value finish(Writer writer) {
  digit_at(writer.next) = kEnd;
  return writer.list;
}

inline Value zero() { return finish(write_to(new_slot())); }
inline Value single(Term only) { return finish(append(write_to(new_slot()), only)); }
inline Value constant(Record digit) { return single({{digit}}); }

// Whether residue is taken for zero. Under doubt it must become a horizon instead.
inline bool drops_residue() {
  if (is_in_doubt) return false;
  note(kAssumed);
  return true;
}

// The first place from this one on that holds no residue.
inline long skip_residue(long place) {
  for (; lead(digit_at(place)) < kFinite; ++place) {
    if (drops_residue()) continue;
    term(place).digit = {kUnknown};
    break;
  }
  return place;
}

inline Value without_residue(Value a) {
  Writer out = write_to(a);
  for (long i = a.first; out.is_open; ++i) {
    i = skip_residue(i);
    if (is_end(i)) break;
    out = append(out, term(i));
  }
  return finish(out);
}

// The sizes of a scale, which add up to sets.
constexpr int kSmallScale = 1;
constexpr int kFiniteScale = 2;
constexpr int kInfiniteScale = 4;

// Whether the term may have one of these sizes. A horizon hides every smaller size too.
inline bool has_size(long place, int sizes) {
  const int size = 1 << (cmp(term(place).exponent.digits, 0) + 1);
  return ((has_terms(digit_at(place)) ? size : 2 * size - 1) & sizes) != 0;
}

// The terms of these sizes, with a horizon if one of them is unknown. Keeps a.
inline Value part(Value a, int sizes) {
  Writer out = write_to(new_slot());
  for (long i = a.first; !is_end(i); ++i) {
    if (has_size(i, sizes)) out = append(out, term(i));
  }
  return finish(out);
}

// Keeps a.
inline Value copy(Value a) {
  Writer out = write_to(new_slot());
  for (long i = a.first; !is_end(i); ++i) term(out.next++) = term(i);
  return finish(out);
}

// Whether the first term, or the horizon, is infinite.
inline bool is_infinite(Value a) { return !is_zero(a) && term(a.first).exponent.digits > 0; }

// It is 0 or O(1) if there is none.
inline Bounded first_digit(Value a) {
  if (is_zero(a)) return {};
  return term(a.first).digit;
}

// O(1) if a horizon hides it.
inline Bounded finite_digit(Value a) {
  for (long i = a.first; !is_end(i); ++i) {
    if (has_size(i, kFiniteScale)) return term(i).digit;
  }
  return {};
}
