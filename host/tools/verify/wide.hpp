// Significands as GMP's integers, for exact products and quotients.
#pragma once

#include <gmpxx.h>

#include "emu/record.hpp"

namespace grossone::verify {

inline mpz_class widened(Bits value, int shift = 0) {
  mpz_class wide;
  mpz_import(wide.get_mpz_t(), 1, 1, sizeof value, 0, 0, &value);
  return wide << static_cast<mp_bitcnt_t>(shift);
}

/// The lowest 128 bits of a number that is not negative.
inline Bits narrowed(mpz_class wide) {
  Bits value = 0;
  mpz_fdiv_r_2exp(wide.get_mpz_t(), wide.get_mpz_t(), 8 * sizeof value);
  mpz_export(&value, nullptr, 1, sizeof value, 0, 0, wide.get_mpz_t());
  return value;
}

inline int bit_length(const mpz_class& value) {
  return value == 0 ? 0 : static_cast<int>(mpz_sizeinbase(value.get_mpz_t(), 2));
}

constexpr Bits low_ones(int count) { return (Bits{1} << count) - 1; }

}  // namespace grossone::verify
