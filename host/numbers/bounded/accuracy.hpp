// How many digits of a result hold, given the bounds that the device computed.
#pragma once

#include <gmpxx.h>

#include "host/numbers/bounded/bounded_run.hpp"

namespace grossone::calc {

struct Estimate {
  mpq_class value;
  mpq_class bound;

  /// Whether the value is right to this many bits.
  [[nodiscard]] bool holds(int bits) const;
};

/// Derivatives from order 0 on, in a column for each variable.
struct Estimates {
  std::vector<std::vector<Estimate>> columns;
  Status status;
};

/// Derivatives as they are shown: a row for each order.
struct Table {
  std::vector<std::vector<Bits>> rows;
  std::vector<std::string> warnings;
  /// Why the rows end early, if they do.
  std::string failure;
};

/// A result with this many bits needs no wider digit: 13 decimal digits in binary64.
constexpr int sound_bits(Format format) { return precision(format) - precision(format) / 5; }
/// A result with fewer bits gets a warning: 10 decimal digits in binary64.
constexpr int enough_bits(Format format) { return precision(format) * 5 / 8; }

/// As "9 of 16 decimal digits".
std::string loss_text(const Estimate& estimate, Format format);
/// "rounding" or "underflow".
std::string_view loss_cause(const Estimate& estimate, Format format);
/// To one significant digit.
std::string size_text(const mpq_class& bound);

/// That `subject` overflows, and which format has more range, if one has.
std::string too_large_text(Format format, std::string_view subject = "a number");

/// Reads what firmware/calc/series.hpp outputs.
Estimates read_estimates(const BoundedOutput& output, Format format, int order);

/// Whether a wider digit has nothing to add: each value holds, and residue played no part.
bool is_sound(const Estimates& estimates, Format format);
/// What to tell the user, if digits are lost. `names` are the columns'; they may be left out.
std::vector<std::string> loss_warnings(const Estimates& estimates, Format format,
                                       const std::vector<std::string>& names = {});
/// Rounds to the format, and warns of what that or the bounds cost.
Table tabulate(Estimates estimates, Format format, const std::vector<std::string>& names = {});
/// Ends the rows, with a failure, before the first derivative of which rounding has left no digit.
Table without_lost_rows(Table table, const Estimates& estimates, Format format);

}  // namespace grossone::calc
