// A curve of any length in bounded memory.
#pragma once

#include <array>

#include "host/tools/plot/plot.hpp"

namespace grossone::plot {

/// Splits the points into runs of equal length, and keeps of each run the first point and the
/// extremes of x and y, so that no spike is lost. When the runs fill up, neighbours merge.
class ThinnedCurve {
 public:
  explicit ThinnedCurve(std::size_t most_runs) : most_runs_(most_runs + most_runs % 2) {}

  void add(Point point);
  void clear() { *this = ThinnedCurve(most_runs_); }
  /// In their order, the last one included.
  [[nodiscard]] std::vector<Point> points() const;
  /// Whether runs are so wide that lines between the kept points would cut across the true curve.
  [[nodiscard]] bool coarse() const;

 private:
  struct Sample {
    Point point;
    std::uint64_t index = 0;
  };
  enum Role : std::uint8_t { kFirst, kLeft, kRight, kLow, kHigh, kRoles };
  using Run = std::array<Sample, kRoles>;

  static Run merged(Run run, const Run& next);

  std::size_t most_runs_;
  std::vector<Run> runs_;
  std::uint64_t run_length_ = 1;
  std::uint64_t count_ = 0;
  Point last_;
};

}  // namespace grossone::plot
