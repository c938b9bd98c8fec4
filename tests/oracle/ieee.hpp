// IEEE 754 from its definition, on exact rationals and MPFR. Nothing here comes from emu/.
#pragma once

#include <gmpxx.h>
#include <mpfr.h>

#include <optional>

namespace oracle {

using Encoding = __uint128_t;

inline mpq_class times_two_to(const mpq_class& value, long exponent) {
  if (exponent >= 0) return value << static_cast<mp_bitcnt_t>(exponent);
  return value >> static_cast<mp_bitcnt_t>(-exponent);
}

struct Ieee {
  explicit Ieee(int width)
      : bits(width),
        precision(width == 32   ? 24
                  : width == 64 ? 53
                                : 113),
        emax((1L << (bits - precision - 1)) - 1) {}

  [[nodiscard]] mpq_class value(Encoding encoding) const {
    mpz_class whole;
    mpz_import(whole.get_mpz_t(), 1, 1, sizeof encoding, 0, 0, &encoding);
    const mpz_class hidden = mpz_class(1) << static_cast<mp_bitcnt_t>(precision - 1);
    const long field = mpz_class(whole / hidden).get_si() % (2 * emax + 2);
    const mpz_class significand = whole % hidden + (field == 0 ? 0 : hidden);
    const mpq_class size = times_two_to(significand, std::max(field, 1L) - emax - precision + 1);
    return (encoding >> (bits - 1)) != 0 ? mpq_class(-size) : size;
  }

  /// To nearest even, with subnormals; empty on overflow.
  [[nodiscard]] std::optional<mpq_class> round(const mpq_class& exact) const {
    const mpfr_exp_t old_min = mpfr_get_emin();
    const mpfr_exp_t old_max = mpfr_get_emax();
    mpfr_t x;
    mpfr_init2(x, precision);
    int direction = mpfr_set_q(x, exact.get_mpq_t(), MPFR_RNDN);
    // MPFR's significands lie in [1/2, 1), so its exponents are one higher.
    mpfr_set_emin(3 - emax - precision);
    mpfr_set_emax(emax + 1);
    direction = mpfr_check_range(x, direction, MPFR_RNDN);
    mpfr_subnormalize(x, direction, MPFR_RNDN);
    mpfr_set_emin(old_min);
    mpfr_set_emax(old_max);
    std::optional<mpq_class> result;
    if (mpfr_number_p(x) != 0) mpfr_get_q(result.emplace().get_mpq_t(), x);
    mpfr_clear(x);
    return result;
  }

  int bits;
  int precision;
  long emax;
};

}  // namespace oracle
