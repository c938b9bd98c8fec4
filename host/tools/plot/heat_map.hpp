// An array of columns as colours over time and index, in bounded memory.
#pragma once

#include <array>
#include <cmath>
#include <map>

#include "host/tools/plot/plot.hpp"

namespace grossone::plot {

/// Columns whose names differ only by a number that counts up, as u1, u2, ... or x1', x2', ... do.
struct ColumnArray {
  /// Without the number.
  std::string name;
  long first_index = 0;
  /// Places in a row, in the order of their indices.
  std::vector<std::size_t> columns;
};

/// The arrays among the `chosen` columns. Each has two elements or more.
std::vector<ColumnArray> arrays_among(const std::vector<std::string>& names,
                                      const std::vector<std::size_t>& chosen);

/// Where a cell would stand for several values, it is split between their least and their greatest,
/// so that no peak is lost.
class HeatMap {
 public:
  explicit HeatMap(ColumnArray array) : array_(std::move(array)) {}

  /// Column 0 is time, which runs one way.
  void add(std::span<const double> row);
  void clear() { *this = HeatMap(std::move(array_)); }
  [[nodiscard]] Plot plot() const;

 private:
  /// For each element, its least and its greatest value, in the order in which they came.
  using Extremes = std::vector<std::array<double, 2>>;

  void keep(std::size_t period, Extremes later);

  ColumnArray array_;
  /// By their number from `first_time_` on. Only those that have had a row are here.
  std::map<std::size_t, Extremes> periods_;
  double period_length_ = 0;
  double first_time_ = 0;
  double last_time_ = 0;
  double low_ = HUGE_VAL;
  double high_ = -HUGE_VAL;
};

}  // namespace grossone::plot
