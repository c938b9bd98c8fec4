#include "host/tools/plot/heat_map.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace grossone::plot {
namespace {

/// A cell that is finer than a pixel might not be drawn. A period is two cells.
constexpr std::size_t kMostPeriods = 256;
constexpr std::size_t kMostBands = 160;

/// The least and the greatest, in their order.
std::array<double, 2> extremes_of(std::span<const double> values) {
  const auto [least, greatest] = std::ranges::minmax_element(values);
  return {*std::min(least, greatest), *std::max(least, greatest)};
}

/// A value for each band, of which all are equally high.
std::vector<double> bands_of(std::span<const double> values) {
  if (values.size() <= kMostBands) return {values.begin(), values.end()};
  constexpr std::size_t kGroups = kMostBands / 2;
  std::vector<double> bands;
  for (std::size_t group = 0; group < kGroups; ++group) {
    const std::size_t start = group * values.size() / kGroups;
    const std::size_t end = (group + 1) * values.size() / kGroups;
    for (const double value : extremes_of(values.subspan(start, end - start))) {
      bands.push_back(value);
    }
  }
  return bands;
}

}  // namespace

std::vector<ColumnArray> arrays_among(const std::vector<std::string>& names,
                                      const std::vector<std::size_t>& chosen) {
  constexpr const char* kDigits = "0123456789";
  constexpr std::size_t kLongestIndex = 9;
  std::map<std::string, std::map<long, std::size_t>> families;
  for (const std::size_t column : chosen) {
    const std::string& name = names[column];
    const std::size_t end = name.find_last_of(kDigits) + 1;
    if (end == 0) continue;
    const std::size_t start = name.find_last_not_of(kDigits, end - 1) + 1;
    if (end - start > kLongestIndex) continue;
    families[name.substr(0, start) + name.substr(end)].emplace(
        std::stol(name.substr(start, end - start)), column);
  }
  std::vector<ColumnArray> arrays;
  for (const auto& [name, members] : families) {
    for (const auto& [index, column] : members) {
      if (!members.contains(index - 1)) arrays.push_back({name, index});
      arrays.back().columns.push_back(column);
    }
  }
  std::erase_if(arrays, [](const ColumnArray& array) { return array.columns.size() < 2; });
  std::ranges::sort(arrays, {}, [](const ColumnArray& array) { return array.columns[0]; });
  return arrays;
}

void HeatMap::keep(std::size_t period, Extremes later) {
  Extremes& kept = periods_[period];
  for (std::size_t i = 0; i < kept.size(); ++i) {
    later[i] = extremes_of(std::array{kept[i][0], kept[i][1], later[i][0], later[i][1]});
  }
  kept = std::move(later);
}

void HeatMap::add(std::span<const double> row) {
  if (periods_.empty()) first_time_ = row[0];
  last_time_ = row[0];
  const double elapsed = std::abs(last_time_ - first_time_);
  if (period_length_ == 0) period_length_ = elapsed / (kMostPeriods - 1);
  while (period_length_ > 0 && elapsed / period_length_ >= kMostPeriods) {
    period_length_ *= 2;
    for (auto& [period, extremes] : std::exchange(periods_, {})) {
      keep(period / 2, std::move(extremes));
    }
  }
  Extremes values;
  for (const std::size_t column : array_.columns) {
    values.push_back({row[column], row[column]});
    low_ = std::min(low_, row[column]);
    high_ = std::max(high_, row[column]);
  }
  keep(period_length_ > 0 ? static_cast<std::size_t>(elapsed / period_length_) : 0,
       std::move(values));
}

Plot HeatMap::plot() const {
  Plot plot{.y = {.label = "index"}};
  if (periods_.empty()) return plot;
  Field field{.name = array_.name, .x_edges = {first_time_}, .low = low_, .high = high_};
  const auto count = static_cast<double>(periods_.rbegin()->first + 1);
  std::vector<std::vector<double>> columns;
  for (auto period = periods_.begin(); period != periods_.end(); ++period) {
    // It reaches halfway to the next that has had a row.
    const auto next = std::next(period);
    const double end =
        next == periods_.end() ? count : static_cast<double>(period->first + 1 + next->first) / 2;
    const double end_time = std::lerp(first_time_, last_time_, end / count);
    field.x_edges.push_back(std::midpoint(field.x_edges.back(), end_time));
    field.x_edges.push_back(end_time);
    for (const std::size_t half : {0, 1}) {
      std::vector<double> values;
      for (const auto& extremes : period->second) values.push_back(extremes.at(half));
      columns.push_back(bands_of(values));
    }
  }
  const std::size_t bands = columns[0].size();
  const double height = static_cast<double>(array_.columns.size()) / static_cast<double>(bands);
  field.y_edges.push_back(static_cast<double>(array_.first_index) - 0.5);
  for (std::size_t band = 0; band < bands; ++band) {
    field.y_edges.push_back(field.y_edges.back() + height);
    for (const std::vector<double>& column : columns) field.values.push_back(column[band]);
  }
  plot.field = std::move(field);
  return plot;
}

}  // namespace grossone::plot
