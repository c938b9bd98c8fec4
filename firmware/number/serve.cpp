// The evaluator's program for plain values: one operation on bounded numbers for each start.
//
// Values stay in data memory between starts, so the host need not send a recent one again. It puts
// a request in x1 and starts at `number_serve`. The answer is the notes, the digits and the bounds,
// or else kTrapped alone.

#include "number/residue.hpp"

// The host sets these four. `calc` has no use for more than the operation's own routine.
constexpr int kCells = 4;
constexpr bool kServesNumbers = true;
constexpr bool kHasShortCuts = true;
constexpr int kMostTerms = 64;

// No series is followed further than this, in search of its first digit that overflows.
constexpr long kLongestSpan = 1L << 30;

extern "C" {
Bounded number_cells[kCells];
}

constexpr long field(long request, int start, int end) {
  return (request >> start) & ((1 << (end - start)) - 1);
}

[[gnu::always_inline]] inline Bounded& cell(long request, int start) {
  return number_cells[field(request, start, start + kSecondField - kFirstField)];
}

[[gnu::always_inline]] inline long short_cut_of(long request) {
  return field(request, kShortCutField, kRoutineField);
}

[[gnu::always_inline]] inline long notes_of(long request) {
  return field(request, kNotesField, kShortCutField);
}

Bounded by_routine(long request, Bounded a, Bounded b) {
  return bounded_apply(a, b, request >> kRoutineField);
}

// As if each digit of the operands were good to so many bits.
Bounded trusting(long request, Bounded a, Bounded b, int bits) {
  return by_routine(request, {a.digits, capped(a, bits)}, {b.digits, capped(b, bits)});
}

// Only what a few roundings of the operands can leave is residue. The bounds stay the true ones.
Bounded guarded(long request, Bounded a, Bounded b) {
  const bool is_strict = is_noted(kCaps) || (is_ordinary(a) && is_ordinary(b));
  if (!is_strict) {  // the bounds of a short chain are believed, unless they leave no digit
    const Bounded y = by_routine(request, a, b);
    if (has_terms(y.digits) || !has_terms(y.bounds)) return y;
  }
  const int bits = is_strict ? kFreshBits : kRecentBits;
  Bounded raw;
  try {
    note(kKeepsResidue);
    raw = by_routine(request, a, b);
    forget(kKeepsResidue);
    if (!has_terms(doubts(raw))) return raw;
  } catch (Trap) {
    bounded_notes = notes_of(request);
    return trusting(request, a, b, bits);
  }
  const Record digits = trusting(request, a, b, bits).digits;
  return {digits, above(raw.bounds + sizes(raw.digits - digits), horizon(digits))};
}

// By the rule that the request's notes choose.
Bounded by_rule(long request, Bounded a, Bounded b) {
  bounded_notes = notes_of(request);
  if (is_noted(kKeepsResidue) || !is_noted(kGuards | kDecides)) return by_routine(request, a, b);
  const long which = short_cut_of(request);
  if (which == kMultiply) {
    a = as_factor_of(a, b);
    b = as_factor_of(b, a);
  } else if (which != kAdd && which != kSubtract) {
    if (which != kDivide) a = trimmed(a);
    b = trimmed(b);
  }
  if (is_noted(kGuards)) return guarded(request, a, b);
  const Bounded y = by_routine(request, a, b);
  if (which != kCompare || has_terms(y.digits)) return y;
  // No sound digit parts the two.
  if (is_noted(kCaps)) return trusting(request, a, b, kFreshBits);
  return by_routine(request, with_cap(a), with_cap(b));
}

// With a horizon so far below its first term.
Bounded within(Bounded x, long span) {
  if (!has_terms(x.digits)) return x;
  const Power end = lead(x.digits) - Power(span);
  return {trunc(x.digits, end), above(x.bounds, end)};
}

// The terms before the first one that overflows, which bisection finds. Traps if there are none.
Bounded before_overflow(long request, Bounded a, Bounded b) {
  Bounded best;
  for (long low = 0, high = kLongestSpan; low + 1 < high;) {
    const long span = (low + high) >> 1;
    try {
      best = by_rule(request, within(a, span), count(b.digits) > 1 ? within(b, span) : b);
      low = span;
    } catch (Trap trap) {
      if (trap == Trap::digit_overflow) {
        high = span;
      } else {
        low = span;
      }
    }
  }
  if (!has_terms(best.digits)) return by_rule(request, a, b);
  note(kOverflows | kRounded);
  return best;
}

Bounded in_full(long request) {
  const Bounded a = cell(request, kFirstField);
  const Bounded b = cell(request, kSecondField);
  Bounded y;
  try {
    y = by_rule(request, a, b);
  } catch (Trap trap) {
    y = trap == Trap::digit_overflow ? before_overflow(request, a, b) : by_rule(request, a, b);
  }
  if (!is_noted(kCaps) || is_sound(y, kCapBits)) return y;
  note(kCapped);
  return with_cap(y);
}

[[gnu::always_inline]] inline Bounded result_of(long request) {
  const long which = short_cut_of(request);
  if (kHasShortCuts && which != kNoShortCut) {
    try {
      Bounded y = short_cut(which, cell(request, kFirstField), cell(request, kSecondField));
      if (!has_terms(y.bounds)) return y;
      note(kRounded);
      const Power end = horizon(y.digits);
      if (end != kExact && end >= horizon(y.bounds)) y.bounds = above(y.bounds, end);
      if (is_sound(y, kCapBits)) return y;
      if (is_noted(kCaps) && is_sound(y, 2)) {
        note(kCapped);
        return {y.digits, capped(y, kCapBits)};
      }
    } catch (Trap) {
      set_inexact(true);
    }
  }
  return in_full(request);
}

// No more terms than the scope allows, where that is fewer than a record holds.
[[gnu::always_inline]] inline Bounded shortened(Bounded y) {
  if (kMostTerms >= kLength || count(y.digits) <= kMostTerms) return y;
  Record rest = y.digits;
  for (int i = 0; i < kMostTerms; ++i) rest = tail(rest);
  return {trunc(y.digits, lead(rest)), above(y.bounds, lead(rest))};
}

extern "C" void number_serve(long request) {
  try {
    set_inexact(true);  // a routine that reads the flag clears it first
    bounded_notes = notes_of(request);
    Bounded y;
    if constexpr (kServesNumbers) {
      y = shortened(result_of(request));
    } else {
      y = by_routine(request, cell(request, kFirstField), cell(request, kSecondField));
    }
    cell(request, kResultField) = y;
    iout(bounded_notes);
    out(y.digits);
    out(y.bounds);
  } catch (Trap) {
    iout(kTrapped);  // and nothing more, since x2 holds the kind of the failure
  }
  halt();
}
