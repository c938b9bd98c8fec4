// What rounding has done to the digits of an answer, and how much of it can be shown.
#pragma once

#include "host/numbers/bounded/answer.hpp"

namespace grossone::calc {

/// Powers, from the highest.
struct Findings {
  /// Digits that were taken as zero.
  std::vector<Power> zeros;
  /// Digits that have lost too much of their precision.
  std::vector<Power> damaged;
};

/// Of the digits above `horizon`.
Findings examine(const Answer& answer, Format format, Power horizon);

/// At most `terms` terms, with a horizon for the rest. Once a term has lost digits, a later one
/// that is within its bound is more likely lost than zero, so the horizon stands there at the
/// latest.
Record shown_part(const Answer& answer, Format format, std::size_t terms);

}  // namespace grossone::calc
