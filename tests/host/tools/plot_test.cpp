// The pictures of solve --plot, measured in their SVG.
#include "host/tools/plot/plot.hpp"

#include <algorithm>
#include <cmath>

#include "host/base/text/source.hpp"
#include "host/tools/plot/label_placer.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/table.hpp"

namespace grossone::test {
namespace {

using plot::Point;
using testing::HasSubstr;

std::string picture(const std::string& model, const std::string& options) {
  const ScratchDir scratch;
  Cells words = split("solve - " + options, ' ');
  words.insert(words.end(), {"--plot", scratch.path("plot.svg")});
  const Process run = run_grossone(words, model);
  EXPECT_EQ(run.status, 0);
  EXPECT_EQ(run.err, "");
  return read_text(scratch.path("plot.svg"));
}

std::string example(const std::string& name) {
  return read_text(source_dir() / "host/examples" / name);
}

/// The numbers in the path data that starts after `from`.
std::vector<double> path_numbers(const std::string& svg, std::size_t from) {
  const std::size_t start = svg.find(" d=\"", from) + 4;
  std::string data = svg.substr(start, svg.find('"', start) - start);
  std::ranges::replace_if(
      data, [](char c) { return std::isalpha(c) != 0; }, ' ');
  std::istringstream stream(data);
  std::vector<double> numbers;
  for (double number = 0; stream >> number;) numbers.push_back(number);
  return numbers;
}

/// In pixels.
struct Curve {
  explicit Curve(const std::string& svg) {
    const std::vector<double> numbers = path_numbers(svg, svg.find("<path fill=\"none\""));
    for (std::size_t i = 0; i + 1 < numbers.size(); i += 2)
      points.push_back({numbers[i], numbers[i + 1]});
    const auto [left, right] = std::ranges::minmax(points, {}, &Point::x);
    const auto [top, bottom] = std::ranges::minmax(points, {}, &Point::y);
    centre = {(left.x + right.x) / 2, (top.y + bottom.y) / 2};
    half = {(right.x - left.x) / 2, (bottom.y - top.y) / 2};
  }

  std::vector<Point> points;
  Point centre;
  Point half;
};

TEST(Plots, AnOrbitIsItsEllipseWhateverTheRowSpacing) {
  for (const auto& [e, options] : std::initializer_list<std::pair<double, const char*>>{
           {0.6, "--every 3"},
           {0.99, "--every 0.1"},
           {0.9, "--to -20*pi --every 100"},
           {0.6, "--method rk4 --step 0.01 --every 1"}}) {
    const Curve orbit(
        picture(example("kepler.ode"), "--phase x,y --set e=" + std::to_string(e) + " " + options));
    const double a = orbit.half.x;
    EXPECT_NEAR(orbit.half.y, a * std::sqrt(1 - e * e), 0.5) << options;
    // The middle of each chord lies on the ellipse too: its distances to the foci add up to 2a.
    for (std::size_t i = 1; i < orbit.points.size(); ++i) {
      const double x = (orbit.points[i - 1].x + orbit.points[i].x) / 2 - orbit.centre.x;
      const double y = (orbit.points[i - 1].y + orbit.points[i].y) / 2 - orbit.centre.y;
      ASSERT_NEAR(std::hypot(x - a * e, y) + std::hypot(x + a * e, y), 2 * a, 1.5) << options;
    }
  }
}

TEST(Plots, AxesAreEqualOnlyWhereThatMakesSense) {
  const auto aspect = [](const std::string& model, const std::string& options) {
    const Curve curve(picture(model + "\nx(0)=1\n@ total=7", options));
    return curve.half.y / curve.half.x;
  };
  const auto fills_the_frame = testing::DoubleNear(0.9, 0.1);
  EXPECT_NEAR(aspect("x'=-4*y\ny'=x/4", "--phase x,y"), 0.25, 0.01);
  EXPECT_THAT(aspect("x'=-4*y\ny'=x/4", "--phase x,y --axes free"), fills_the_frame);
  EXPECT_THAT(aspect("x'=-50*y\ny'=x/50", "--phase x,y"), fills_the_frame);
  EXPECT_THAT(aspect("x''=-16*x", "--phase x,x'"), fills_the_frame);
  EXPECT_NEAR(aspect("x''=-16*x", "--phase x,x' --axes equal"), 4, 0.05);
}

TEST(Plots, AnArrayIsAHeatMap) {
  // Each band is one cell from side to side. Its colour, by its height in the picture.
  const std::string svg = picture("u[1..10]'=0\nu[1..10](0)=abs([j]-4)", "--to 1");
  std::map<double, std::string, std::greater<>> bands;
  for (std::size_t at = svg.find("crispEdges"); at != std::string::npos;
       at = svg.find("crispEdges", at + 1)) {
    const std::vector<double> numbers = path_numbers(svg, at);
    for (std::size_t i = 0; i < numbers.size(); i += 5) {
      const bool spans_the_frame = numbers[i + 2] - numbers[i] > 500;
      if (spans_the_frame) bands[numbers[i + 1]] = svg.substr(svg.rfind('#', at), 7);
    }
  }
  std::vector<std::string> colours;
  colours.reserve(bands.size());
  for (const auto& [height, colour] : bands) colours.push_back(colour);
  ASSERT_EQ(colours.size(), 10);
  for (int j = 1; j <= 10; ++j) {
    for (int k = 1; k <= 10; ++k) {
      EXPECT_EQ(colours[j - 1] == colours[k - 1], std::abs(j - 4) == std::abs(k - 4))
          << j << " " << k;
    }
  }
}

TEST(Plots, ChosenColumnsAreCurvesAndAChosenArrayIsAMap) {
  EXPECT_THAT(picture(example("heat.ode"), "--plot-columns u"), HasSubstr("crispEdges"));
  EXPECT_THAT(picture(example("heat.ode"), "--plot-columns u1,u8"),
              testing::Not(HasSubstr("crispEdges")));
}

TEST(Plots, AColumnThatHasNoValueBetweenTheRowsStillGetsItsPicture) {
  const ScratchDir scratch;
  const Process run = run_grossone({"solve", "-", "--plot", scratch.path("plot.svg")},
                                   "y'=1\naux z=sqrt(cos(2*pi*t))\n@ total=2, dt=1");
  EXPECT_EQ(run.status, 0);
  EXPECT_EQ(run.err, "");
  EXPECT_THAT(read_text(scratch.path("plot.svg")), testing::Not(HasSubstr("nan")));
}

TEST(Plots, LabelsOfCrowdedPointsStayInTheFrameAndCoverNothing) {
  plot::LabelPlacer placer({{0, 0}, {400, 300}});
  std::vector<Point> points;
  for (const Point corner : {Point{5, 5}, Point{200, 150}, Point{385, 290}}) {
    for (int i = 0; i < 3; ++i) points.push_back({corner.x + 4 * i, corner.y + i});
  }
  std::vector<plot::Box> taken;
  for (const Point point : points) {
    placer.avoid_marker(point);
    taken.push_back({point, point});
  }
  placer.avoid_line({0, 140}, {400, 140});
  taken.push_back({{0, 140}, {400, 140}});
  for (const Point point : points) {
    const plot::Box box = placer.place(point, {70, 14}).value_or(plot::Box{{-1, -1}, {}});
    EXPECT_TRUE(box.low.x >= 0 && box.low.y >= 0 && box.high.x <= 400 && box.high.y <= 300)
        << point.x;
    for (const plot::Box& other : taken) {
      EXPECT_TRUE(box.high.x < other.low.x || other.high.x < box.low.x ||
                  box.high.y < other.low.y || other.high.y < box.low.y);
    }
    taken.push_back(box);
  }
  EXPECT_FALSE(placer.place({200, 150}, {401, 14}));
}

}  // namespace
}  // namespace grossone::test
