#include "host/tools/plot/trajectory_plot.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

namespace grossone::plot {
namespace {

/// With more curves than this, all share one panel.
constexpr std::size_t kMostPanels = 12;
/// With no more points than this, each gets a marker.
constexpr std::size_t kMostMarkers = 30;
/// A heat map of so many rows looks smooth.
constexpr std::uint64_t kEnoughHeatRows = 200;
/// Ranges further apart than this are taken to have different units.
constexpr double kMostAspect = 10;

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

bool has_equal_axes(const Request& request, std::span<const Series> orbits) {
  if (request.axes != Axes::automatic) return request.axes == Axes::equal;
  // A variable and its derivative never share a unit.
  const auto primes = [&](std::size_t column) {
    return std::ranges::count(request.columns[column], '\'');
  };
  if (primes(request.x) != primes(request.ys[0])) return false;
  Point low{HUGE_VAL, HUGE_VAL};
  Point high{-HUGE_VAL, -HUGE_VAL};
  for (const Series& orbit : orbits) {
    for (const Point& point : orbit.points) {
      low = {std::min(low.x, point.x), std::min(low.y, point.y)};
      high = {std::max(high.x, point.x), std::max(high.y, point.y)};
    }
  }
  const double width = high.x - low.x;
  const double height = high.y - low.y;
  return width >= 0 && width <= kMostAspect * height && height <= kMostAspect * width;
}

std::string stacked(std::vector<Plot> panels, const std::string& title, const std::string& x_name,
                    bool phase_plane) {
  for (Plot& panel : panels) {
    panel.height = panels.size() > 1 ? 190 : 400;
    if (phase_plane) {
      panel.width = 640;
      panel.height = 540;
    }
  }
  panels.front().title = title;
  panels.front().height += 24;
  panels.back().x.label = x_name;
  panels.back().height += 20;
  return svg(panels);
}

TrajectoryPlot::TrajectoryPlot(Request request) : request_(std::move(request)) {
  for (ColumnArray& array : arrays_among(request_.columns, request_.ys)) {
    if (request_.x != 0 || array.columns.size() <= kPaletteSize) continue;
    const std::set<std::size_t> mapped(array.columns.begin(), array.columns.end());
    std::erase_if(request_.ys, [&](std::size_t column) { return mapped.contains(column); });
    maps_.emplace_back(std::move(array));
  }
  if (request_.ys.empty()) return;
  // A time series needs a run or two for each pixel. An orbit passes each pixel many times.
  const std::size_t runs =
      request_.x == 0 ? std::clamp<std::size_t>(50'000 / request_.ys.size(), 100, 2000) : 20'000;
  curves_.assign(request_.ys.size(), ThinnedCurve(runs));
}

void TrajectoryPlot::add(std::span<const double> row) {
  for (std::size_t i = 0; i < request_.ys.size(); ++i)
    curves_[i].add({row[request_.x], row[request_.ys[i]]});
  for (HeatMap& map : maps_) map.add(row);
  ++rows_;
}

bool TrajectoryPlot::wants_more_rows() const { return !curves_.empty() || rows_ < kEnoughHeatRows; }

void TrajectoryPlot::start_again() {
  for (std::size_t i = 0; i < curves_.size(); ++i) {
    marks_.push_back(marks(i));
    curves_[i].clear();
  }
  for (HeatMap& map : maps_) map.clear();
}

std::vector<Point> TrajectoryPlot::marks(std::size_t index) const {
  if (index < marks_.size()) return marks_[index];
  return rows_ <= kMostMarkers ? curves_[index].points() : std::vector<Point>();
}

Series TrajectoryPlot::series(std::size_t index) const {
  // When the colours run out, the dashes tell the curves apart.
  constexpr std::array kLines{Line::solid, Line::dashed, Line::dotted};
  Series curve{.name = request_.columns[request_.ys[index]],
               .points = curves_[index].points(),
               .line = kLines.at(index / kPaletteSize % kLines.size()),
               .colour = index};
  if (request_.x != 0 && curves_[index].coarse()) {
    curve.line = Line::none;
    curve.marker = Marker::dot;
  }
  return curve;
}

std::string TrajectoryPlot::svg() const {
  std::vector<Series> curves;
  for (std::size_t i = 0; i < request_.ys.size(); ++i) curves.push_back(series(i));
  std::vector<Plot> panels = panels_of(std::move(curves));
  for (Plot& panel : panels) {
    if (panel.series.size() == 1) std::swap(panel.y.label, panel.series[0].name);
    panel.equal_axes = request_.x != 0 && has_equal_axes(request_, panel.series);
    for (std::size_t i = 0, count = panel.series.size(); i < count; ++i) {
      const std::size_t index = panel.series[i].colour.value_or(0);
      std::vector<Point> rows = marks(index);
      if (rows.empty()) continue;
      panel.series.push_back({.points = std::move(rows),
                              .line = Line::none,
                              .marker = Marker::circle,
                              .colour = index});
    }
  }
  for (const HeatMap& map : maps_) panels.push_back(map.plot());
  return stacked(std::move(panels), request_.title, request_.columns[request_.x], request_.x != 0);
}

}  // namespace grossone::plot
