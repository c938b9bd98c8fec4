// An array of columns as colours over time and index, in bounded memory.
#pragma once

#include <cmath>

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

class HeatMap {
 public:
  explicit HeatMap(ColumnArray array) : array_(std::move(array)) {}

  /// Column 0 is time, which runs one way.
  void add(std::span<const double> row);
  void clear() { *this = HeatMap(std::move(array_)); }
  [[nodiscard]] Plot plot() const;

 private:
  struct Instant {
    double time = 0;
    std::vector<double> values;
  };

  void keep(Instant instant);

  ColumnArray array_;
  /// At least `spacing_` apart, but for the last.
  std::vector<Instant> instants_;
  double spacing_ = 0;
  double low_ = HUGE_VAL;
  double high_ = -HUGE_VAL;
};

}  // namespace grossone::plot
