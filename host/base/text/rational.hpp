// Exact conversions between decimals, rationals and digits.
#pragma once

#include <gmpxx.h>

#include <optional>
#include <string_view>

#include "emu/format.hpp"

namespace grossone {

/// The length of the unsigned decimal that `text` starts with; 0 if there is none.
std::size_t decimal_length(std::string_view text);

/// Empty unless the whole text is a decimal, signed or not. Exponents past every format's range are
/// clamped, so that "1e999999999" overflows at once.
std::optional<mpq_class> parse_decimal(std::string_view text);

/// value * 2^exponent
mpq_class scaled(const mpq_class& value, long exponent);
/// floor(log2 |value|) of a value that is not zero.
long binary_exponent(const mpq_class& value);
/// The nearest integer; ties go to even.
mpz_class nearest_integer(const mpq_class& value);

/// The nearest digit; ties go to even. Empty on overflow.
std::optional<Bits> nearest_digit(Format format, const mpq_class& value);
mpq_class digit_value(Format format, Bits digit);

}  // namespace grossone
