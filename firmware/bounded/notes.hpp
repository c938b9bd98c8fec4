// What the routines on bounded numbers tell the host: notes on their way, and kinds of failure.
#pragma once

#include <grossone/kernel.hpp>

#include "bounded/note_bits.hpp"

using namespace firmware;
using namespace grossone::kernel;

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
  if (is_noted(kKeepsResidue)) return;
  note(kRefused);
  fail_as(
      "the rounding error of a function's argument is so large that no digit of its value is known",
      Failure::other);
}
