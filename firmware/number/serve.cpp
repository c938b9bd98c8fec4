// The evaluator's program for plain values: one operation on bounded numbers for each start.
//
// Values stay in data memory between starts, so the host need not send a recent one again. It puts
// a request in x1 and starts at `number_serve`. The answer is the notes, the digits and the bounds,
// or else kTrapped alone.

#include "number/quick.hpp"

// The host sets these three.
constexpr int kCells = 4;
constexpr int kCapBits = 33;  // a capped bound is at least so many bits below its digit
constexpr bool kHasShortCuts = true;

// Where the fields of a request start. The first three are cells, and the last is an address.
constexpr int kFirstField = 0;
constexpr int kSecondField = 10;
constexpr int kResultField = 20;
constexpr int kSwallowedField = 30;  // whether an operand has lost a small part
constexpr int kCapField = 31;
constexpr int kShortCutField = 32;
constexpr int kRoutineField = 35;

// Two more notes.
constexpr long kTrapped = 64;
constexpr long kCapped = 128;

extern "C" {
Bounded number_cells[kCells];
}

constexpr long field(long request, int start, int bits) {
  return (request >> start) & ((1 << bits) - 1);
}

[[gnu::always_inline]] inline Bounded& cell(long request, int start) {
  return number_cells[field(request, start, kSecondField - kFirstField)];
}

// Only if a bound is above the cap can there be residue.
bool is_below_cap(Bounded x) {
  const Record room = scale(mag(x.digits), -kCapBits) - x.bounds;
  return cmp(room, mag(room)) == 0;
}

// Bounds add up as if no error ever cancelled, so in a long computation they outgrow the digits,
// and would take true ones for residue. This lowers each to the cap, if it is above.
Record capped_bounds(Bounded x) {
  const Record cap = scale(sizes(x.digits), -kCapBits);
  const Record room = cap - exact(x.bounds);
  if (cmp(room, mag(room)) == 0 || !has_terms(mag(room) - room)) return x.bounds;
  note(kCapped);
  const Record half = scale(room, -1);
  return sizes(cap - exact(half + mag(half)));  // the sum is the room, where that is positive
}

[[gnu::always_inline]] inline Bounded by_routine(long request) {
  return bounded_apply(cell(request, kFirstField), cell(request, kSecondField),
                       request >> kRoutineField);
}

Bounded result_of(long request) {
  const long which = field(request, kShortCutField, kRoutineField - kShortCutField);
  Bounded y;
  if (!kHasShortCuts || which == kNoShortCut) {
    y = by_routine(request);
  } else {
    try {
      y = short_cut(which, cell(request, kFirstField), cell(request, kSecondField));
      if (!has_terms(y.bounds)) return y;
      if (is_below_cap(y)) {
        note(kRounded);
        return y;
      }
      y = settle(y);
    } catch (Trap) {
      y = by_routine(request);
    }
  }
  if (field(request, kCapField, 1) != 0 && has_terms(y.bounds)) y.bounds = capped_bounds(y);
  return y;
}

extern "C" void number_serve(long request) {
  try {
    set_inexact(true);  // a routine that reads the flag clears it first
    bounded_notes = field(request, kSwallowedField, 1) * kSwallowed;
    const Bounded y = result_of(request);
    cell(request, kResultField) = y;
    iout(bounded_notes);
    out(y.digits);
    out(y.bounds);
  } catch (Trap) {
    iout(kTrapped);  // and nothing more, since x2 holds the kind of the failure
  }
  halt();
}
