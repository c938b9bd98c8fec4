// Random digits, records and integers, weighted towards the edges.
#pragma once

#include "emu/machine.hpp"
#include "host/tools/verify/random.hpp"

namespace grossone::verify {

enum class DigitKind : std::uint8_t {
  unit,      ///< 1 or -1: cancels often
  small,     ///< small whole numbers: exact
  ordinary,  ///< near 1, with random bits
  ties,      ///< few bits, a precision apart: sums and products land half way
  patterns,  ///< runs of ones and zeros, at any exponent
  tiny,      ///< subnormal or nearly
  huge,      ///< near overflow
  root,      ///< squares land on either end of the range
  whole,     ///< around the sizes that an integer holds
};
inline constexpr int kDigitKinds = 9;

/// Finite and not zero.
Bits random_digit(Random& random, Format format, DigitKind kind);
Bits random_digit(Random& random, Format format);

/// In normal form. Many have digits of the favoured kind, so that two of a rare kind can meet.
Record random_record(Random& random, const Machine& machine, DigitKind favoured);
/// One that cancels against `other`, or compares equal to it, wholly or up to some term.
Record related_record(Random& random, const Machine& machine, Record other);

std::int64_t random_integer(Random& random);

}  // namespace grossone::verify
