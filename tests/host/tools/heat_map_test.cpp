// A heat map has fewer cells than a run has values, and must still show their extremes.
#include "host/tools/plot/heat_map.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

namespace grossone::test {
namespace {

/// The cell with this value is near this place, and large enough to be drawn.
void expect_cell(const plot::Field& field, double value, double time, double index) {
  const auto found = std::ranges::find(field.values, value);
  ASSERT_NE(found, field.values.end()) << value;
  const auto cell = static_cast<std::size_t>(found - field.values.begin());
  const auto expect_at = [](const std::vector<double>& edges, std::size_t i, double place) {
    const double whole = std::abs(edges.back() - edges.front());
    EXPECT_NEAR(std::midpoint(edges[i], edges[i + 1]), place, whole / 70);
    EXPECT_GT(std::abs(edges[i + 1] - edges[i]), whole / 520);
  };
  expect_at(field.x_edges, cell % (field.x_edges.size() - 1), time);
  expect_at(field.y_edges, cell / (field.x_edges.size() - 1), index);
}

TEST(HeatMap, OneHotValueAndAColdOneBesideItSurvive) {
  constexpr int kRows = 1100;
  for (const auto& [size, hot, when, way] :
       {std::array{1000, 503, 701, 1}, {161, 2, 0, -1}, {100, 99, kRows - 1, 1}}) {
    plot::ColumnArray array{"u", 1, std::vector<std::size_t>(size)};
    std::iota(array.columns.begin(), array.columns.end(), 1);
    plot::HeatMap map(array);
    for (int step = 0; step < kRows; ++step) {
      std::vector<double> row(1 + size);
      row[0] = way * step;
      if (step == when) {
        row[hot] = 9;
        row[hot + 1] = -2;
      }
      map.add(row);
    }
    const plot::Field field = map.plot().field.value_or(plot::Field{});
    expect_cell(field, 9, way * when, hot);
    expect_cell(field, -2, way * when, hot + 1);
  }
}

}  // namespace
}  // namespace grossone::test
