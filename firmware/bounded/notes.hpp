// What the routines on bounded numbers tell the host: notes on their way, and kinds of failure.
#pragma once

#include <grossone/kernel.hpp>

using namespace grossone::kernel;

// The bits of `bounded_notes`, as host/numbers/bounded/bounded_run.cpp reads them.
constexpr long kRounded = 1;     // some digit has a bound
constexpr long kAssumed = 2;     // a result holds only if some residue was truly zero
constexpr long kAbsorbed = 4;    // a small part met a far larger one, so residue may hide it
constexpr long kUnderflow = 8;   // a digit or a bound may have been too small for the format
constexpr long kRefused = 16;    // the trap was for want of digits, not the function's own
constexpr long kSwallowed = 32;  // a small part was lost altogether, here or in an input

// As math/common.s numbers them.
enum class Failure { other, unheld, grosspower, undecided, domain };

extern "C" {
inline long bounded_notes = 0;

// The host looks for the kind where math/ leaves it: in x2, which holds this second argument.
inline void fail_as(Message text, Failure /*kind*/) { fail(text); }
}

[[gnu::always_inline]] inline void note(long notes) { bounded_notes |= notes; }
[[gnu::always_inline]] inline bool is_noted(long notes) { return (bounded_notes & notes) != 0; }
[[gnu::always_inline]] inline void forget(long notes) { bounded_notes &= ~notes; }

// Where a bound spans a function's period or its scale, no digit of the value means anything.
inline void refuse() {
  note(kRefused);
  fail_as(
      "the rounding error of a function's argument is so large that no digit of its value is known",
      Failure::other);
}
