#include "host/base/text/rational.hpp"

#include <algorithm>
#include <string>

namespace grossone {
namespace {

std::size_t skip_digits(std::string_view text, std::size_t at) {
  while (at < text.size() && text[at] >= '0' && text[at] <= '9') ++at;
  return at;
}

}  // namespace

std::size_t decimal_length(std::string_view text) {
  std::size_t end = skip_digits(text, 0);
  if (end < text.size() && text[end] == '.') {
    const std::size_t after = skip_digits(text, end + 1);
    if (after == 1) return 0;
    end = after;
  }
  if (end == 0 || end == text.size() || (text[end] != 'e' && text[end] != 'E')) return end;
  std::size_t start = end + 1;
  if (start < text.size() && (text[start] == '+' || text[start] == '-')) ++start;
  const std::size_t after = skip_digits(text, start);
  return after == start ? end : after;
}

std::optional<mpq_class> parse_decimal(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || decimal_length(text) != text.size()) return std::nullopt;

  const std::size_t mark = std::min(text.find_first_of("eE"), text.size());
  std::string digits(text.substr(0, mark));
  long exponent = 0;
  if (mark < text.size()) {
    const long limit = 6000 + static_cast<long>(text.size());
    exponent = std::strtol(std::string(text.substr(mark + 1)).c_str(), nullptr, 10);
    exponent = std::clamp(exponent, -limit, limit);
  }
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    exponent -= static_cast<long>(digits.size() - point - 1);
    digits.erase(point, 1);
  }
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, static_cast<unsigned long>(std::labs(exponent)));
  mpq_class value(mpz_class(digits, 10));
  if (exponent < 0) {
    value /= power;
  } else {
    value *= power;
  }
  return negative ? mpq_class(-value) : value;
}

mpq_class scaled(const mpq_class& value, long exponent) {
  if (exponent < 0) return value >> static_cast<mp_bitcnt_t>(-exponent);
  return value << static_cast<mp_bitcnt_t>(exponent);
}

long binary_exponent(const mpq_class& value) {
  const long guess = static_cast<long>(mpz_sizeinbase(value.get_num_mpz_t(), 2)) -
                     static_cast<long>(mpz_sizeinbase(value.get_den_mpz_t(), 2));
  return abs(value) < scaled(1, guess) ? guess - 1 : guess;
}

mpz_class nearest_integer(const mpq_class& value) {
  mpz_class whole;
  mpz_class rest;
  mpz_fdiv_qr(whole.get_mpz_t(), rest.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  const int side = cmp(2 * rest, value.get_den());
  if (side > 0 || (side == 0 && mpz_tstbit(whole.get_mpz_t(), 0) == 1)) ++whole;
  return whole;
}

std::optional<Bits> nearest_digit(Format format, const mpq_class& value) {
  if (value == 0) return 0;
  const long exponent = std::max<long>(binary_exponent(value), min_exponent(format));
  if (exponent > max_exponent(format)) return std::nullopt;
  const int fraction_bits = precision(format) - 1;
  const mpz_class significand = nearest_integer(scaled(abs(value), fraction_bits - exponent));
  Bits digit = 0;
  mpz_export(&digit, nullptr, -1, sizeof digit, 0, 0, significand.get_mpz_t());
  if (digit == 0) return 0;
  // The hidden bit, and a carry out of the rounding, add to the exponent field.
  digit += static_cast<Bits>(exponent - min_exponent(format)) << fraction_bits;
  if (!is_finite(format, digit)) return std::nullopt;
  return value < 0 ? digit | sign_bit(format) : digit;
}

mpq_class digit_value(Format format, Bits digit) {
  const Unpacked parts = unpack(format, digit);
  mpz_class significand;
  mpz_import(significand.get_mpz_t(), 1, -1, sizeof(Bits), 0, 0, &parts.significand);
  if (is_negative(format, digit)) significand = -significand;
  return scaled(significand, parts.exponent);
}

}  // namespace grossone
