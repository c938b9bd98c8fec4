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

  // The functions of functions.def, such as exp(a) and hypot(a, b).
#define GROSSONE_TRACED_1(name) \
  friend Traced name(const Traced& a) { return apply(#name, {a}); }
#define GROSSONE_TRACED_2(name) \
  friend Traced name(const Traced& a, const Traced& b) { return apply(#name, {a, b}); }
#define DERIVED_ROW(name, count, ...) GROSSONE_TRACED_##count(name)
#define PRIMITIVE_ROW DERIVED_ROW
#define INNER_ROW(...)
#include "host/model/functions.def"
#undef GROSSONE_TRACED_1
#undef GROSSONE_TRACED_2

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
