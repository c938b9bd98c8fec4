// Arithmetic on single digits: round to nearest even, with a sticky record of rounding.
#pragma once

#include <optional>

#include "emu/format.hpp"

namespace grossone {

/// An overflow gives an infinity, which the caller must turn into a trap.
class DigitUnit {
 public:
  explicit DigitUnit(Format format) : format_(format) {}

  [[nodiscard]] Format format() const { return format_; }
  [[nodiscard]] bool inexact() const { return inexact_; }
  void set_inexact(bool inexact) { inexact_ = inexact; }

  Bits add(Bits a, Bits b);
  Bits multiply(Bits a, Bits b);
  /// The divisor is not zero.
  Bits divide(Bits a, Bits b);
  Bits from_integer(std::int64_t value);

  /// Rounds towards zero; empty from a magnitude of 2^63.
  [[nodiscard]] std::optional<std::int64_t> to_integer(Bits digit) const;
  /// floor(log2 |digit|) of a digit that is not zero.
  [[nodiscard]] int exponent(Bits digit) const;
  /// How far a digit's significand is from being normal; 0 unless it is subnormal.
  [[nodiscard]] int leading_zeros(Bits digit) const;
  [[nodiscard]] bool less(Bits a, Bits b) const;

 private:
  [[nodiscard]] bool is_exact_product(Bits a, Bits b, Bits product) const;

  Format format_;
  bool inexact_ = false;
};

}  // namespace grossone
