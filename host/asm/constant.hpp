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
  explicit Constant(const mpq_class& digit, Power power = 0);
  /// O(G^lead), for the lead of `order`.
  static Constant big_o(const Constant& order);

  [[nodiscard]] mpq_class finite() const;
  [[nodiscard]] std::int64_t integer() const;
  /// Each digit rounded once.
  [[nodiscard]] Record record(const Machine& machine) const;

  Constant& operator+=(const Constant& other);
  Constant operator-() const;
  Constant operator*(const Constant& other) const;
  Constant operator/(const Constant& other) const;
  [[nodiscard]] Constant raised_to(const mpq_class& exponent) const;

 private:
  void add_term(const mpq_class& digit, Power power);

  std::map<Power, mpq_class, std::greater<>> terms_;
  Power horizon_ = kNoHorizon;
};

/// A built-in function of finite numbers. Transcendental ones go through MPFR.
mpq_class call_builtin(std::string_view name, std::span<const mpq_class> arguments, Format format);

}  // namespace grossone::assembly
