// The plot of a solution, gathered row by row.
#pragma once

#include "host/tools/plot/heat_map.hpp"
#include "host/tools/plot/thinned_curve.hpp"

namespace grossone::plot {

/// Whether a phase plane's axes have the same scale.
enum class Axes : std::uint8_t { automatic, equal, free };

/// What to draw: the columns `ys` against column `x`. Any `x` but the time gives a phase plane.
struct Request {
  std::string title;
  std::vector<std::string> columns;
  std::size_t x = 0;
  std::vector<std::size_t> ys;
  Axes axes = Axes::automatic;
};

/// For a phase plane that shows these orbits.
bool has_equal_axes(const Request& request, std::span<const Series> orbits);
/// Gives the panels their sizes, the title and the name of the x axis, and draws them.
std::string stacked(std::vector<Plot> panels, const std::string& title, const std::string& x_name,
                    bool phase_plane);

class TrajectoryPlot {
 public:
  /// Column 0 is time. Against it, an array with more elements than there are colours is a heat
  /// map.
  explicit TrajectoryPlot(Request request);

  void add(std::span<const double> row);
  /// Whether more rows than these would show.
  [[nodiscard]] bool wants_more_rows() const;
  /// The rows from here on draw the picture anew. Those so far, if they are few, stay as markers.
  void start_again();
  [[nodiscard]] std::string svg() const;

 private:
  [[nodiscard]] Series series(std::size_t index) const;
  [[nodiscard]] std::vector<Point> marks(std::size_t index) const;

  /// Its `ys` are those that are curves.
  Request request_;
  std::vector<ThinnedCurve> curves_;
  std::vector<HeatMap> maps_;
  std::uint64_t rows_ = 0;
  /// For each curve, once it has been started again.
  std::vector<std::vector<Point>> marks_;
};

}  // namespace grossone::plot
