#include "emu/digit_unit.hpp"

#include <bit>
#include <cfloat>
#include <functional>

namespace grossone {
namespace {

#if LDBL_MANT_DIG == 113
using Quad = long double;
#else
using Quad = __float128;
#endif

template <class Real, class Word, class Operation>
Bits apply_as(Bits a, Bits b, Operation operation) {
  const Real result = operation(std::bit_cast<Real>(static_cast<Word>(a)),
                                std::bit_cast<Real>(static_cast<Word>(b)));
  return std::bit_cast<Word>(result);
}

template <class Operation>
Bits apply(Format format, Bits a, Bits b, Operation operation) {
  if (format == Format::binary64) return apply_as<double, std::uint64_t>(a, b, operation);
  if (format == Format::binary32) return apply_as<float, std::uint32_t>(a, b, operation);
  return apply_as<Quad, Bits>(a, b, operation);
}

int bit_length(Bits value) {
  const auto high = static_cast<std::uint64_t>(value >> 64);
  if (high != 0) return 128 - std::countl_zero(high);
  return 64 - std::countl_zero(static_cast<std::uint64_t>(value));
}

/// The exponent of the lowest bit that is set.
int lowest_bit(Format format, Bits digit) {
  const Unpacked parts = unpack(format, digit);
  return parts.exponent + bit_length(parts.significand & -parts.significand) - 1;
}

}  // namespace

// Exactness is derived from the operands, so nothing depends on the host's floating-point flags.
Bits DigitUnit::add(Bits a, Bits b) {
  const Bits sum = apply(format_, a, b, std::plus{});
  if (!inexact_ && !is_zero(format_, a) && !is_zero(format_, b)) {
    // Taking the larger operand off a sum never rounds, so it exposes any error.
    inexact_ =
        apply(format_, sum, a, std::minus{}) != b || apply(format_, sum, b, std::minus{}) != a;
  }
  return sum;
}

// A product of odd significands is odd, so any rounding loses its lowest bit.
bool DigitUnit::is_exact_product(Bits a, Bits b, Bits product) const {
  if (is_zero(format_, a) || is_zero(format_, b)) return true;
  return !is_zero(format_, product) && is_finite(format_, product) &&
         lowest_bit(format_, product) == lowest_bit(format_, a) + lowest_bit(format_, b);
}

Bits DigitUnit::multiply(Bits a, Bits b) {
  const Bits product = apply(format_, a, b, std::multiplies{});
  if (!inexact_) inexact_ = !is_exact_product(a, b, product);
  return product;
}

Bits DigitUnit::divide(Bits a, Bits b) {
  const Bits quotient = apply(format_, a, b, std::divides{});
  if (!inexact_ && !is_zero(format_, a)) {
    inexact_ =
        apply(format_, quotient, b, std::multiplies{}) != a || !is_exact_product(quotient, b, a);
  }
  return quotient;
}

Bits DigitUnit::from_integer(std::int64_t value) {
  const auto word = static_cast<std::uint64_t>(value);
  const std::uint64_t size = value < 0 ? -word : word;
  if (size != 0 && bit_length(size) - std::countr_zero(size) > precision(format_)) inexact_ = true;
  if (format_ == Format::binary64) return std::bit_cast<std::uint64_t>(static_cast<double>(value));
  if (format_ == Format::binary32) return std::bit_cast<std::uint32_t>(static_cast<float>(value));
  return std::bit_cast<Bits>(static_cast<Quad>(value));
}

std::optional<std::int64_t> DigitUnit::to_integer(Bits digit) const {
  if (is_zero(format_, digit) || exponent(digit) < 0) return 0;
  if (exponent(digit) >= 63) return std::nullopt;
  const auto [significand, shift] = unpack(format_, digit);
  const auto size =
      static_cast<std::int64_t>(shift < 0 ? significand >> -shift : significand << shift);
  return is_negative(format_, digit) ? -size : size;
}

int DigitUnit::exponent(Bits digit) const {
  const Unpacked parts = unpack(format_, digit);
  return parts.exponent + bit_length(parts.significand) - 1;
}

int DigitUnit::leading_zeros(Bits digit) const {
  return precision(format_) - bit_length(unpack(format_, digit).significand);
}

bool DigitUnit::less(Bits a, Bits b) const {
  const auto rank = [this](Bits digit) {
    const auto size = static_cast<__int128_t>(magnitude(format_, digit));
    return is_negative(format_, digit) ? -size : size;
  };
  return rank(a) < rank(b);
}

}  // namespace grossone
