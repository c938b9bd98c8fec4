// Record arithmetic: the general path, which defines every engine's bits, flags and traps.
#pragma once

#include <span>

#include "emu/digit_unit.hpp"
#include "emu/trap.hpp"

namespace grossone {

/// `eval` takes the powers 0, -1, ..., -kMaxDegree.
inline constexpr int kMaxDegree = 127;

/// No result may be one of the operands. After a trap the result and the flag mean nothing.
class RecordUnit {
 public:
  RecordUnit(Format format, int length);

  DigitUnit& digits() { return digits_; }

  Trap add(Record& result, const Record& a, const Record& b);
  Trap subtract(Record& result, const Record& a, const Record& b);
  /// start + a * b: the rows a[i] * b are merged into `start`, highest first.
  Trap multiply_add(Record& result, const Record& start, const Record& a, const Record& b);
  Trap divide(Record& result, const Record& a, const Record& b);
  /// At most `steps` steps of long division. The quotient is exact: a = quotient * b + remainder.
  Trap long_divide(Record& quotient, Record& remainder, const Record& a, const Record& b,
                   int steps);
  [[nodiscard]] Order compare(const Record& a, const Record& b) const;

  void negate(Record& result, const Record& a) const;
  void magnitudes(Record& result, const Record& a) const;
  static Trap shift(Record& result, const Record& a, std::int64_t distance);
  static Trap truncate(Record& result, const Record& a, std::int64_t horizon);
  static Trap select_digit(Record& result, const Record& a, std::int64_t power);
  static Trap head(Record& result, const Record& a);
  static void tail(Record& result, const Record& a);
  Trap scale(Record& result, const Record& a, std::int64_t exponent);
  Trap weight(Record& result, const Record& a);
  Trap unweight(Record& result, const Record& a);
  Trap evaluate(Record& result, const Record& a, const Record& point);
  void from_integer(Record& result, std::int64_t value);

 private:
  Trap merge(Record& result, std::span<const Term> sum, std::span<const Term> row, Term factor,
             Power horizon);
  Trap append(Record& result, Bits digit, Power power) const;
  Bits power_as_digit(Power power);

  DigitUnit digits_;
  Format format_;
  std::size_t length_;
  Bits one_;
  Record spare_;
  Record remainder_;
};

}  // namespace grossone
