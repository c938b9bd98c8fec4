#include "host/base/text/figures.hpp"

#include <fmt/format.h>
#include <mpfr.h>

#include <algorithm>

namespace grossone {

// MPFR's own printf writes the locale's decimal point, so only the digits come from it.
std::string figures_text(const mpq_class& value, int figures) {
  constexpr mpfr_prec_t kBits = 256;  // every digit's value is exact
  if (value == 0) return "0";
  figures = std::max(figures, 1);
  mpfr_t size;
  mpfr_init2(size, kBits);
  mpfr_set_q(size, mpq_class(abs(value)).get_mpq_t(), MPFR_RNDN);
  mpfr_exp_t before_point = 0;
  char* digits = mpfr_get_str(nullptr, &before_point, 10, figures, size, MPFR_RNDN);
  std::string text = digits;
  mpfr_free_str(digits);
  mpfr_clear(size);

  std::string exponent;
  if (before_point < -3 || before_point > figures) {
    exponent = fmt::format("e{:+03}", before_point - 1);
    before_point = 1;
  } else if (before_point < 1) {
    text.insert(0, 1 - before_point, '0');
    before_point = 1;
  }
  text.insert(before_point, ".");
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return (value < 0 ? "-" : "") + text + exponent;
}

}  // namespace grossone
