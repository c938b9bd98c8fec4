#include <cmath>
#include <numbers>

#include "host/api/grossone.hpp"
#include "host/model/ode_reader.hpp"
#include "host/solver/absolute_tolerances.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

std::vector<double> last_row(const Ode& ode, const Settings& settings,
                             Engine engine = Engine::fast) {
  std::vector<double> last;
  Solver(ode, settings).run([&](const Row& row) { last = {row[0], row[1]}; }, engine);
  return last;
}

using Api = EngineTest;

TEST_P(Api, ALambdaIsTracedOnceAndGivesTheBitsOfItsText) {
  int calls = 0;
  const auto f = [&](auto t, const auto& y) {
    ++calls;
    auto slope = if_else(t < 0.5, -y[0], pow(y[0], 2));
    slope *= Traced::exactly("1/3");
    return std::array{slope};
  };
  const std::vector<double> traced = last_row(Ode::from_function(f, {1}), {.to = "1"}, GetParam());
  EXPECT_EQ(calls, 1);
  EXPECT_NEAR(traced[1], 1 / (std::exp(1.0 / 6) - 1.0 / 6), 1e-15);
  EXPECT_EQ(traced,
            last_row(Ode::from_text("y'=(if(t<0.5)then(-y)else(y^2))*(1/3)\ny(0)=1"), {.to = "1"}));
}

TEST(Solver, RefusesAMachineThatIsTooSmallAsAnEnsembleDoes) {
  const Ode ode = Ode::from_text("y'=-k*y\ny(0)=1\npar k=1");
  EXPECT_THROW(Solver(ode, {.to = "1"}, {.program_words = 1024}), CapacityError);
  EXPECT_THROW(Ensemble(ode, {"k=1,2"}, {.to = "1"}, {.program_words = 1024}), CapacityError);
}

TEST(TracedFunction, TakesEverySettingThatAFileDoes) {
  const Ode ode = Ode::from_function(
      [](auto, const auto& y) {
        return std::array{-y[0] * y[1], Traced(0)};
      },
      {1, sqrt(Traced(4))});
  const auto near = [](double value) { return testing::DoubleNear(value, 1e-14); };
  const double decayed = std::exp(-2);
  EXPECT_THAT(last_row(ode, {.from = 1, .to = "t+y1/2", .set = {"Y0=y1+1"}}),
              testing::ElementsAre(2, near(3 * decayed)));
  const Solver solver(ode, {.to = 1, .open = {"y0(0)"}, .sensitivity = {"y10"}});
  EXPECT_EQ(solver.columns().at(3), "dy0/dy10");
  double slope = 0;
  solver.with("y0", 5).run([&](const Row& row) { slope = row[3]; });
  EXPECT_THAT(slope, near(-5 * decayed));
  EXPECT_EQ(Ensemble(ode, {"y1=0:pi:3"}).values(2).at(0), std::numbers::pi);
  EXPECT_THROW(Solver(ode, {.set = {"y2=1"}}), InputError);
  EXPECT_THROW(Solver(ode, {.set = {"y0=y1,y1=y0"}}), InputError);
  EXPECT_THROW(Traced::exactly("8/"), InputError);
}

TEST(TracedFunction, HasTheFunctionsOfTheTable) {
  const auto f = [](auto t, const auto&) {
    return std::array{asinh(t) + erf(t) + hypot(t, 1) + ceil(t)};
  };
  const double integral =
      2.5 * std::asinh(2) + 2 * std::erf(2) + std::expm1(-4) * std::numbers::inv_sqrtpi + 4;
  EXPECT_NEAR(last_row(Ode::from_function(f, {0}), {.to = 2}).at(1), integral, 1e-13);
}

TEST(TracedFunction, MayHaveLongChainsOfConstants) {
  Traced sum = 0;
  for (int i = 1; i <= 500; ++i) sum += i;
  const Ode ode = Ode::from_function([&](auto, const auto&) { return std::array{sum}; }, {0});
  EXPECT_EQ(last_row(ode, {.to = 1}).at(1), 500 * 501 / 2);
}

TEST_P(Api, AFailureOrAnExceptionLeavesTheDeviceUsable) {
  const std::unique_ptr<Device> device = make_device(GetParam(), {});
  const Solver solver(Ode::from_text("y'=sqrt(0.4-t)"), {.to = "1", .every = "0.25"});
  int rows = 0;
  EXPECT_THROW(solver.run([](const Row&) { throw std::logic_error("the user's"); }, *device),
               std::logic_error);
  EXPECT_THROW(solver.run([&](const Row&) { ++rows; }, *device), RunError);
  EXPECT_EQ(rows, 2);
}

ON_EVERY_ENGINE(Api);

TEST(Tracing, ConstantsKeepTheirDecimalsOnQuad) {
  const Ode ode = Ode::from_function([](auto, const auto&) { return std::array{0.1}; }, {0});
  std::string value;
  Solver(ode, {.to = "1", .step = "1"}, named_machine("quad")).run([&](const Row& row) {
    value = row.text(1);
  });
  EXPECT_EQ(value, "0.1");
}

TEST(Tracing, MistakesAreRefused) {
  EXPECT_THROW(Ode::from_function(
                   [](auto t, const auto&) {
                     return std::array{t, t};
                   },
                   {0}),
               InputError);
  EXPECT_THROW(Traced{INFINITY}, InputError);
  EXPECT_THROW(Solver(Ode::from_text("y'=1"), {.method = "rk5"}), InputError);
  EXPECT_THROW(parse_record("1\n.record 2"), InputError);
}

TEST(Checking, GivesTheDigitsThatHold) {
  // Ten Euler steps give 1.1^10 = 2.594 for e, which is 4.6% short.
  const Accuracy accuracy =
      check_accuracy(Ode::from_text("y'=y\ny(0)=1"), {.to = 1, .step = 0.1, .method = "euler"});
  ASSERT_EQ(accuracy.values.size(), 1);
  EXPECT_EQ(accuracy.values[0].digits, 1);
  EXPECT_THAT(accuracy.values[0].value, testing::StartsWith("2.5937424"));
  EXPECT_THAT(accuracy.values[0].reference, testing::StartsWith("2.7182818284590452353602"));
}

TEST(Request, TakesNumbersAndExpressions) {
  const Ode ode = Ode::from_text("y'=k\npar k=2");
  EXPECT_THAT(last_row(ode, {.from = 0, .to = 10.0}), testing::ElementsAre(10, 20));
  EXPECT_THAT(last_row(ode, {.from = -1, .to = "k^2", .step = 0.5F, .method = "rk4"}),
              testing::ElementsAre(4, 10));
  EXPECT_EQ(Setting(0.1).text(), "0.1");
  EXPECT_EQ(Setting(0.1F).text(), "0.1");
  EXPECT_THROW(std::ignore = Setting(NAN), InputError);
}

TEST(Request, AnAbsoluteToleranceForEachVariable) {
  const Model model = read_ode("x'=1\ny''=1", "model").model;
  const auto values = [&](const Settings& settings) {
    return absolute_tolerances(settings.atol.text(), model);
  };
  using testing::ElementsAre;
  const mpq_class tenth(1, 10);
  EXPECT_THAT(values({.atol = 0}), ElementsAre(0, 0, 0));
  EXPECT_THAT(values({.atol = {0.1, 0, 2}}), ElementsAre(tenth, 0, 2));
  EXPECT_THAT(values({.atol = std::vector{3, 2, 1}}), ElementsAre(3, 2, 1));
  EXPECT_THAT(values({.atol = {"Y' = 0.1", "x=0"}}), ElementsAre(0, std::nullopt, tenth));
  EXPECT_THAT(values({.atol = "0.1, y=2"}), ElementsAre(tenth, 2, tenth));
  for (const char* bad : {"1,2", "1,,3", "-1", "z=1", "x=1,x=2", "x=1,2", "x=", "1,"}) {
    EXPECT_THROW(values({.atol = bad}), InputError) << bad;
  }
}

}  // namespace
}  // namespace grossone::test
