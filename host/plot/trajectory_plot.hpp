// The plot of a solution, gathered row by row.
#pragma once

#include "host/plot/thinned_curve.hpp"

namespace grossone::plot {

class TrajectoryPlot {
 public:
  /// Draws the columns `ys` against column `x`. Column 0 is time; any other `x` gives a phase
  /// plane.
  TrajectoryPlot(std::string title, std::vector<std::string> columns, std::size_t x,
                 std::vector<std::size_t> ys);

  void add(std::span<const double> row);
  [[nodiscard]] std::string svg() const;

 private:
  [[nodiscard]] Series series(std::size_t index) const;

  std::string title_;
  std::vector<std::string> columns_;
  std::size_t x_;
  std::vector<std::size_t> ys_;
  std::vector<ThinnedCurve> curves_;
};

}  // namespace grossone::plot
