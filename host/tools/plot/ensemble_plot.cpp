#include "host/tools/plot/ensemble_plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

namespace grossone::plot {
namespace {

constexpr std::size_t kMostColumns = 12;
constexpr std::uint64_t kMostCurves = 200;
constexpr std::size_t kMostRefined = 50;
constexpr std::size_t kMostEnds = 250'000;
/// The runs of all thinned curves together.
constexpr std::size_t kRunsInAll = 100'000;
/// With no more values than this on an axis, each gets a marker.
constexpr std::uint64_t kMostMarked = 60;

/// Borders halfway between the centres, which are in order.
std::vector<double> edges_around(const std::vector<double>& centres) {
  if (centres.size() == 1) return {centres[0] - 0.5, centres[0] + 0.5};
  std::vector<double> edges{centres[0] - (centres[1] - centres[0]) / 2};
  for (std::size_t i = 1; i < centres.size(); ++i) {
    edges.push_back(centres[i - 1] / 2 + centres[i] / 2);
  }
  edges.push_back(centres.back() + (centres.back() - edges.back()));
  return edges;
}

}  // namespace

EnsemblePlot::EnsemblePlot(Request request, std::vector<std::uint64_t> shape, std::uint64_t members)
    : request_(std::move(request)),
      shape_(std::move(shape)),
      members_(members),
      cloud_(kRunsInAll) {
  if (request_.ys.size() > kMostColumns) {
    columns_left_out_ = request_.ys.size() - kMostColumns;
    request_.ys.resize(kMostColumns);
  }
  const std::size_t curves = request_.ys.size() * std::clamp<std::size_t>(members, 1, kMostCurves);
  curves_.assign(request_.ys.size(),
                 ThinnedCurve(std::clamp<std::size_t>(kRunsInAll / curves, 100, 4000)));
}

bool EnsemblePlot::shows_cloud() const { return request_.x < shape_.size(); }

void EnsemblePlot::add(std::span<const double> row) {
  if (shows_cloud()) return cloud_.add({row[request_.x], row[request_.ys[0]]});
  for (std::size_t i = 0; i < curves_.size(); ++i) {
    curves_[i].add({row[request_.x], row[request_.ys[i]]});
  }
  last_row_.assign(row.begin(), row.end());
  ++rows_;
}

std::vector<std::vector<Point>> EnsemblePlot::take_curves() {
  std::vector<std::vector<Point>> points;
  for (const ThinnedCurve& curve : curves_) points.push_back(curve.points());
  drop_rows();
  return points;
}

void EnsemblePlot::drop_rows() {
  for (ThinnedCurve& curve : curves_) curve.clear();
  last_row_.clear();
  rows_ = 0;
}

void EnsemblePlot::end_member(std::uint64_t member, std::span<const std::uint64_t> places,
                              std::span<const double> values, bool failed) {
  if (shows_cloud()) return;
  only_ends_ = only_ends_ && rows_ <= 2;
  if (only_ends_ && ends_.size() < kMostEnds) {
    ends_.push_back({{places.begin(), places.end()},
                     {values.begin(), values.end()},
                     failed ? std::vector<double>() : last_row_});
  }
  const bool due = seen_++ * kMostCurves >= drawn_.size() * members_ || members_ <= kMostCurves;
  if (due) drawn_.push_back({member, {values.begin(), values.end()}, take_curves()});
  drop_rows();
}

std::vector<std::uint64_t> EnsemblePlot::members_to_refine() const {
  std::vector<std::uint64_t> members;
  if (only_ends_ || drawn_.size() > kMostRefined) return members;
  for (const Drawn& drawn : drawn_) members.push_back(drawn.member);
  return members;
}

void EnsemblePlot::refine_member(std::uint64_t member) {
  std::ranges::find(drawn_, member, &Drawn::member)->curves = take_curves();
}

std::string EnsemblePlot::omission() const {
  if (columns_left_out_ > 0) {
    return fmt::format("the plot shows the first {} columns; --plot-columns chooses others",
                       kMostColumns);
  }
  const std::uint64_t shown = only_ends_ ? ends_.size() : drawn_.size();
  return shown < seen_ ? fmt::format("the plot shows {} of the {} members", shown, seen_) : "";
}

/// The values from axis `first` on.
std::string EnsemblePlot::name_of(std::span<const double> values, std::size_t first) const {
  std::string name;
  for (std::size_t axis = first; axis < shape_.size(); ++axis) {
    name +=
        fmt::format("{}{}={:.4g}", axis == first ? "" : ", ", request_.columns[axis], values[axis]);
  }
  return name;
}

/// A few series get names. Many get the colour of their value on axis `first`.
void EnsemblePlot::tell_apart(Plot& panel, std::span<const std::vector<double>> values,
                              std::size_t first) const {
  if (first >= shape_.size() || values.empty()) return;
  if (values.size() <= kPaletteSize) {
    for (std::size_t i = 0; i < values.size(); ++i)
      panel.series[i].name = name_of(values[i], first);
    return;
  }
  Field scale{.name = request_.columns[first], .low = HUGE_VAL, .high = -HUGE_VAL};
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double value = values[i][first];
    panel.series[i].shade = value;
    scale.low = std::min(scale.low, value);
    scale.high = std::max(scale.high, value);
  }
  panel.field = std::move(scale);
}

Plot EnsemblePlot::curves_panel(std::size_t index) const {
  Plot panel;
  std::vector<std::vector<double>> values;
  for (const Drawn& drawn : drawn_) {
    panel.series.push_back({.points = drawn.curves[index]});
    values.push_back(drawn.values);
  }
  tell_apart(panel, values, 0);
  return panel;
}

/// Against the first axis, with a curve for each combination of the others. In a phase plane, a dot
/// for each member.
Plot EnsemblePlot::ends_panel(std::size_t column) const {
  const bool phase = request_.x != shape_.size();
  Plot panel;
  std::map<std::vector<std::uint64_t>, std::size_t> numbers;
  std::vector<std::vector<double>> values;
  for (const End& end : ends_) {
    const auto key =
        phase ? std::vector{end.places[0]} : std::vector(end.places.begin() + 1, end.places.end());
    const auto [entry, added] = numbers.emplace(key, values.size());
    if (added) {
      values.push_back(end.values);
      panel.series.push_back(
          {.line = phase ? Line::none : Line::solid,
           .marker = phase || shape_[0] <= kMostMarked ? Marker::circle : Marker::none});
    }
    const double x = !phase ? end.values[0] : end.row.empty() ? NAN : end.row[request_.x];
    panel.series[entry->second].points.push_back({x, end.row.empty() ? NAN : end.row[column]});
  }
  for (Series& series : panel.series) {
    if (!phase) std::ranges::stable_sort(series.points, {}, &Point::x);
  }
  tell_apart(panel, values, phase ? 0 : 1);
  if (phase && shape_.size() > 1) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      std::string& name = panel.series[i].name;
      name = name.substr(0, name.find(", "));
    }
  }
  return panel;
}

/// Over two axes. A member that failed, or is another shard's, leaves its cell empty.
Plot EnsemblePlot::map_panel(std::size_t column) const {
  std::array<std::vector<double>, 2> centres;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    for (const End& end : ends_) centres.at(axis).push_back(end.values[axis]);
    std::ranges::sort(centres.at(axis));
    centres.at(axis).erase(std::unique(centres.at(axis).begin(), centres.at(axis).end()),
                           centres.at(axis).end());
  }
  const auto& [across, up] = centres;
  Field field{request_.columns[column],
              edges_around(across),
              edges_around(up),
              std::vector<double>(across.size() * up.size(), NAN),
              HUGE_VAL,
              -HUGE_VAL};
  for (const End& end : ends_) {
    if (end.row.empty()) continue;
    const std::size_t x = std::ranges::lower_bound(across, end.values[0]) - across.begin();
    const std::size_t y = std::ranges::lower_bound(up, end.values[1]) - up.begin();
    const double value = field.values[y * across.size() + x] = end.row[column];
    field.low = std::min(field.low, value);
    field.high = std::max(field.high, value);
  }
  if (field.low > field.high) field.low = field.high = 0;
  return {.y = {request_.columns[1]}, .field = std::move(field)};
}

Plot EnsemblePlot::panel(std::size_t index) const {
  const std::size_t column = request_.ys[index];
  const bool phase = request_.x != shape_.size();
  const bool mapped = only_ends_ && !phase && shape_.size() == 2 && shape_[0] > 1 &&
                      shape_[1] > kPaletteSize && !ends_.empty();
  if (mapped) return map_panel(column);
  Plot panel;
  if (shows_cloud()) {
    panel.series.push_back({.points = cloud_.points(), .line = Line::none, .marker = Marker::dot});
  } else {
    panel = only_ends_ ? ends_panel(column) : curves_panel(index);
  }
  const bool at_end = only_ends_ && !shows_cloud();
  panel.y.label = request_.columns[column] + (at_end ? " at the end" : "");
  panel.equal_axes = shows_cloud() ? request_.axes == Axes::equal
                                   : phase && has_equal_axes(request_, panel.series);
  return panel;
}

std::string EnsemblePlot::svg() const {
  std::vector<Plot> panels;
  for (std::size_t i = 0; i < request_.ys.size(); ++i) panels.push_back(panel(i));
  const bool phase = request_.x != shape_.size();
  return stacked(std::move(panels), request_.title,
                 request_.columns[only_ends_ && !phase ? 0 : request_.x], phase);
}

}  // namespace grossone::plot
