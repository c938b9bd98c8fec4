// Line and scatter plots as SVG.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace grossone::plot {

struct Point {
  double x = 0;
  double y = 0;
};

enum class Line : std::uint8_t { none, solid, dashed, dotted };
enum class Marker : std::uint8_t { none, dot, circle, square, triangle, diamond, cross };

struct Series {
  /// Empty: left out of the legend.
  std::string name;
  /// A point that is not finite, or not positive on a log axis, leaves a gap.
  std::vector<Point> points;
  Line line = Line::solid;
  Marker marker = Marker::none;
  /// A place in the palette; by default the series' own place in the plot.
  std::optional<std::size_t> colour;
  /// Shown when the pointer is over the marker of the point with the same index.
  std::vector<std::string> tips;
  /// A value on the colour scale of the plot's field, whose colour then replaces the palette's.
  std::optional<double> shade;
  /// Written beside the point with the same index, where there is room; the earlier series get it
  /// first. A label may have several lines.
  std::vector<std::string> labels;
};

struct Axis {
  std::string label;
  bool log = false;
  /// Widens the axis to hold this value too, as 0 for an axis of sizes.
  std::optional<double> include;
};

/// Cells, each coloured by its value. Without any, it is only a colour scale for the series.
struct Field {
  /// Over the colour scale.
  std::string name;
  /// The borders of the cells, in order.
  std::vector<double> x_edges;
  std::vector<double> y_edges;
  /// Band by band, each along x. A NaN leaves its cell empty.
  std::vector<double> values;
  /// The ends of the colour scale.
  double low = 0;
  double high = 0;
};

struct Plot {
  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series;
  /// In pixels, the legend included.
  int width = 800;
  int height = 450;
  /// A unit is as long on one axis as on the other, so that a circle is round.
  bool equal_axes = false;
  /// Fills the frame, and has its colour scale in the legend's place.
  std::optional<Field> field;
};

/// One <svg> element with no ids, styles or scripts: a whole file, or part of an HTML page.
std::string svg(const Plot& plot);
/// Plots one above the other, with their frames aligned.
std::string svg(std::span<const Plot> panels);

inline constexpr std::size_t kPaletteSize = 8;
/// The palette, as "#rrggbb". It repeats.
std::string_view colour(std::size_t index);

}  // namespace grossone::plot
