// Room for labels beside the points of a plot. All is in pixels.
#pragma once

#include "host/tools/plot/plot.hpp"

namespace grossone::plot {

struct Box {
  Point low;
  Point high;

  [[nodiscard]] Point nearest_to(Point point) const;
};

class LabelPlacer {
 public:
  explicit LabelPlacer(Box frame) : frame_(frame) {}

  void avoid_marker(Point at);
  void avoid_line(Point from, Point to) { lines_.emplace_back(from, to); }
  /// The nearest place in the frame that covers no marker or label, or empty if there is none. If
  /// it can, it also keeps every line, its own to the point included, clear of every label.
  std::optional<Box> place(Point at, Point size);

 private:
  [[nodiscard]] bool is_free(const Box& box, Point at, bool lines_may_cross) const;
  [[nodiscard]] std::optional<Box> nearest_free(Point at, Point size, bool lines_may_cross) const;

  Box frame_;
  std::vector<Box> markers_;
  std::vector<Box> labels_;
  std::vector<std::pair<Point, Point>> lines_;
};

}  // namespace grossone::plot
