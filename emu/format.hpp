// The three IEEE 754 digit formats and their fields.
#pragma once

#include <string_view>

#include "emu/record.hpp"

namespace grossone {

/// The value is the width in bits.
enum class Format : std::uint8_t { binary32 = 32, binary64 = 64, binary128 = 128 };

constexpr int width(Format format) { return static_cast<int>(format); }

constexpr int exponent_bits(Format format) {
  if (format == Format::binary32) return 8;
  return format == Format::binary64 ? 11 : 15;
}

/// Significant bits, the hidden one included.
constexpr int precision(Format format) { return width(format) - exponent_bits(format); }
/// Also the exponent's bias.
constexpr int max_exponent(Format format) { return (1 << (exponent_bits(format) - 1)) - 1; }
/// Of normal numbers.
constexpr int min_exponent(Format format) { return 1 - max_exponent(format); }

constexpr Bits sign_bit(Format format) { return Bits{1} << (width(format) - 1); }
constexpr Bits magnitude(Format format, Bits digit) { return digit & (sign_bit(format) - 1); }
constexpr bool is_negative(Format format, Bits digit) { return (digit & sign_bit(format)) != 0; }
constexpr bool is_zero(Format format, Bits digit) { return magnitude(format, digit) == 0; }

constexpr int biased_exponent(Format format, Bits digit) {
  return static_cast<int>(magnitude(format, digit) >> (precision(format) - 1));
}

constexpr bool is_finite(Format format, Bits digit) {
  return biased_exponent(format, digit) <= 2 * max_exponent(format);
}

/// 2^exponent, for an exponent of the normal range.
constexpr Bits power_of_two(Format format, int exponent) {
  const int biased = exponent + max_exponent(format);
  return static_cast<Bits>(biased) << (precision(format) - 1);
}

/// A finite digit's magnitude as significand * 2^exponent.
struct Unpacked {
  Bits significand;
  int exponent;
};

constexpr Unpacked unpack(Format format, Bits digit) {
  const int fraction_bits = precision(format) - 1;
  const Bits hidden = Bits{1} << fraction_bits;
  const int biased = biased_exponent(format, digit);
  if (biased == 0) return {digit & (hidden - 1), min_exponent(format) - fraction_bits};
  return {(digit & (hidden - 1)) | hidden, biased - max_exponent(format) - fraction_bits};
}

constexpr std::string_view name_of(Format format) {
  if (format == Format::binary32) return "binary32";
  return format == Format::binary64 ? "binary64" : "binary128";
}

}  // namespace grossone
