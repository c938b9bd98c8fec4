#include "host/numbers/bounded/accuracy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "host/base/text/numeral.hpp"
#include "host/base/text/rational.hpp"

namespace grossone::calc {
namespace {

int decimal_digits(long bits) {
  return static_cast<int>(std::lround(static_cast<double>(bits) * std::log10(2.0)));
}

long lost_bits(const Estimate& estimate, Format format) {
  if (estimate.value == 0) return precision(format);
  return std::min<long>(precision(format),
                        precision(format) + 1 + binary_exponent(estimate.bound / estimate.value));
}

/// A zero has no digits, so its bound must be under the last place of the largest derivative that
/// has, or else of 1. That vouches for a zero by symmetry, but not for one that may hide a small
/// part. Returns the largest such bound.
mpq_class room_for_zero(const std::vector<Estimate>& column, Status status, Format format) {
  if (status.absorbed) return 0;
  mpq_class scale = 0;
  for (const Estimate& estimate : column) scale = std::max<mpq_class>(scale, abs(estimate.value));
  return scaled(scale == 0 ? mpq_class(1) : scale,
                -std::min(precision(format), enough_bits(Format::binary128)));
}

/// Whether each digit of a column holds.
bool all_hold(const std::vector<Estimate>& column, Status status, Format format) {
  const mpq_class room = room_for_zero(column, status, format);
  return std::ranges::all_of(column, [&](const Estimate& estimate) {
    return estimate.value == 0 ? estimate.bound <= room : estimate.holds(enough_bits(format));
  });
}

/// Whether not even its first figure is known. Zero is the right digit for what underflows.
bool is_lost(const Estimate& estimate, const mpq_class& room, Format format) {
  constexpr int kFigureBits = 3;
  if (estimate.value == 0 ? estimate.bound <= room : estimate.holds(kFigureBits)) return false;
  return loss_cause(estimate, format) != "underflow";
}

}  // namespace

bool Estimate::holds(int bits) const { return scaled(bound, bits) <= abs(value); }

std::string loss_text(const Estimate& estimate, Format format) {
  return fmt::format("{} of {} decimal digits", decimal_digits(lost_bits(estimate, format)),
                     decimal_digits(precision(format)));
}

std::string_view loss_cause(const Estimate& estimate, Format format) {
  const mpq_class size = abs(estimate.value) + estimate.bound;
  return size != 0 && binary_exponent(size) < min_exponent(format) ? "underflow" : "rounding";
}

std::string size_text(const mpq_class& bound) {
  const std::optional<Bits> digit = nearest_digit(Format::binary128, bound);
  return digit ? digit_text(Format::binary128, *digit, 1) : "any amount";
}

std::string too_large_text(Format format, std::string_view subject) {
  return fmt::format("{} is too large for the digit format {}{}", subject, name_of(format),
                     format == Format::binary128
                         ? ""
                         : R"(; use --machine quad, or a machine file with "digit": "binary128")");
}

Estimates read_estimates(const BoundedOutput& output, Format format, int order) {
  Estimates estimates{.status = output.status};
  for (std::size_t i = 0; i < output.records.size(); i += 2) {
    if (i / 2 % (order + 1) == 0) estimates.columns.emplace_back();
    estimates.columns.back().push_back({digit_value(format, output.records[i].digit_at(0)),
                                        digit_value(format, output.records[i + 1].digit_at(0))});
  }
  return estimates;
}

bool is_sound(const Estimates& estimates, Format format) {
  const auto holds = [&](const Estimate& estimate) { return estimate.holds(sound_bits(format)); };
  return !estimates.status.assumed && std::ranges::all_of(estimates.columns, [&](auto& column) {
    return std::ranges::all_of(column, holds);
  });
}

std::vector<std::string> loss_warnings(const Estimates& estimates, Format format,
                                       const std::vector<std::string>& names) {
  constexpr std::size_t kMostWarnings = 5;
  std::vector<std::string> warnings;
  for (std::size_t i = 0; i < estimates.columns.size(); ++i) {
    const std::vector<Estimate>& column = estimates.columns[i];
    if (all_hold(column, estimates.status, format)) continue;
    std::vector<std::size_t> lost;
    for (std::size_t j = 0; j < column.size(); ++j) {
      if (!column[j].holds(enough_bits(format))) lost.push_back(j);
    }
    const std::size_t worst = std::ranges::max(lost, {}, [&](std::size_t j) {
      return std::pair{lost_bits(column[j], format), column[j].bound};
    });
    warnings.push_back(fmt::format(
        "{}digits are lost to {} from order {} on: up to {} at order {}, which may be off by {}",
        i < names.size() ? names[i] + ": " : "", loss_cause(column[worst], format), lost.front(),
        loss_text(column[worst], format), worst, size_text(column[worst].bound)));
  }
  if (warnings.size() > kMostWarnings + 1) {
    warnings[kMostWarnings] =
        fmt::format("{} more variables lose digits", warnings.size() - kMostWarnings);
    warnings.resize(kMostWarnings + 1);
  }
  if (warnings.empty() && estimates.status.assumed && estimates.status.absorbed) {
    warnings.emplace_back(
        "a quantity that is lost in rounding was taken as zero; if it is not, all digits may be "
        "lost, from order 0 on");
  }
  return warnings;
}

Table tabulate(Estimates estimates, Format format, const std::vector<std::string>& names) {
  Table table;
  for (std::size_t j = 0; j < estimates.columns.at(0).size(); ++j) {
    std::vector<Bits> row;
    for (std::vector<Estimate>& column : estimates.columns) {
      const std::optional<Bits> digit = nearest_digit(format, column[j].value);
      if (!digit) break;
      row.push_back(is_zero(format, *digit) ? 0 : *digit);
      column[j].bound += abs(column[j].value - digit_value(format, *digit));
    }
    if (row.size() < estimates.columns.size()) {
      table.failure = too_large_text(format, fmt::format("a derivative of order {}", j));
      break;
    }
    table.rows.push_back(std::move(row));
  }
  for (std::vector<Estimate>& column : estimates.columns) column.resize(table.rows.size());
  table.warnings = loss_warnings(estimates, format, names);
  return table;
}

Table without_lost_rows(Table table, const Estimates& estimates, Format format) {
  for (const std::vector<Estimate>& column : estimates.columns) {
    const mpq_class room = room_for_zero(column, estimates.status, format);
    for (std::size_t j = 0; j < table.rows.size(); ++j) {
      if (!is_lost(column[j], room, format)) continue;
      table.rows.resize(j);
      table.failure = fmt::format("rounding leaves no digit of the derivative of order {}", j);
    }
  }
  return table;
}

}  // namespace grossone::calc
