// A value as the host holds it: a plain record with its bounds, or a nested value.
#pragma once

#include "emu/machine.hpp"
#include "host/numbers/bounded/sum.hpp"

namespace grossone {

struct Answer {
  /// For a comparison: 1, 0, or no terms and the horizon that leaves it undecided.
  Record value;
  /// At each power, a bound on the rounding error of the value's digit. Where the value has no
  /// term, the digit was within this bound, and has been taken as zero.
  Record bounds;
  bool is_comparison = false;
  /// Whether a comparison is undecided for want of digits. Its horizon then means nothing.
  bool is_lost = false;
  /// What the literals, the variables and the operations met.
  calc::Status status;
  /// Whether the horizon stands at a digit that is too large for the format.
  bool overflows = false;
  /// The value, if no record can hold it. `value` is then a bare horizon above every power.
  nested::Sum nested;

  [[nodiscard]] bool is_nested() const { return !nested.empty(); }
  /// Whether G has no part in it.
  [[nodiscard]] bool is_ordinary() const {
    return value.exact() && (value.terms.empty() || (value.terms.size() == 1 && value.lead() == 0));
  }
  [[nodiscard]] calc::Estimate estimate(Format format, Power power) const;
  [[nodiscard]] bool undecided() const { return is_comparison && !value.exact(); }
  [[nodiscard]] bool holds() const { return is_comparison && !value.terms.empty(); }
};

namespace calc {

inline constexpr const char* kLostDifference =
    "the sides may differ by a part that rounding has lost";

/// Whether it gets the digit of a far shorter decimal that it is not, as 1.00...01 does.
bool loses_tail(const Estimate& exact, Format format);

/// The answer in another machine's format, with that rounding in its bounds. It ends in a horizon
/// at the first digit or bound that is too large, or for which a record has no room.
Answer converted(const Answer& answer, Format from, const Machine& machine);

}  // namespace calc
}  // namespace grossone
