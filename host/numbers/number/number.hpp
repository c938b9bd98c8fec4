// A number with infinite, finite and infinitesimal parts. A device does all of its arithmetic.
#pragma once

#include <compare>
#include <concepts>
#include <cstdint>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "emu/device.hpp"
#include "emu/error.hpp"

namespace grossone {

namespace number {
struct Value;
class Access;
}  // namespace number

/// An operation has no result that the machine can hold.
class NumberError : public RunError {
 public:
  NumberError(const std::string& message, Trap trap) : RunError(message), trap_(trap) {}
  /// `domain` stands for every argument at which a function is not real.
  [[nodiscard]] Trap trap() const { return trap_; }

 private:
  Trap trap_;
};

/// The answer depends on terms beyond a horizon, or on a part that rounding has lost.
class Undecided : public NumberError {
 public:
  explicit Undecided(const std::string& message) : NumberError(message, Trap::horizon) {}
};

struct NumberTerm;

/// Copies are cheap, and may be read by any number of threads. An operation runs on the calling
/// thread's own device: see NumberScope.
class Number {
 public:
  constexpr Number() = default;
  /// The decimal or the simple fraction that was rounded to this, so 0.1 is one tenth and 1.0 / 3
  /// one third. An infinity or a NaN throws InputError.
  Number(double value);
  Number(float value) : Number(exactly(value)) {}
  Number(long double value);
  template <std::integral Integer>
  Number(Integer value) : literal_(static_cast<double>(value)) {
    static_assert(sizeof(Integer) <= sizeof(std::uint64_t));
    if (literal_ >= 0x1p53 || literal_ <= -0x1p53) *this = Number(std::to_string(+value));
  }
  /// Any expression that `grossone calc` takes, with the value that it gives. Throws InputError.
  explicit Number(std::string_view text);
  /// The binary value itself, with no rounding error.
  static Number exactly(double value);
  /// Write `G` for this.
  struct Grossone {};
  explicit constexpr Number(Grossone /*tag*/) : reading_(Reading::grossone) {}
  /// To the precision of the machine in use.
  static Number pi();

  /// From the highest power down.
  [[nodiscard]] std::vector<NumberTerm> terms() const;
  /// The size of what is unknown, such as G^-3; empty if there is no horizon.
  [[nodiscard]] std::optional<Number> horizon() const;
  /// The coefficient of G^power. Throws Undecided at or below the horizon.
  [[nodiscard]] Number digit(double power) const;
  [[nodiscard]] Number finite_part() const { return digit(0); }
  /// The first term; zero if none is known.
  [[nodiscard]] Number leading_term() const;
  /// The first `count` terms, and a horizon for the rest.
  [[nodiscard]] Number truncated(std::size_t count) const;
  /// The known terms as an exact number, for an iteration that corrects what that leaves out.
  [[nodiscard]] Number without_horizon() const;
  [[nodiscard]] bool is_infinite() const;
  /// Whether it is known to be smaller than every finite size, as zero is.
  [[nodiscard]] bool is_infinitesimal() const;
  /// Whether no record can hold it, as none holds 2^G or log(G).
  [[nodiscard]] bool is_nested() const;
  /// Whether it has no horizon and no terms, which is never undecided.
  [[nodiscard]] bool is_zero() const;

  /// Each digit is a bound on the rounding error of this number's digit at the same power.
  [[nodiscard]] Number error_bound() const;
  /// A sentence for each digit that was taken as zero or has lost its precision, as `calc` says it.
  [[nodiscard]] std::vector<std::string> remarks() const;

  /// Throws NumberError if there is an infinite or infinitesimal term, which would be lost.
  explicit operator double() const;
  explicit operator bool() const;
  /// Reads back to the same digits.
  [[nodiscard]] std::string text() const;
  /// Text that keeps the error bounds and the digit format too.
  [[nodiscard]] std::string serialize() const;
  /// Throws InputError.
  static Number deserialize(std::string_view text);

  Number& operator+=(const Number& other);
  Number& operator-=(const Number& other);
  Number& operator*=(const Number& other);
  Number& operator/=(const Number& other);

 private:
  friend class number::Access;
  /// What `literal_` stands for.
  enum class Reading : std::uint8_t { exact, written, grossone };

  /// Null for a literal, which belongs to no machine until it is used.
  std::shared_ptr<const number::Value> value_;
  double literal_ = 0;
  Reading reading_ = Reading::exact;
};

/// The term is digit * unit, and the unit is G^power. That of 2^G has the power G*log(2)/log(G).
struct NumberTerm {
  Number digit;
  Number power;
  Number unit;
};

/// Rows of one length.
using NumberRows = std::vector<std::vector<Number>>;

inline constinit const Number G{Number::Grossone{}};

/// What is left out stays as the enclosing scope has it.
struct NumberOptions {
  /// At first `fast`.
  std::optional<Engine> engine{};
  /// At first `default`. An operand from another machine is rounded to this one.
  std::optional<Machine> machine{};
  /// The most terms in a result, from 1 to 64; at first as many as the machine's records hold.
  std::optional<int> terms{};
  /// With false, no digit is taken for residue.
  std::optional<bool> zeroing{};
};

/// While it lives, this thread's numbers are computed with these options.
class NumberScope {
 public:
  /// Throws InputError if the engine cannot be this machine.
  explicit NumberScope(const NumberOptions& options);
  explicit NumberScope(Engine engine, const Machine& machine = {})
      : NumberScope(NumberOptions{engine, machine}) {}
  explicit NumberScope(const Machine& machine) : NumberScope(Engine::fast, machine) {}
  NumberScope(const NumberScope&) = delete;
  NumberScope& operator=(const NumberScope&) = delete;
  ~NumberScope();

  /// What the device's counters have gained since the scope began; `fast` counts no cycles.
  [[nodiscard]] std::uint64_t instructions() const;
  [[nodiscard]] std::uint64_t cycles() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

inline Number operator+(const Number& a) { return a; }
Number operator-(const Number& a);
Number operator+(const Number& a, const Number& b);
Number operator-(const Number& a, const Number& b);
Number operator*(const Number& a, const Number& b);
Number operator/(const Number& a, const Number& b);

/// The one comparison that does not throw Undecided. Residue decides nothing.
Order compare(const Number& a, const Number& b);
std::weak_ordering operator<=>(const Number& a, const Number& b);
bool operator==(const Number& a, const Number& b);

std::ostream& operator<<(std::ostream& out, const Number& a);

/// No terms, and a horizon at the size of a.
Number big_o(const Number& a);

/// Without the terms whose digits are at most `tolerance` in size. That is an ordinary number.
Number denoise(const Number& a, const Number& tolerance);

// The functions of functions.def, such as exp(a) and hypot(a, b). `mod` has the sign of b, and
// `rint` takes halves to the even neighbour.
#define GROSSONE_NUMBER_1(name) Number name(const Number& a);
#define GROSSONE_NUMBER_2(name) Number name(const Number& a, const Number& b);
#define DERIVED_ROW(name, count, ...) GROSSONE_NUMBER_##count(name)
#define PRIMITIVE_ROW DERIVED_ROW
#define INNER_ROW(...)
#include "host/model/functions.def"
#undef GROSSONE_NUMBER_1
#undef GROSSONE_NUMBER_2

}  // namespace grossone
