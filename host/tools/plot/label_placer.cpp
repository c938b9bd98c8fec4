#include "host/tools/plot/label_placer.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace grossone::plot {
namespace {

/// Twice what is drawn, so that a label is not taken for that of a marker which it passes.
constexpr double kMarkerRadius = 8;
constexpr double kGap = 2;

Box grown(const Box& box, double by) {
  return {{box.low.x - by, box.low.y - by}, {box.high.x + by, box.high.y + by}};
}

bool overlap(const Box& a, const Box& b) {
  return a.low.x < b.high.x && b.low.x < a.high.x && a.low.y < b.high.y && b.low.y < a.high.y;
}

/// It does if their extents overlap, and the box has corners on both sides of it.
bool crosses(Point from, Point to, const Box& box) {
  const Box extent{{std::min(from.x, to.x), std::min(from.y, to.y)},
                   {std::max(from.x, to.x), std::max(from.y, to.y)}};
  const auto side = [&](double x, double y) {
    return (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x);
  };
  const auto [least, most] =
      std::minmax({side(box.low.x, box.low.y), side(box.low.x, box.high.y),
                   side(box.high.x, box.low.y), side(box.high.x, box.high.y)});
  return overlap(extent, box) && least <= 0 && most >= 0;
}

}  // namespace

Point Box::nearest_to(Point point) const {
  return {std::clamp(point.x, low.x, high.x), std::clamp(point.y, low.y, high.y)};
}

void LabelPlacer::avoid_marker(Point at) { markers_.push_back(grown({at, at}, kMarkerRadius)); }

bool LabelPlacer::is_free(const Box& box, Point at, bool lines_may_cross) const {
  const Box room = grown(box, kGap);
  const auto covers = [&](const Box& other) { return overlap(room, other); };
  const auto cuts = [&](const auto& line) { return crosses(line.first, line.second, room); };
  const auto blocks = [&](const Box& label) { return crosses(at, box.nearest_to(at), label); };
  const auto is_passed = [&](const Box& marker) {
    return !overlap(marker, {at, at}) && blocks(marker);
  };
  return room.low.x >= frame_.low.x && room.high.x <= frame_.high.x && room.low.y >= frame_.low.y &&
         room.high.y <= frame_.high.y && std::ranges::none_of(labels_, covers) &&
         std::ranges::none_of(markers_, covers) &&
         (lines_may_cross ||
          (std::ranges::none_of(lines_, cuts) && std::ranges::none_of(labels_, blocks) &&
           std::ranges::none_of(markers_, is_passed)));
}

std::optional<Box> LabelPlacer::place(Point at, Point size) {
  std::optional<Box> box = nearest_free(at, size, false);
  if (!box) box = nearest_free(at, size, true);
  if (box) {
    labels_.push_back(*box);
    avoid_line(at, box->nearest_to(at));
  }
  return box;
}

std::optional<Box> LabelPlacer::nearest_free(Point at, Point size, bool lines_may_cross) const {
  // In degrees from the right, upwards: first the corners, where a falling front leaves room.
  constexpr std::array kAngles{45, 225, 0,   180, 315, 135, 90,  270,
                               20, 70,  200, 250, 340, 290, 160, 110};
  for (int distance = 12; distance < 300; distance += 7) {
    for (const int angle : kAngles) {
      const double radians = angle * std::numbers::pi / 180;
      const Point away{std::round(distance * std::cos(radians)),
                       std::round(-distance * std::sin(radians))};
      // The box reaches outwards from there, or is centred where the direction is along an axis.
      const auto back = [](double offset) { return offset > 0 ? 0 : offset < 0 ? 1 : 0.5; };
      const Point low{at.x + away.x - back(away.x) * size.x, at.y + away.y - back(away.y) * size.y};
      const Box box{low, {low.x + size.x, low.y + size.y}};
      if (is_free(box, at, lines_may_cross)) return box;
    }
  }
  return std::nullopt;
}

}  // namespace grossone::plot
