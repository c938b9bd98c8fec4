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
  explicit Constant(mpq_class digit, Power power = 0);
  /// O(G^lead), for the lead of `order`.
  static Constant big_o(const Constant& order);

  [[nodiscard]] mpq_class finite() const;
  /// The sign of this minus `other`, which must both be finite.
  [[nodiscard]] int compare(const Constant& other) const;
  [[nodiscard]] std::int64_t integer() const;
  /// Each digit rounded once.
  [[nodiscard]] Record record(const Machine& machine) const;

  /// A finite number times 2^places; or else divided by it, and rounded down.
  [[nodiscard]] Constant shifted(const Constant& places, bool is_left) const;

  // These work in place, since each rational that is made costs two allocations.
  void add(Constant other);
  void negate();
  void multiply(Constant other);
  void divide(Constant other);
  void raise(const Constant& exponent);

 private:
  [[nodiscard]] bool is_small() const { return terms_.empty() && horizon_ == kNoHorizon; }
  [[nodiscard]] bool is_rational() const {
    return terms_.size() == 1 && terms_.contains(0) && horizon_ == kNoHorizon;
  }
  /// Moves all of the value into `terms_`.
  void widen();
  void add_term(mpq_class&& digit, Power power);

  /// The value if there is no term or horizon, and otherwise 0. Nearly every operand is such a
  /// small whole number, and a rational costs several allocations.
  std::int32_t small_ = 0;
  std::map<Power, mpq_class, std::greater<>> terms_;
  Power horizon_ = kNoHorizon;
};

/// A built-in function of finite numbers. Transcendental ones go through MPFR.
mpq_class call_builtin(std::string_view name, std::span<const mpq_class> arguments, Format format);

}  // namespace grossone::assembly
