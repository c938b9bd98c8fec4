#include "host/tools/plot/heat_map.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace grossone::plot {
namespace {

/// Cells finer than about two pixels would only make the file large.
constexpr std::size_t kTimeCells = 300;
constexpr std::size_t kMostBands = 160;

/// The borders of cells that reach halfway to their neighbours.
std::vector<double> edges_between(const std::vector<double>& centres, double first, double last) {
  std::vector<double> edges{first};
  for (std::size_t i = 1; i < centres.size(); ++i) {
    edges.push_back(std::midpoint(centres[i - 1], centres[i]));
  }
  edges.push_back(last);
  return edges;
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

void HeatMap::keep(Instant instant) {
  const std::size_t count = instants_.size();
  if (count >= 2 && std::abs(instants_[count - 1].time - instants_[count - 2].time) <= spacing_) {
    instants_.pop_back();
  }
  instants_.push_back(std::move(instant));
}

void HeatMap::add(std::span<const double> row) {
  Instant instant{row[0]};
  for (const std::size_t column : array_.columns) {
    instant.values.push_back(row[column]);
    low_ = std::min(low_, row[column]);
    high_ = std::max(high_, row[column]);
  }
  keep(std::move(instant));
  if (instants_.size() <= 2 * kTimeCells) return;
  spacing_ = std::abs(instants_.back().time - instants_.front().time) / kTimeCells;
  for (Instant& old : std::exchange(instants_, std::vector<Instant>())) keep(std::move(old));
}

Plot HeatMap::plot() const {
  Plot plot{.y = {.label = "index"}};
  if (instants_.empty()) return plot;
  Field field{.name = array_.name, .low = low_, .high = high_};
  const std::size_t size = array_.columns.size();
  const std::size_t bands = std::min(size, kMostBands);
  const auto first = static_cast<double>(array_.first_index);
  std::vector<double> indices;
  for (std::size_t band = 0; band < bands; ++band) {
    const std::size_t element = band * (size - 1) / (bands - 1);
    indices.push_back(first + static_cast<double>(element));
    for (const Instant& instant : instants_) field.values.push_back(instant.values[element]);
  }
  std::vector<double> times(instants_.size());
  std::ranges::transform(instants_, times.begin(), &Instant::time);
  field.x_edges = edges_between(times, times.front(), times.back());
  field.y_edges = edges_between(indices, first - 0.5, indices.back() + 0.5);
  plot.field = std::move(field);
  return plot;
}

}  // namespace grossone::plot
