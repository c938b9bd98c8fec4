#include "host/device/asm/constant.hpp"

#include <fmt/core.h>
#include <mpfr.h>

#include <utility>

#include "host/base/text/rational.hpp"

namespace grossone::assembly {
namespace {

// Limits that keep a hostile expression from taking unbounded time or memory.
constexpr std::size_t kMaxBits = 1 << 17;
constexpr std::size_t kMaxTerms = 256;
constexpr long kWorkingBits = 400;

std::size_t bits_of(const mpq_class& value) {
  return mpz_sizeinbase(value.get_num_mpz_t(), 2) + mpz_sizeinbase(value.get_den_mpz_t(), 2);
}

void require(bool condition, const char* message) {
  if (!condition) throw std::domain_error(message);
}

void check(const std::pair<const Power, mpq_class>& term) {
  require(power_fits(term.first), "this grosspower is out of range");
  require(bits_of(term.second) <= kMaxBits, "this constant is too large");
}

long bounded(const mpq_class& value, long low, long high) {
  if (value.get_den() != 1 || value < low || value > high) {
    throw std::domain_error(fmt::format("expected a whole number from {} to {}", low, high));
  }
  return value.get_num().get_si();
}

mpq_class floor_of(const mpq_class& value) {
  mpz_class whole;
  mpz_fdiv_q(whole.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return whole;
}

using Transcendental = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);

mpq_class through_mpfr(Transcendental function, const mpq_class& argument, long bits) {
  mpfr_t value;
  mpfr_init2(value, bits);
  mpfr_set_q(value, argument.get_mpq_t(), MPFR_RNDN);
  function(value, value, MPFR_RNDN);
  const bool usable = mpfr_zero_p(value) != 0 || (mpfr_number_p(value) != 0 &&
                                                  std::labs(mpfr_get_exp(value)) < long{kMaxBits});
  mpq_class result;
  if (usable) mpfr_get_q(result.get_mpq_t(), value);
  mpfr_clear(value);
  require(usable, "the argument is outside the function's domain or range");
  return result;
}

int pi_of(mpfr_ptr result, mpfr_srcptr /*unused*/, mpfr_rnd_t rounding) {
  return mpfr_const_pi(result, rounding);
}

}  // namespace

Constant::Constant(mpq_class digit, Power power) { add_term(std::move(digit), power); }

Constant::Constant(std::int64_t whole) {
  if (std::in_range<std::int32_t>(whole)) {
    small_ = static_cast<std::int32_t>(whole);
  } else {
    add_term(whole, 0);
  }
}

void Constant::widen() {
  if (small_ != 0) terms_.try_emplace(0, std::exchange(small_, 0));
}

Constant Constant::big_o(const Constant& order) {
  if (order.small_ != 0) return big_o(Constant(order.finite()));
  require(order.terms_.size() == 1, "O() takes one power of G");
  Constant result;
  result.horizon_ = order.terms_.begin()->first;
  return result;
}

void Constant::add_term(mpq_class&& digit, Power power) {
  require(power_fits(power), "this grosspower is out of range");
  if (power <= horizon_) return;
  if (sgn(digit) == 0) return;
  const auto [place, added] = terms_.try_emplace(power);
  mpq_class& sum = place->second;
  added ? sum.swap(digit) : void(sum += digit);
  require(bits_of(sum) <= kMaxBits && terms_.size() <= kMaxTerms, "this constant is too large");
  if (sgn(sum) == 0) terms_.erase(place);
}

mpq_class Constant::finite() const {
  require(horizon_ == kNoHorizon && terms_.size() == terms_.count(0),
          "expected a finite number, with no G");
  return terms_.empty() ? small_ : terms_.begin()->second;
}

int Constant::compare(const Constant& other) const {
  if (is_rational() && other.is_rational())
    return cmp(terms_.begin()->second, other.terms_.begin()->second);
  if (!is_small() || !other.is_small()) return cmp(finite(), other.finite());
  return static_cast<int>(small_ > other.small_) - static_cast<int>(small_ < other.small_);
}

std::int64_t Constant::integer() const {
  if (is_small()) return small_;
  const mpq_class value = finite();
  require(value.get_den() == 1, "expected a whole number");
  // Words may be written signed or unsigned.
  require(value >= INT64_MIN && value <= UINT64_MAX, "this number does not fit in 64 bits");
  return value < 0 ? value.get_num().get_si() : static_cast<std::int64_t>(value.get_num().get_ui());
}

Record Constant::record(const Machine& machine) const {
  if (small_ != 0) return Constant(finite()).record(machine);
  Record result{.horizon = horizon_};
  for (const auto& [power, value] : terms_) {
    const std::optional<Bits> digit = nearest_digit(machine.format, value);
    if (!digit) {
      throw std::domain_error(
          fmt::format("this number is too large for {}", name_of(machine.format)));
    }
    if (*digit != 0) result.terms.push_back({*digit, power});
  }
  if (std::ssize(result.terms) > machine.length) {
    throw std::domain_error(fmt::format("this record has {} terms, and the machine holds {}",
                                        result.terms.size(), machine.length));
  }
  return result;
}

Constant Constant::shifted(const Constant& places, bool is_left) const {
  const long count = bounded(places.finite(), -long{kMaxBits}, kMaxBits);
  return Constant(is_left ? scaled(finite(), count) : floor_of(scaled(finite(), -count)));
}

void Constant::add(Constant other) {
  if (is_small() && other.is_small())
    return void(*this = Constant(std::int64_t{small_} + other.small_));
  widen();
  other.widen();
  horizon_ = std::max(horizon_, other.horizon_);
  terms_.merge(other.terms_);  // those with a power of their own
  terms_.erase(terms_.lower_bound(horizon_), terms_.end());
  for (auto& [power, digit] : other.terms_) add_term(std::move(digit), power);
  require(terms_.size() <= kMaxTerms, "this constant is too large");
}

void Constant::negate() {
  if (is_small())
    *this = Constant(-std::int64_t{small_});
  else
    for (auto& [power, digit] : terms_) digit = -digit;
}

void Constant::multiply(Constant other) {
  if (is_small() && other.is_small())
    return void(*this = Constant(std::int64_t{small_} * other.small_));
  require(horizon_ == kNoHorizon && other.horizon_ == kNoHorizon, "O() can only be added");
  widen();
  other.widen();
  if (terms_.size() == 1 && other.terms_.size() == 1) {
    auto term = terms_.extract(terms_.begin());
    term.key() += other.terms_.begin()->first;
    term.mapped() *= other.terms_.begin()->second;
    return check(*terms_.insert(std::move(term)).position);
  }
  for (const auto& [left_power, left] : std::exchange(terms_, {})) {
    for (const auto& [right_power, right] : other.terms_)
      add_term(left * right, left_power + right_power);
  }
}

void Constant::divide(Constant other) {
  if (is_small() && other.small_ != 0 && std::int64_t{small_} % other.small_ == 0)
    return void(*this = Constant(std::int64_t{small_} / other.small_));
  other.raise(Constant(-1));
  multiply(std::move(other));
}

void Constant::raise(const Constant& exponent) {
  require(horizon_ == kNoHorizon, "O() can only be added");
  widen();
  if (terms_.empty()) {
    const int sign = exponent.compare({});
    require(sign >= 0, "division by zero");
    small_ = sign == 0 ? 1 : 0;
    return;
  }
  require(terms_.size() == 1, "a constant's divisor or base must be a single term");
  auto term = terms_.extract(terms_.begin());
  if (term.key() != 0 || !exponent.is_small()) {
    const mpq_class power = exponent.finite() * term.key();
    require(power.get_den() == 1, "a grosspower must be a multiple of 1/210000");
    require(abs(power) <= kMaxPower, "this grosspower is out of range");
    term.key() = power.get_num().get_si();
  }
  if (mpq_class& digit = term.mapped(); digit != 1) {
    const bool is_plain = exponent.is_small() && std::labs(exponent.small_) <= long{kMaxBits};
    const long times =
        is_plain ? exponent.small_ : bounded(exponent.finite(), -long{kMaxBits}, kMaxBits);
    const auto size = static_cast<unsigned long>(std::labs(times));
    require(bits_of(digit) * size <= 4 * kMaxBits, "this constant is too large");
    for (mpz_class* part : {&digit.get_num(), &digit.get_den()}) {
      if (size != 1) mpz_pow_ui(part->get_mpz_t(), part->get_mpz_t(), size);
    }
    if (times < 0) mpq_inv(digit.get_mpq_t(), digit.get_mpq_t());
  }
  check(*terms_.insert(std::move(term)).position);
}

mpq_class call_builtin(std::string_view name, std::span<const mpq_class> arguments, Format format) {
  static const std::map<std::string_view, Transcendental> kTranscendentals{
      {"sqrt", mpfr_sqrt}, {"exp", mpfr_exp}, {"log", mpfr_log},   {"sin", mpfr_sin},
      {"cos", mpfr_cos},   {"tan", mpfr_tan}, {"atan", mpfr_atan}, {"erfc", mpfr_erfc}};
  const mpq_class& x = arguments.front();
  if (arguments.size() == 1) {
    if (name == "pi") return through_mpfr(pi_of, 0, bounded(x, 2, kMaxBits / 4));
    if (name == "abs") return abs(x);
    if (name == "floor") return floor_of(x);
    if (name == "ceil") return -floor_of(-x);
    if (name == "fact") return mpq_class(mpz_class::factorial(bounded(x, 0, 1000)));
    if (name == "rounded") {
      const std::optional<Bits> digit = nearest_digit(format, x);
      require(digit.has_value(), "this number is too large for the digit format");
      return digit_value(format, *digit);
    }
    if (const auto found = kTranscendentals.find(name); found != kTranscendentals.end()) {
      return through_mpfr(found->second, x, kWorkingBits);
    }
  } else if (arguments.size() == 2) {
    const mpq_class& y = arguments.back();
    if (name == "min") return std::min(x, y);
    if (name == "max") return std::max(x, y);
    if (name == "mod") {
      require(y != 0, "division by zero");
      if (x.get_den() != 1 || y.get_den() != 1) return x - y * floor_of(x / y);
      mpq_class rest;
      mpz_fdiv_r(rest.get_num_mpz_t(), x.get_num_mpz_t(), y.get_num_mpz_t());
      return rest;
    }
    if (name == "rounded") {
      if (x == 0) return 0;
      const long shift = bounded(y, 1, kMaxBits) - 1 - binary_exponent(x);
      return scaled(nearest_integer(scaled(x, shift)), -shift);
    }
  }
  throw std::domain_error(
      fmt::format("there is no function '{}' of {} arguments", name, arguments.size()));
}

}  // namespace grossone::assembly
