#include "host/plot/trajectory_plot.hpp"

#include <algorithm>
#include <cmath>

namespace grossone::plot {
namespace {

/// With more curves than this, all share one panel.
constexpr std::size_t kMostPanels = 12;
/// With no more points than this, each gets a marker.
constexpr std::size_t kMostMarkers = 30;

/// The range of the curves in one panel, and the smallest range that any of them has.
struct Extent {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  double narrowest = HUGE_VAL;

  [[nodiscard]] Extent with(const Series& series) const {
    if (series.points.empty()) return *this;
    const auto [least, most] = std::ranges::minmax(series.points, {}, &Point::y);
    return {std::min(low, least.y), std::max(high, most.y),
            most.y > least.y ? std::min(narrowest, most.y - least.y) : narrowest};
  }
  [[nodiscard]] bool legible() const { return narrowest >= (high - low) / 6; }
};

/// Curves share a panel as long as none is flattened by the others' scale.
std::vector<Plot> panels_of(std::vector<Series> curves) {
  std::vector<Plot> panels;
  std::vector<Extent> extents;
  for (Series& curve : curves) {
    std::size_t place = 0;
    while (place < panels.size() && curves.size() <= kMostPanels &&
           !extents[place].with(curve).legible()) {
      ++place;
    }
    panels.resize(std::max(panels.size(), place + 1));
    extents.resize(panels.size());
    extents[place] = extents[place].with(curve);
    panels[place].series.push_back(std::move(curve));
  }
  return panels;
}

}  // namespace

TrajectoryPlot::TrajectoryPlot(std::string title, std::vector<std::string> columns, std::size_t x,
                               std::vector<std::size_t> ys)
    : title_(std::move(title)), columns_(std::move(columns)), x_(x), ys_(std::move(ys)) {
  // A time series needs a run or two for each pixel. An orbit passes each pixel many times.
  const std::size_t runs =
      x == 0 ? std::clamp<std::size_t>(50'000 / ys_.size(), 100, 2000) : 20'000;
  curves_.assign(ys_.size(), ThinnedCurve(runs));
}

void TrajectoryPlot::add(std::span<const double> row) {
  for (std::size_t i = 0; i < ys_.size(); ++i) curves_[i].add({row[x_], row[ys_[i]]});
}

Series TrajectoryPlot::series(std::size_t index) const {
  Series curve{.name = columns_[ys_[index]], .points = curves_[index].points(), .colour = index};
  if (curve.points.size() <= kMostMarkers) curve.marker = Marker::circle;
  if (x_ != 0 && curves_[index].coarse()) {
    curve.line = Line::none;
    curve.marker = Marker::dot;
  }
  return curve;
}

std::string TrajectoryPlot::svg() const {
  std::vector<Series> curves;
  for (std::size_t i = 0; i < ys_.size(); ++i) curves.push_back(series(i));
  std::vector<Plot> panels = panels_of(std::move(curves));
  for (Plot& panel : panels) {
    if (panel.series.size() == 1) std::swap(panel.y.label, panel.series[0].name);
    panel.height = panels.size() > 1 ? 190 : 400;
    if (x_ != 0) {
      panel.width = 640;
      panel.height = 540;
    }
  }
  panels.front().title = title_;
  panels.front().height += 24;
  panels.back().x.label = columns_[x_];
  panels.back().height += 20;
  return plot::svg(panels);
}

}  // namespace grossone::plot
