// The plainest way to write a digit of an exponent. The device has log(2) where people write 2^G.
#pragma once

#include <string>

#include "host/numbers/bounded/accuracy.hpp"

namespace grossone::nested {

/// A number as "3", "0.25", "2/3" or "2*pi".
struct Constant {
  bool negative = false;
  std::string numerator = "1";
  /// Empty for 1.
  std::string denominator;
  /// Whether it is so much shorter than its bound allows that it is no coincidence.
  bool is_simple = true;

  /// The size of the number times `scale`, as "2*G/3". Either may be "1".
  [[nodiscard]] std::string times(const std::string& scale) const;
};

/// The shortest that lies within the digit's bound.
Constant plainest(const calc::Estimate& digit);

/// exp(c*s) as base^(multiplier*s).
struct BaseForm {
  /// Empty for exp.
  std::string base;
  Constant multiplier;
  bool is_simple = true;
};

/// `format` is that in which c was computed.
BaseForm plainest_base(const calc::Estimate& c, Format format);

}  // namespace grossone::nested
