// What the solver says beside its rows, and the parts of it that the tables of tests/trust miss.
#include <fmt/core.h>

#include <cmath>
#include <cstring>

#include "emu/error.hpp"
#include "host/model/functions.hpp"
#include "tests/host/solver/solving.hpp"

namespace grossone::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Solution solve_to(const std::string& text, const std::string& to,
                  const SolveOptions& options = {}) {
  return solve(text, {.to = to, .every = "1e30"}, options);
}

TEST(Warnings, SlidingIsToldOnceWithItsLine) {
  const Solution solution = solve_to("x' = v\nv' = 1.2*sin(t) - sign(v)", "30");
  EXPECT_EQ(solution.result.failure_text(), "");
  EXPECT_THAT(solution.warnings, ElementsAre(AllOf(HasSubstr("slides"), HasSubstr("model.ode:2"))));
  EXPECT_THAT(solve_to("v' = 3*sin(t) - sign(v)\nv(0) = 1", "3").warnings, IsEmpty());
}

TEST(Warnings, AConditionThatCannotCrossZero) {
  for (const char* condition : {"t>5", "abs(t-5)", "(t-5)^2", "heav(t-5)", "3"}) {
    EXPECT_THAT(solve_to(fmt::format("n' = 0\nglobal 1 {} {{n=1}}", condition), "10").warnings,
                ElementsAre(HasSubstr("model.ode:2: this event's condition")))
        << condition;
  }
  EXPECT_THAT(solve_to("n' = 0\nglobal 1 (t-5)^3 {n=1}", "10").warnings, IsEmpty());
}

TEST(Warnings, ABallThatComesToRest) {
  const std::string ball = "h' = v\nv' = -9.81\nglobal -1 h {v=-0.8*v}\nv(0) = ";
  for (const char* speed : {"0", "-1"}) {
    EXPECT_THAT(solve_to(ball + speed, "1").warnings,
                ElementsAre(AllOf(HasSubstr("comes to rest"), HasSubstr("model.ode:3"))));
  }
  EXPECT_THAT(solve_to(ball + "5", "2").warnings, IsEmpty());
}

TEST(Warnings, AConditionThatStartsAtZero) {
  EXPECT_THAT(solve_to("x' = 1\nglobal 1 x {x=5}", "1").warnings,
              ElementsAre(AllOf(HasSubstr("starts at zero"), HasSubstr("model.ode:2"))));
}

TEST(Warnings, NoiseIsNamedWhenItCostsDigits) {
  const std::string model = "y' = (1e9*pi + cos(t)) - 1e9*pi";
  const Solution widened = solve_to(model, "20");
  EXPECT_NEAR(widened.last(), std::sin(20), 1e-14);
  EXPECT_THAT(widened.warnings, IsEmpty());
  const Solution noisy = solve_to(model, "20", {.tolerance = "1e-13"});
  EXPECT_NEAR(noisy.last(), std::sin(20), 1e-5);
  EXPECT_THAT(noisy.warnings, ElementsAre(testing::ContainsRegex("of y .* [5-7] right digits")));
  EXPECT_THAT(solve_to("y' = 1 + tanh(t - 30)", "60").warnings, IsEmpty());
}

TEST(Warnings, DigitsThatTheWiderRunLosesToo) {
  for (const auto& [model, to] : std::initializer_list<std::array<std::string, 2>>{
           {"y' = 6*(5 - t)*y*(1 - y)\ny(0) = 0.5", "10"},
           {"y' = 9*(5 - t)*y*(1 - y)\ny(0) = 0.5", "10"},
           {"x' = y\ny' = 2*x\nx(0) = 1\ny(0) = -sqrt(2)", "28"},
           {"x' = y\ny' = 2*x\nx(0) = 1\ny(0) = -sqrt(2)", "30"},
           {"y' = (t - 15)*(y - 1)\nz' = -z/100\ninit y=2, z=1e18", "30"},
           {"y' = (t - 15)*(y - 1)\nz' = -delay(z, 1)/10\ninit y=2, z=1\n@ delay=2", "30"}}) {
    EXPECT_THAT(solve_to(model, to).warnings, ElementsAre(HasSubstr("no right digits"))) << model;
  }
}

TEST(Warnings, NoneForAVariableThatADelayHoldsAtRest) {
  const Solution held = solve_to("x' = x - 2*delay(x, 0.1) + 1\n@ delay=1", "200");
  EXPECT_NEAR(held.last(), 1, 1e-14);
  EXPECT_THAT(held.warnings, IsEmpty());
}

TEST(Failures, EachNamesItsCauseAndLine) {
  for (const auto& [model, to, cause] : std::initializer_list<std::array<std::string, 3>>{
           {"x' = -x\ny' = (exp(x) - 1 - x)/x^2\nx(0) = 1", "150", "noise swamps the slope of y"},
           {"x' = 1\ny' = (t - 40)*y\ny(0) = 1", "80", "y was below the smallest digit"},
           {"x' = -x\ny' = 1e6*x + (t - 900)*y/100\nx(0) = 1", "1300", "y was below"},
           {"y' = 0.3 - sign(y)\nq' = heav(y + y^3)\ny(0) = 1", "5", "two switches"},
           {"y' = 1\nglobal 1 y - a {y=0;a=a/2}\npar a=1", "20", "ever faster"}}) {
    EXPECT_THAT(solve_to(model, to).result.failure_text(),
                AllOf(HasSubstr(cause), HasSubstr("model.ode:2:")));
  }
}

TEST(Failures, MaxStepsStopsEveryMethod) {
  const Solution adaptive = solve_to("y' = sin(t) - y", "1000", {.max_steps = 10});
  EXPECT_THAT(adaptive.result.failure_text(), HasSubstr("--max-steps"));
  EXPECT_EQ(adaptive.result.steps, 10);
  for (const Method method : {Method::taylor, Method::rk4, Method::method_1_2}) {
    const auto run = [&](std::int64_t limit) {
      return solve("y' = -y", {.to = "5", .constants = {{"step", "0.5"}}},
                   {.method = method, .max_steps = limit});
    };
    EXPECT_THAT(run(9).result.failure_text(), testing::StartsWith("at t = 4.5: "));
    EXPECT_EQ(run(10).result.failure_text(), "");
  }
}

TEST(Failures, ALowOrderIsNotCalledStiff) {
  EXPECT_THAT(solve_to("y' = -y\ny(0) = 1", "1e4", {.order = 2}).result.failure_text(),
              HasSubstr("order is too low"));
}

TEST(Failures, AStopInsideAStepNamesTheLastRow) {
  const OdeFile file = read_ode("y' = 0", "model.ode", {.to = "1", .every = "1e-9"});
  const std::unique_ptr<Device> device = make_device(Engine::fast, {});
  Driver driver(*device);
  const JobResult result =
      run_job(driver, prepare_solve(file.model, {}, {}), {}, {.max_instructions = 100'000});
  EXPECT_THAT(result.failure_text(), testing::ContainsRegex("^at t = [1-9][.0-9]*e-0[67]: "));
}

TEST(Failures, TheAdviceOnMemoryIsEnough) {
  std::string text;
  for (int j = 0; j < 100; ++j) text += fmt::format("y{0}' = exp(-y{0}/{1})\n", j, j + 1);
  Machine machine = named_machine("small");
  const OdeFile file = read_ode(text, "model.ode", {.to = "1"});
  try {
    prepare_solve(file.model, {}, machine);
    FAIL() << "it fits";
  } catch (const InputError& error) {
    const std::string message = error.what();
    for (const auto& [knob, value] : {std::pair{"\"data_records\": ", &machine.data_records},
                                      std::pair{"\"program_words\": ", &machine.program_words}}) {
      const std::size_t place = message.find(knob);
      if (place != std::string::npos) *value = std::stoi(message.substr(place + std::strlen(knob)));
    }
  }
  const Solution solution = run(prepare_solve(file.model, {}, machine), {.machine = machine});
  EXPECT_NEAR(solution.last(1), std::log(2), 1e-6);
}

TEST(SmallStates, TheFarEndOfAChainKeepsItsDigits) {
  // A decay chain with equal rates holds Poisson's weights.
  std::string text = "y0' = -y0\ny0(0) = 1\n";
  for (int j = 1; j < 60; ++j) text += fmt::format("y{}' = y{} - y{}\n", j, j - 1, j);
  const Solution solution = solve(text, {.to = "2", .every = "0.25"});
  ASSERT_EQ(solution.rows.size(), 9);
  for (std::size_t row = 1; row < 9; ++row) {
    const double t = solution.at(row, 0);
    for (int j = 0; j < 60; ++j) {
      EXPECT_NEAR(solution.at(row, j + 1) * std::tgamma(j + 1) / std::pow(t, j) * std::exp(t), 1,
                  1e-12)
          << j << " at " << t;
    }
  }
  EXPECT_LT(solution.result.steps, 250);
}

// A wrong derivative in functions.def would only cost steps in an expansion, since each step is
// checked. Along a switch it decides the answer: q takes up the surface's own rate.
TEST(Functions, EachDerivativeHoldsInSeriesAndAlongASwitch) {
  int tried = 0;
  for (const FunctionInfo& function : kFunctions) {
    if (function.names[0].empty()) continue;
    const std::string value = fmt::format("{}({} + sin(t)/5{})", function.names[0],
                                          function.names[0] == "acosh" ? 1.5 : 0.5,
                                          function.arguments == 2 ? ", 0.2 + t/100" : "");
    SCOPED_TRACE(value);
    const Solution along = solve_to(
        fmt::format("q' = -9*sign(y - {0})\ny' = -9*sign(y - {0})\ny(0) = 0.1\naux f = {0}", value),
        "0.45");
    EXPECT_NEAR(along.last(1) + 0.1, along.last(3), 1e-13);

    const Solution resumed = solve_to("y' = " + value, "3");
    const Solution general = solve_to("y' = " + value, "3", {.scheme = Scheme::euler});
    EXPECT_NEAR(resumed.last(), general.last(), 1e-13);
    EXPECT_LE(resumed.result.steps, general.result.steps + 3);
    ++tried;
  }
  EXPECT_GE(tried, 23);
}

}  // namespace
}  // namespace grossone::test
