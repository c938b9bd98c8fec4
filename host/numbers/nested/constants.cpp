#include "host/numbers/nested/constants.hpp"

#include <mpfr.h>

#include <algorithm>
#include <array>

#include "host/base/text/figures.hpp"
#include "host/base/text/rational.hpp"

namespace grossone::nested {
namespace {

using calc::Estimate;

constexpr int kWorkingBits = 256;
/// More than binary128 has.
constexpr int kMostFigures = 37;
/// A constant is simple if a bound this many times as wide would still hold only one like it.
constexpr int kMargin = 10000;

/// f(x) as a rational.
template <class Function>
mpq_class through_mpfr(const mpq_class& x, Function f) {
  mpfr_t number;
  mpfr_init2(number, kWorkingBits);
  mpfr_set_q(number, x.get_mpq_t(), MPFR_RNDN);
  f(number);
  mpq_class result;
  mpfr_get_q(result.get_mpq_t(), number);
  mpfr_clear(number);
  return result;
}

mpq_class exp_of(const mpq_class& x) {
  return through_mpfr(x, [](mpfr_t number) { mpfr_exp(number, number, MPFR_RNDN); });
}

mpq_class log_of(const mpq_class& x) {
  return through_mpfr(x, [](mpfr_t number) { mpfr_log(number, number, MPFR_RNDN); });
}

mpq_class pi() {
  return through_mpfr(0, [](mpfr_t number) { mpfr_const_pi(number, MPFR_RNDN); });
}

Constant as_decimal(const mpq_class& size, const mpq_class& slack) {
  const int known = slack == 0 ? kMostFigures
                               : static_cast<int>(std::clamp<long>(
                                     binary_exponent(size / slack) * 3 / 10, 1, kMostFigures));
  const auto rounded = [&](int figures) { return *parse_decimal(figures_text(size, figures)); };
  int figures = std::max(known - 1, 1);
  while (figures < kMostFigures && abs(rounded(figures) - size) > slack) ++figures;
  const mpq_class value = rounded(figures);
  // With 15 figures to spare, 100 is not written as 1e+02.
  return {.numerator = figures_text(value, std::max(figures, 15)),
          .is_simple = value == rounded(std::max(known - 4, 1))};
}

/// The first convergent of the continued fraction that is near enough, if it is simple.
std::optional<Constant> as_fraction(const mpq_class& size, const mpq_class& slack) {
  std::array<mpz_class, 2> top{0, 1};
  std::array<mpz_class, 2> bottom{1, 0};
  for (mpq_class rest = size;; rest = 1 / rest) {
    const mpz_class whole(rest);
    top = {top[1], whole * top[1] + top[0]};
    bottom = {bottom[1], whole * bottom[1] + bottom[0]};
    if (bottom[1] * bottom[1] * slack * kMargin > 1 || top[1] * bottom[1] > 1e18) break;
    if (abs(mpq_class(top[1], bottom[1]) - size) <= slack) {
      return Constant{.numerator = top[1].get_str(),
                      .denominator = bottom[1] == 1 ? "" : bottom[1].get_str()};
    }
    rest -= whole;
  }
  return std::nullopt;
}

/// `scale` is what the constant will multiply: 0.5 is the better base, and G/2 the better exponent.
Constant plainest_times(const Estimate& digit, const std::string& scale) {
  const mpq_class size = abs(digit.value);
  const mpq_class slack = digit.bound * 17 / 16;  // a bound is itself rounded
  Constant best = as_decimal(size, slack);
  const auto offer = [&](const Constant& other) {
    if (!best.is_simple || other.times(scale).size() < best.times(scale).size()) best = other;
  };
  if (const std::optional<Constant> fraction = as_fraction(size, slack)) offer(*fraction);
  if (!best.is_simple) {
    if (std::optional<Constant> turns = as_fraction(size / pi(), slack / pi())) {
      turns->numerator = Constant{.numerator = turns->numerator}.times("pi");
      offer(*turns);
    }
  }
  best.negative = digit.value < 0;
  return best;
}

/// exp(c*s) as base^(multiplier*s) for a given multiplier, if the base is of an ordinary size.
std::optional<BaseForm> with_multiplier(const Estimate& c, const mpq_class& multiplier) {
  constexpr int kLargestLog = 35;
  if (abs(c.value / multiplier) > kLargestLog) return std::nullopt;
  const mpq_class value = exp_of(c.value / multiplier);
  const mpq_class bound = value * c.bound / abs(multiplier);
  // A base so near 1 would need more figures than a digit has.
  if (bound < scaled(value, -precision(Format::binary128) - 3)) return std::nullopt;
  const Constant base = plainest_times({value, bound}, "1");
  const std::string text = base.times("1");
  const bool is_bare = text.find_first_of("*/") == std::string::npos;
  return BaseForm{is_bare ? text : "(" + text + ")", plainest({multiplier, 0}), base.is_simple};
}

std::size_t length_of(const BaseForm& form) {
  const std::size_t exponent = form.multiplier.times("G").size();
  const std::size_t sign = form.multiplier.negative ? 1 : 0;
  if (form.base.empty()) return std::string_view("exp()").size() + sign + exponent;
  return form.base.size() + 1 + sign + exponent + (exponent > 1 ? 2 : 0);
}

}  // namespace

std::string Constant::times(const std::string& scale) const {
  const std::string product = scale == "1"       ? numerator
                              : numerator == "1" ? scale
                                                 : numerator + "*" + scale;
  return denominator.empty() ? product : product + "/" + denominator;
}

Constant plainest(const Estimate& digit) { return plainest_times(digit, "G"); }

BaseForm plainest_base(const Estimate& c, Format format) {
  // A base is read back through a logarithm, which is good to four roundings.
  const Estimate logarithm{
      c.value, std::max<mpq_class>(c.bound, scaled(abs(c.value), 2 - precision(format)))};
  const std::optional<BaseForm> direct = with_multiplier(logarithm, 1);
  // Only the logarithm of a base near 1 loses so many bits.
  if (direct && direct->is_simple && !c.holds(calc::enough_bits(format))) return *direct;

  const Constant natural = plainest(c);
  BaseForm best = direct && !natural.is_simple ? *direct : BaseForm{"", natural, natural.is_simple};
  const auto offer = [&](const std::optional<BaseForm>& other) {
    if (other && other->is_simple && (!best.is_simple || length_of(*other) < length_of(best))) {
      best = *other;
    }
  };
  offer(direct);
  // People write 2^-G and 1.21^-G, but (2/3)^G and not 1.5^-G.
  if (const auto inverse = with_multiplier(logarithm, -1); inverse && c.value < 0) {
    const bool is_whole = inverse->base.find_first_not_of("0123456789") == std::string::npos;
    if (is_whole || !best.is_simple || length_of(*inverse) + 4 <= length_of(best)) offer(inverse);
  }
  for (const int base : {2, 3, 5, 6, 7, 10}) {
    const mpq_class unit = log_of(base);
    const Constant multiplier = plainest({logarithm.value / unit, logarithm.bound / unit});
    offer(BaseForm{std::to_string(base), multiplier, multiplier.is_simple});
  }
  for (const int root : {2, 3}) offer(with_multiplier(logarithm, mpq_class(1, root)));
  return best;
}

}  // namespace grossone::nested
