// The boundary cases of the digit units: each distance by which a unit shifts a significand,
// crossed with the bit patterns that show a fault at that distance alone.
#pragma once

#include <array>
#include <compare>
#include <string>
#include <vector>

#include "emu/format.hpp"

namespace grossone::verify {

/// `convert` takes an integer, and the last two are those of `expo` and `fix`.
enum class Operation : std::uint8_t { add, multiply, divide, convert, exponent, whole };
inline constexpr std::array kOperations{Operation::add,     Operation::multiply, Operation::divide,
                                        Operation::convert, Operation::exponent, Operation::whole};
constexpr bool takes_two(Operation operation) { return operation <= Operation::divide; }

/// What a case's distance measures.
enum class Shift : std::uint8_t {
  sum,              ///< the difference of the exponents, with like signs
  carry,            ///< the same, where the sum gains a bit
  difference,       ///< the same, with unlike signs
  borrow,           ///< the same, where the difference loses a bit
  cancellation,     ///< the leading bits that a difference loses, with equal exponents
  long_borrow,      ///< the same, with exponents one apart, so that the guard bit is raised too
  floored_sum,      ///< how far a difference is raised before the lowest exponent stops it
  product,          ///< the leading zeros of the significands' product
  floored_product,  ///< how far a product is raised before the lowest exponent stops it
  tiny_product,     ///< how far a product is lowered to reach the lowest exponent
  quotient,         ///< the leading zeros of the significands' quotient
  tiny_quotient,    ///< how far a quotient is lowered to reach the lowest exponent
  dividend,         ///< the leading zeros of this operand
  divisor,          ///< the same
  integer,          ///< the leading zeros of an integer's size
  exponent,         ///< the leading zeros of a digit
  whole,            ///< the exponent of a digit
};

/// The bits that rounding takes off an exact result. Unless it says otherwise, the last bit kept is
/// even, so that a tie goes down and one more bit decides.
enum class Tail : std::uint8_t {
  any,
  tie,           ///< 1000...0
  odd_tie,       ///< the same, after an odd bit
  tie_and_2nd,   ///< 1100...0
  tie_and_3rd,   ///< 1010...0
  tie_and_4th,   ///< 1001...0: the first bit that an adder shifts out, past its three guard bits
  tie_and_last,  ///< 1000...1
  below_tie,     ///< 0111...1, after an odd bit
  ones,          ///< 1111...1, after an odd bit
  last,          ///< 0000...1, which only the flag shows
};

/// The bits after a significand's leading one.
enum class Fraction : std::uint8_t { any, zeros, last, ones };

struct DigitCase {
  Shift shift = Shift::sum;
  int distance = 0;
  Tail tail = Tail::any;
  /// Of the operands, the larger first in a sum; of the result, where a difference is raised; and
  /// of the one operand that a shift is named after.
  Fraction first = Fraction::any;
  Fraction second = Fraction::any;
  auto operator<=>(const DigitCase&) const = default;
};

/// The second means nothing to an operation that takes one.
struct Operands {
  Bits a = 0;
  Bits b = 0;
};

/// In ascending order.
const std::vector<DigitCase>& digit_cases(Format format, Operation operation);
/// Those of them that an operation on these operands is. No operand is zero.
std::vector<DigitCase> classify(Format format, Operation operation, Operands operands);
/// The shift and the distance, as in "borrow 100".
std::string shift_name(const DigitCase& digit_case);

/// The length of a case's tail. In a quotient and a tiny product, the tail's last bit stands for
/// all that lie below the precision and the guard bits.
int tail_length(Format format, Shift shift, int distance);
/// A tail of this length, after the last bit that is kept.
Bits tail_bits(Tail tail, int length);
/// A number of this many bits.
Bits with_fraction(Fraction fraction, int length);

}  // namespace grossone::verify
