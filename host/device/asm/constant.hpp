// The value of an assembly-time expression: a grossone numeral with exact rational digits.
#pragma once

#include <gmpxx.h>

#include <map>
#include <span>
#include <stdexcept>
#include <string_view>

#include "emu/machine.hpp"

namespace grossone::assembly {

/// Operations throw std::domain_error; the caller adds the place.
class Constant {
 public:
  Constant() = default;
  explicit Constant(std::int64_t whole);
  explicit Constant(const mpq_class& digit, Power power = 0);
  /// O(G^lead), for the lead of `order`.
  static Constant big_o(const Constant& order);

  [[nodiscard]] mpq_class finite() const;
  /// The sign of this minus `other`, which must both be finite.
  [[nodiscard]] int compare(const Constant& other) const;
  [[nodiscard]] std::int64_t integer() const;
  /// Each digit rounded once.
  [[nodiscard]] Record record(const Machine& machine) const;

  Constant& operator+=(const Constant& other);
  Constant operator-() const;
  Constant operator*(const Constant& other) const;
  Constant operator/(const Constant& other) const;
  [[nodiscard]] Constant raised_to(const mpq_class& exponent) const;

 private:
  [[nodiscard]] bool is_small() const { return terms_.empty() && horizon_ == kNoHorizon; }
  /// The same value, with all of it in `terms_`.
  [[nodiscard]] Constant in_terms() const;
  void add_term(const mpq_class& digit, Power power);

  /// The value if there is no term or horizon, and otherwise 0. Nearly every operand is such a
  /// small whole number, and a rational costs several allocations.
  std::int32_t small_ = 0;
  std::map<Power, mpq_class, std::greater<>> terms_;
  Power horizon_ = kNoHorizon;
};

/// A built-in function of finite numbers. Transcendental ones go through MPFR.
mpq_class call_builtin(std::string_view name, std::span<const mpq_class> arguments, Format format);

}  // namespace grossone::assembly
