// Implicit steps, and the choice between them and Taylor steps.
#include <cmath>

#include "emu/error.hpp"
#include "host/base/text/source.hpp"
#include "tests/host/solver/solving.hpp"
#include "tests/support/table.hpp"

namespace grossone::test {
namespace {

constexpr const char* kTracker = "y'=-1e6*(y-sin(t))+cos(t)";

std::string stiff_file(const std::string& name) {
  return read_text(source_dir() / "tests/data/stiff" / name);
}

TEST(Stiff, StandardProblemsMeetTheirAllowances) {
  const std::vector<Cells> table = rows_of(stiff_file("expected.tsv"), '\t');
  ASSERT_GT(table.size(), 1);
  std::map<std::string, Solution> solutions;
  for (const Cells& row : std::span(table).subspan(1)) {
    const std::string text = stiff_file(row[0]);
    if (!solutions.contains(row[0])) {
      solutions[row[0]] = solve(text, {}, {.method = Method::automatic, .tolerance = "1e-9"});
    }
    const Solution& solution = solutions[row[0]];
    EXPECT_EQ(solution.result.failure_text(), "");
    EXPECT_LT(solution.result.steps, 1000) << row[0];
    const std::vector<StateVariable> states = read_ode(text, row[0]).model.states;
    const auto column =
        std::ranges::find(states, row[1], &StateVariable::name) - states.begin() + 1;
    EXPECT_NEAR(solution.last(column) / std::stod(row[2]), 1, std::stod(row[3]))
        << row[0] << row[1];
  }
}

TEST(Stiff, RowsInsideTheStepsAreAccurate) {
  for (const char* tolerance : {"1e-4", "1e-8", "1e-14"}) {
    const Solution solution = solve(kTracker, {.to = "10", .every = "0.01"},
                                    {.method = Method::implicit, .tolerance = tolerance});
    ASSERT_EQ(solution.rows.size(), 1001);
    EXPECT_LT(solution.result.steps, 300);
    for (std::size_t i = 0; i < solution.rows.size(); ++i) {
      ASSERT_NEAR(solution.at(i, 1), std::sin(solution.at(i, 0)), 10 * std::stod(tolerance)) << i;
    }
  }
}

TEST(Stiff, AutoChangesMethodAsStiffnessComesAndGoes) {
  const std::string fading = "y'=-1e8*exp(-t)*(y-sin(t))+cos(t)\ny(0)=1";
  const JobResult both = solve(fading, {.to = "40"}, {.method = Method::automatic}).result;
  EXPECT_GE(both.method_changes, 2);
  EXPECT_EQ(both.method_changes % 2, 0);
  EXPECT_GT(both.jacobians, 0);
  EXPECT_GT(both.factorisations, 0);

  const std::string pendulum = "y''=-sin(y)\ny(0)=3";
  const Solution plain = solve(pendulum, {.to = "100"}, {.method = Method::automatic});
  EXPECT_EQ(plain.result.jacobians, 0);
  EXPECT_EQ(plain.rows, solve(pendulum, {.to = "100"}).rows);
  EXPECT_EQ(solve(kTracker, {.to = "0.001"}, {.method = Method::taylor}).result.jacobians, 0);
}

/// The slowest mode of a rod decays at a rate that is known exactly.
TEST(Stiff, FiveHundredCellsFit) {
  const Solution rod =
      solve("u0=0\nu501=0\nu[1..500]'=501^2*(u[j-1]-2*u[j]+u[j+1])\nu[1..500](0)=sin(pi*[j]/501)",
            {.to = "0.1"}, {.method = Method::automatic, .tolerance = "1e-8"});
  const double rate = std::pow(2 * 501 * std::sin(M_PI / 1002), 2);
  EXPECT_NEAR(rod.last(250), std::exp(-0.1 * rate) * std::sin(M_PI * 250 / 501), 1e-7);
  EXPECT_LT(rod.result.steps, 200);
}

/// Every variable meets every other, so the Jacobian takes two calls of f. Their mean decays at
/// rate 1.
TEST(Stiff, ADenseJacobian) {
  const Solution solution =
      solve("m=sum(0,31)of(shift(u1,i'))/32\nu[1..32]'=-1e6*(u[j]-m)-m\nu[1..32](0)=1", {.to = "1"},
            {.method = Method::implicit, .tolerance = "1e-6"});
  EXPECT_NEAR(solution.last(32), std::exp(-1), 1e-6);
  EXPECT_LT(solution.result.steps, 40);
}

/// The value is from a separate collocation in 60 decimal digits.
TEST(Stiff, RobertsonToTwentyFiveDigits) {
  const Solution solution =
      solve(stiff_file("robertson.ode"), {}, {.method = Method::automatic, .tolerance = "1e-25"},
            {.machine = named_machine("quad")});
  const mpq_class ratio = solution.exact(solution.rows.size() - 1, 1) /
                          closed_form("2.08334014970129423057254927991e-8");
  EXPECT_LT(error_of(ratio, 1), 1e-25);
}

TEST(Stiff, EveryEngineGivesTheSameBits) {
  const SolveOptions options{.method = Method::implicit, .tolerance = "1e-4"};
  const Solution fast = solve(kTracker, {.to = "1"}, options);
  EXPECT_GT(fast.result.factorisations, 0);
  for (const Engine engine : engines()) {
    EXPECT_EQ(solve(kTracker, {.to = "1"}, options, {engine}).rows, fast.rows);
  }
}

/// Only stability keeps the Taylor steps short, and the Jacobian's diagonal does not show how much.
TEST(Stiff, AFastOscillationThatHasDiedAwayCostsFewSteps) {
  const Solution solution = solve("x'=-1e4*x+1e5*y\ny'=-1e5*x-1e4*y+t", {.to = "100"},
                                  {.method = Method::automatic, .tolerance = "1e-6"});
  EXPECT_NEAR(solution.last() / (100 / 1.01e5), 1, 1e-5);
  EXPECT_LT(solution.result.steps, 2000);
}

TEST(Stiff, IsLeftOutWhereItDoesNotFit) {
  const std::string text = "u[1..55]'=-u[j]\nu1(0)=1";
  const Where small{.machine = named_machine("small")};
  EXPECT_NEAR(solve(text, {.to = "1"}, {.method = Method::automatic}, small).last(), std::exp(-1),
              1e-6);
  EXPECT_THROW(solve(text, {}, {.method = Method::implicit}, small), InputError);
}

}  // namespace
}  // namespace grossone::test
