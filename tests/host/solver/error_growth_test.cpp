// Errors that the equations magnify: a run gets its digits back, or says from when it has none.
#include <cmath>

#include "tests/host/solver/solving.hpp"

namespace grossone::test {
namespace {

constexpr const char* kConvection =
    "x' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8*z/3\ninit x=1, y=1, z=1";

Solution run_until(const std::string& text, const std::string& to, const SolveOptions& options = {},
                   const Where& where = {}) {
  return solve(text, {.to = to, .every = "1e30"}, options, where);
}

/// The time that the one warning of lost digits names, or -1.
double time_of_loss(const Solution& solution) {
  constexpr std::string_view kStart = "from about t = ";
  EXPECT_EQ(solution.result.failure_text(), "");
  double time = -1;
  for (const std::string& warning : solution.warnings) {
    if (!warning.starts_with(kStart)) continue;
    EXPECT_EQ(time, -1) << warning;
    time = std::stod(warning.substr(kStart.size()));
  }
  return time;
}

auto between(double low, double high) {
  return testing::AllOf(testing::Gt(low), testing::Lt(high));
}

// Errors grow as exp(0.9 t) once the first spiral is over, near t = 12. So 16 digits last until
// about t = 50, and 30 until about t = 85.
TEST(ErrorGrowth, AChaoticRunSaysWhenItsDigitsEnd) {
  EXPECT_EQ(time_of_loss(run_until(kConvection, "30")), -1);
  EXPECT_THAT(time_of_loss(run_until(kConvection, "500")), between(35, 90));
  EXPECT_THAT(time_of_loss(run_until(kConvection, "500", {.tolerance = "1e-7"})), between(15, 35));
  EXPECT_THAT(time_of_loss(run_until(kConvection, "100", {.method = Method::implicit})),
              between(35, 90));
}

TEST(ErrorGrowth, SoDoesOneWithADelay) {
  const char* blood = "x' = 2*delay(x, 2)/(1 + delay(x, 2)^10) - x\nx(0) = 0.5\n@ delay=2";
  EXPECT_THAT(time_of_loss(run_until(blood, "1500", {.tolerance = "1e-9"})), between(50, 1000));
}

// y - 1 = exp(t^2/2 - c t) is smallest at t = c, and 1 again at 2c.
TEST(ErrorGrowth, ADepartureBelowTheLastPlaceComesBack) {
  for (const Engine engine : {Engine::fast, Engine::cycle}) {
    const Solution solution =
        solve("y' = (t - 9)*(y - 1)\ny(0) = 2", {.to = "18", .every = "0.25"}, {}, {engine});
    EXPECT_EQ(solution.warnings.size(), engine == Engine::fast ? 0 : 1);  // of uncounted cycles
    for (std::size_t row = 0; row < solution.rows.size(); ++row) {
      const double t = solution.at(row, 0);
      EXPECT_NEAR(solution.at(row, 1), 1 + std::exp(t * t / 2 - 9 * t), 1e-6) << t;
    }
  }
}

TEST(ErrorGrowth, OneBelowTheWiderDigitToo) {
  EXPECT_THAT(time_of_loss(run_until("y' = (t - 13)*(y - 1)\ny(0) = 2", "26")), between(22, 26));
  EXPECT_THAT(time_of_loss(run_until("y' = (t - 30)*(y - 1)\ny(0) = 2", "60")), between(40, 60));
  EXPECT_THAT(time_of_loss(run_until("y' = exp(y) - cos(y)\ny(0) = 1e-60", "20")), between(-1, 20));
}

TEST(ErrorGrowth, AnUnstableSolutionIsRightOrWarnedOf) {
  const char* spiral =
      "x' = (t/500 - 0.4)*(x - 1) - 5*(y - 2)\ny' = 5*(x - 1) + (t/500 - 0.4)*(y - 2)\ninit x=2, "
      "y=2";
  for (const auto& [model, to, value] :
       {std::tuple(spiral, "400", 1 + std::cos(2000)),
        std::tuple("y' = 100*(y - sin(t)) + cos(t)", "3", std::sin(3))}) {
    const Solution solution = run_until(model, to);
    EXPECT_TRUE(std::abs(solution.last() - value) < 1e-4 || time_of_loss(solution) > 0) << model;
  }
}

TEST(ErrorGrowth, ASoundRunRaisesNoAlarm) {
  for (const auto& [model, to] : std::initializer_list<std::array<std::string, 2>>{
           {"x'' = -x/(x^2 + y^2)^1.5\ny'' = -y/(x^2 + y^2)^1.5\nx(0) = 0.2\ny'(0) = 3", "2000"},
           {"x'' = 300*(1 - x^2)*x' - x\nx(0) = 2", "1e4"},
           {"x'' = -0.4*x' - 9*sin(x)\nx'(0) = 9", "1e6"},
           {"x' = x - 1\nx(0) = 1", "1000"},
           {"x' = x\nx(0) = 1", "700"},
           {"y' = (t - 20)*(y - 1)\ny(0) = 2", "30"},
           {"v' = 1.5 - v\nglobal 1 v - 1 {v=0}", "3000"}}) {
    EXPECT_EQ(time_of_loss(run_until(model, to)), -1) << model;
  }
  const char* jumping = "x'' = 300*(1 - x^2)*x' - x\nx(0) = 2";
  EXPECT_EQ(time_of_loss(run_until(jumping, "2000", {.tolerance = "1e-6"})), -1);
}

}  // namespace
}  // namespace grossone::test
