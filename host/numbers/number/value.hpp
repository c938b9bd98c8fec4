// What a Number holds, and how a literal becomes digits.
#pragma once

#include "host/numbers/calc/calculator.hpp"
#include "host/numbers/number/number.hpp"

namespace grossone::number {

/// Bounds are followed faithfully through a chain of this many operations, and then capped.
inline constexpr int kFaithfulDepth = 12;

/// How a value came about. A result has the history of both of its operands.
struct History {
  /// The longest chain of operations behind the bounds.
  int depth = 0;
  /// Some bound was cut, so it is now a tolerance: see firmware/number/residue.hpp.
  bool capped = false;
  /// Some constant is known only to the precision of a narrower digit, such as a double.
  bool coarse = false;
  /// Somewhere, a horizon stands for a bounded function that never settles, such as sin(1/x) near
  /// 0.
  bool oscillates = false;
  /// Not zero if the value depends on the variable of a `diff`, a `taylor` or a `limit`.
  std::uint64_t variable = 0;
  /// Not zero if it depends on a variable of a Tape. Later tapes have higher numbers.
  std::uint64_t tape = 0;
  /// Of late, a function has lost a part of its value, as tanh(50) does, or all of it.
  bool saturated = false;

  [[nodiscard]] bool is_long() const { return depth > kFaithfulDepth && variable == 0; }
};

/// That of an operation's result.
History joined(const History& a, const History& b);

/// A number that no other value has. A copy is about to be changed, so it gets a new one.
class Serial {
 public:
  Serial();
  Serial(const Serial& /*other*/) : Serial() {}
  Serial(Serial&&) = default;
  Serial& operator=(const Serial& /*other*/) { return *this = Serial(); }
  Serial& operator=(Serial&&) = default;
  ~Serial() = default;

  [[nodiscard]] std::uint64_t get() const { return number_; }

 private:
  std::uint64_t number_;
};

/// Never changes once it is in a Number.
struct Value {
  Answer answer;
  Format format = Format::binary64;
  History history;
  /// Of an ordinary number that was taken as zero: the residue, which sums and products carry on.
  std::optional<Number> residue{};
  /// Tells a device whether it holds this value already.
  Serial serial;

  [[nodiscard]] bool is_ordinary() const { return answer.is_ordinary(); }
  [[nodiscard]] bool fits(const Machine& machine) const;
  /// The terms that `calc` would show of a plain value.
  [[nodiscard]] Record shown(std::size_t count = kMaxLength) const;
  /// The scale of one of its nested terms, as a number with no past.
  [[nodiscard]] Number unit(const nested::Term& term) const;
  /// Whether the power lies above the horizon.
  [[nodiscard]] bool knows(Power power) const;
  /// The digit at such a power, with its bound.
  [[nodiscard]] Number digit(Power power) const;
  /// The digit of a plain value at the power `from` with its bound, as a term at the power `to`.
  [[nodiscard]] Number moved_digit(Power from, Power to) const;
};

using Key = std::pair<std::uint64_t, std::uint64_t>;
using SharedValue = std::shared_ptr<const Value>;

/// The library's own way into a Number.
class Access {
 public:
  static Number make(Value value);
  /// Null for a literal.
  static const Value* held(const Number& number) { return number.value_.get(); }
  static History history(const Number& number) {
    return number.value_ ? number.value_->history : History{};
  }
  /// The double of a literal; empty for G, and for anything that was computed.
  static std::optional<double> literal(const Number& number);
  static Number negated_literal(Number number);
  /// Equal keys mean equal literals.
  static Key literal_key(const Number& number);
  /// A literal is read for the machine in use.
  static SharedValue value(const Number& number);
  /// In the digits of this machine. Throws NumberError if the first digit is too large for it.
  static Value converted(const Number& number, const Machine& machine);
};

/// Throws InputError: the variable of a derivative or a limit has met G, or another such variable.
[[noreturn]] void refuse_foreign_operand();
/// How often this thread has done so. A user's function may turn the error into another.
std::uint64_t foreign_operands();

/// What to do about an Undecided at this history; it may be empty.
std::string_view horizon_advice(const History& history);

/// Refuses what has G in it, unless that comes from this variable.
inline void require_own_operand(const History& history, bool is_ordinary, std::uint64_t variable) {
  if (history.variable != variable && (!is_ordinary || history.variable != 0)) {
    refuse_foreign_operand();
  }
}

/// The nearest digit, with the error as its bound. Throws NumberError if it is too large.
Value nearest_value(const mpq_class& exact, Format format, const mpq_class& doubt = 0);

}  // namespace grossone::number
