// A number that records what is done to it, so that a C++ function can become a device subroutine.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <string>

namespace grossone {

class Builder;

/// It has no value on the host, so it cannot steer an `if`: comparisons give 1 or 0 on the device,
/// for `if_else`.
class Traced {
 public:
  /// The shortest decimal of the value, so 0.1 means one tenth on every machine.
  Traced(double value = 0);
  /// An expression of an .ode file with no names but `pi`, such as "8/3", to the machine's
  /// precision.
  static Traced exactly(const std::string& expression);

  Traced& operator+=(const Traced& other) { return *this = *this + other; }
  Traced& operator-=(const Traced& other) { return *this = *this - other; }
  Traced& operator*=(const Traced& other) { return *this = *this * other; }
  Traced& operator/=(const Traced& other) { return *this = *this / other; }

  friend Traced operator+(const Traced& a) { return a; }
  friend Traced operator-(const Traced& a) { return apply("neg", {a}); }
  friend Traced operator+(const Traced& a, const Traced& b) { return apply("+", {a, b}); }
  friend Traced operator-(const Traced& a, const Traced& b) { return apply("-", {a, b}); }
  friend Traced operator*(const Traced& a, const Traced& b) { return apply("*", {a, b}); }
  friend Traced operator/(const Traced& a, const Traced& b) { return apply("/", {a, b}); }
  friend Traced operator<(const Traced& a, const Traced& b) { return apply("<", {a, b}); }
  friend Traced operator>(const Traced& a, const Traced& b) { return apply(">", {a, b}); }
  friend Traced operator<=(const Traced& a, const Traced& b) { return apply("<=", {a, b}); }
  friend Traced operator>=(const Traced& a, const Traced& b) { return apply(">=", {a, b}); }

  friend Traced exp(const Traced& a) { return apply("exp", {a}); }
  friend Traced log(const Traced& a) { return apply("log", {a}); }
  friend Traced log10(const Traced& a) { return apply("log10", {a}); }
  friend Traced sqrt(const Traced& a) { return apply("sqrt", {a}); }
  friend Traced sin(const Traced& a) { return apply("sin", {a}); }
  friend Traced cos(const Traced& a) { return apply("cos", {a}); }
  friend Traced tan(const Traced& a) { return apply("tan", {a}); }
  friend Traced asin(const Traced& a) { return apply("asin", {a}); }
  friend Traced acos(const Traced& a) { return apply("acos", {a}); }
  friend Traced atan(const Traced& a) { return apply("atan", {a}); }
  friend Traced sinh(const Traced& a) { return apply("sinh", {a}); }
  friend Traced cosh(const Traced& a) { return apply("cosh", {a}); }
  friend Traced tanh(const Traced& a) { return apply("tanh", {a}); }
  friend Traced abs(const Traced& a) { return apply("abs", {a}); }
  friend Traced sign(const Traced& a) { return apply("sign", {a}); }
  friend Traced floor(const Traced& a) { return apply("floor", {a}); }
  friend Traced pow(const Traced& a, const Traced& b) { return apply("^", {a, b}); }
  friend Traced atan2(const Traced& a, const Traced& b) { return apply("atan2", {a, b}); }
  friend Traced mod(const Traced& a, const Traced& b) { return apply("mod", {a, b}); }
  friend Traced min(const Traced& a, const Traced& b) { return apply("min", {a, b}); }
  friend Traced max(const Traced& a, const Traced& b) { return apply("max", {a, b}); }
  friend Traced if_else(const Traced& condition, const Traced& a, const Traced& b) {
    return apply("if", {condition, a, b});
  }

 private:
  friend class Ode;

  Traced(std::shared_ptr<Builder> builder, std::uint32_t node)
      : builder_(std::move(builder)), node_(node) {}
  static Traced apply(const char* operation, std::initializer_list<Traced> operands);
  /// Its node in that builder. Throws InputError if it belongs to another trace.
  [[nodiscard]] std::uint32_t node_in(Builder& builder) const;

  /// A constant has one to itself, which never changes.
  std::shared_ptr<Builder> builder_;
  std::uint32_t node_ = 0;
};

}  // namespace grossone
