// Tables, delays and noise.
#include <cmath>

#include "emu/error.hpp"
#include "tests/host/solver/solving.hpp"

namespace grossone::test {
namespace {

constexpr Method kAuto = Method::automatic;

TEST(Tables, AreStraightBetweenTheirPointsAndBeyond) {
  const std::string square = "table f % 3 0 2 t*t\n";
  EXPECT_NEAR(solve(square + "x'=f(t)", {.to = "2"}).last(), 3, 1e-14);
  EXPECT_NEAR(solve(square + "x'=f(t-1)", {.to = "4"}).last(), -0.5 + 3 + 5.5, 1e-14);
  EXPECT_NEAR(solve(square + "x'=f(sqrt(2))+f(0.5)", {.to = "1"}).last(), 3 * M_SQRT2 - 1.5, 1e-14);
  // x = e^t - 1 up to 1, and then x' = 3x - 1.
  EXPECT_NEAR(solve(square + "x'=1+f(x)", {.to = "1+log(2)"}).last(), (1 + 2 * std::exp(3)) / 3,
              1e-12);

  const ScratchDir scratch;
  scratch.write("f.tab", "3\n0\n2\n1\n5\n-2\n");
  const Process run =
      run_grossone({"solve", scratch.write("m.ode", "table f f.tab\nx'=f(t)"), "--to", "2"});
  EXPECT_THAT(run.out, testing::EndsWith("\n2,4.5\n")) << run.err;
}

TEST(Delays, PassKinksOn) {
  // By the method of steps, x(t) is the sum of (-1)^k (t - k + 1)^k / k! up to k = t + 1.
  EXPECT_NEAR(solve("x'=-delay(x,1)\nx(0)=1", {.to = "2"}).last(), -0.5, 1e-15);
  EXPECT_NEAR(solve("x'=-delay(x,1)\nx(0)=1", {.to = "10"}, {.method = kAuto}).last(),
              closed_form("sum(k, 0, 10, (-1)^k*(11 - k)^k/fact(k))").get_d(), 1e-14);
  // A pulse of the past is not stepped over.
  EXPECT_NEAR(
      solve("q'=delay(x,7)\nx'=heav(t-1)*heav(1.001-t)-heav(t-1.001)*heav(1.002-t)", {.to = "9"})
          .last(),
      1e-6, 1e-15);
}

TEST(Delays, HistoryIsTheFormulaAtZeroOrElseZero) {
  EXPECT_NEAR(solve("x'=-delay(x,pi/2)\nx(0)=cos(t)", {.to = "30"}).last(), std::cos(30), 1e-13);
  EXPECT_NEAR(solve("x'=-delay(x,1)\ninit x=1", {.to = "2"}).last(), 0, 1e-15);
}

TEST(Delays, OfVaryingLength) {
  // x = 1 - t up to 2, which is all that is read up to 6.
  EXPECT_NEAR(solve("x'=-delay(x,1+t/2)\nx(0)=1", {.to = "6"}).last(), -1, 1e-14);
  // Neves's problem: y = t up to e, and then exp(t/e).
  EXPECT_NEAR(solve("y'=y*delay(y,t-log(y))/t\ny(0)=1", {.from = "1", .to = "exp(2)"}).last(),
              std::exp(M_E), 1e-13);
  // The time that is read is sin t - 9, and crosses a kink both ways: x there is max(0, sin t).
  EXPECT_NEAR(
      solve("q'=heav(t)*delay(x,max(1,t+9-sin(t)))\nx'=heav(t+9)", {.from = "-11", .to = "4*pi"})
          .last(),
      4, 1e-13);
}

TEST(Delays, InColumns) {
  EXPECT_NEAR(solve("x'=1\naux z=x-delay(x,0.5)", {.to = "1"}).last(2), 0.5, 1e-15);
  const Solution stiff =
      solve("x'=-1e6*(x-sin(t))+cos(t)\nq=x^2\naux z=delay(q,t/2)", {.to = "4"}, {.method = kAuto});
  EXPECT_NEAR(stiff.last(2), std::pow(std::sin(2), 2), 1e-13);
}

TEST(Delays, WhatCannotBeKnownIsNamed) {
  using testing::HasSubstr;
  EXPECT_THAT(solve("x'=1\naux z=delay(x,-9)", {}).result.failure_text(), HasSubstr("future"));
  EXPECT_THAT(
      solve("x'=cos(9*t)\naux z=delay(x,t/2)", {.to = "900", .every = "900"}).result.failure_text(),
      HasSubstr("data_records"));
  EXPECT_THAT(solve("x'=-delay(x,2-t)\nx(0)=1", {}).result.failure_text(), HasSubstr("future"));
  EXPECT_THROW(solve("x'=delay(x,-1)", {}), InputError);
  EXPECT_THROW(solve("x'=delay(x,1)", {.to = "-1"}), InputError);
}

std::pair<double, double> mean_and_variance(const Solution& solution, std::size_t column) {
  double sum = 0;
  double squares = 0;
  for (std::size_t i = 0; i < solution.rows.size(); ++i) {
    sum += solution.at(i, column);
    squares += std::pow(solution.at(i, column), 2);
  }
  const auto count = static_cast<double>(solution.rows.size());
  return {sum / count, squares / count - std::pow(sum / count, 2)};
}

/// With draws h apart, x' = 3 - x + 2w has the mean 3. Its variance is 4 tanh(h/2)/h, or 4/(2 - h)
/// in Euler's steps. Each margin is over four standard errors.
TEST(Noise, HasTheRightMeanAndVariance) {
  const std::string text =
      "wiener w\nx'=3-x+2*w\nx(0)=3\naux u=ran(2)\naux n=normal(1,3)\n@ dt=0.5,total=4000\n";
  for (const auto& [more, variance] : {std::pair{"", 8 * std::tanh(0.25)},
                                       {"@ meth=euler", 4 / 1.5},
                                       {"@ meth=euler\nglobal 1 x-100 {x=0}", 4 / 1.5}}) {
    const Solution solution = solve(text + more, {}, {.method = kAuto});
    ASSERT_EQ(solution.rows.size(), 8001);
    EXPECT_NEAR(mean_and_variance(solution, 1).first, 3, 0.14);
    EXPECT_NEAR(mean_and_variance(solution, 1).second, variance, 0.25);
    EXPECT_NEAR(mean_and_variance(solution, 2).first, 1, 0.03);
    EXPECT_NEAR(mean_and_variance(solution, 2).second, 1.0 / 3, 0.015);
    EXPECT_NEAR(mean_and_variance(solution, 3).first, 1, 0.15);
    EXPECT_NEAR(mean_and_variance(solution, 3).second, 9, 0.6);
  }
}

/// Both last steps have the same draw, and a Wiener process grows as the root of the time.
TEST(Noise, AShortLastStepHasItsShareOfTheVariance) {
  for (const char* events : {"", "@ meth=euler", "@ meth=euler\nglobal 1 x-100 {x=0}"}) {
    const std::string text = std::string("wiener w\nx'=w\n@ dt=1\n") + events;
    const auto rise = [&](const char* to) {
      const Solution solution = solve(text, {.to = to}, {.method = kAuto});
      return solution.last() - solution.at(2, 1);
    };
    EXPECT_NEAR(rise("2.25") / rise("3"), 0.5, 1e-12);
  }
}

TEST(Noise, FollowsTheSeed) {
  const auto path = [](std::uint32_t seed) {
    return solve("wiener w\nx'=w", {.to = "1"}, {.method = kAuto, .seed = seed}).rows;
  };
  EXPECT_EQ(path(1), path(1));
  EXPECT_NE(path(1), path(2));
  const std::string seeded = "wiener w\nx'=w\n@ seed=7";
  EXPECT_EQ(solve(seeded, {.to = "1"}, {.method = kAuto}).rows, path(7));
  EXPECT_EQ(solve(seeded, {.to = "1"}, {.method = kAuto, .seed = 1}).rows, path(1));
}

/// x' = x w gives exp(W) as Stratonovich reads it, and exp(W - t/2) as Itô does.
TEST(Noise, IsStratonovichsUnlessEulerIsAskedFor) {
  const auto drift = [](const std::string& more, Method method) {
    const std::string text = "wiener w\nx'=x*w\nb'=w\nx(0)=1\naux z=ln(x)-b\n@ dt=0.001\n";
    return solve(text + more, {.to = "10", .every = "10"}, {.method = method}).last(3);
  };
  EXPECT_NEAR(drift("", kAuto), 0, 1e-10);
  EXPECT_NEAR(drift("@ meth=euler", Method::rk4), 0, 1e-3);
  EXPECT_NEAR(drift("@ meth=euler", kAuto), -5, 0.3);
  EXPECT_NEAR(drift("", Method::euler), -5, 0.3);
}

}  // namespace
}  // namespace grossone::test
