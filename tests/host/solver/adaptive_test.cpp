// The adaptive solver on standard problems and on the kinds of input that break solvers.
#include <fmt/core.h>

#include <cmath>
#include <sstream>

#include "host/base/text/source.hpp"
#include "tests/host/solver/solving.hpp"

namespace grossone::test {
namespace {

using testing::HasSubstr;
using Row = std::vector<std::string>;

std::string data(const std::string& name) { return read_text(source_dir() / "tests/data" / name); }

std::vector<Row> table(const std::string& name) {
  std::vector<Row> rows;
  std::istringstream lines(data(name));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream cells(line);
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, '\t');) rows.back().push_back(cell);
  }
  rows.erase(rows.begin());
  return rows;
}

/// A case's times are closed forms, which the model's language does not all have.
std::string decimal(const std::string& form) {
  return fmt::format("{:.17g}", mpq_class(closed_form(form) * (1 + scaled(1, -54))).get_d());
}

Solution solve_case(const Row& row, const SolveOptions& options, const Where& where = {}) {
  std::string text = row[1];
  std::ranges::replace(text, ';', '\n');
  const std::string to = row[3].starts_with("sum") ? decimal(row[3]) : row[3];
  return solve(text, {.from = row[2], .to = to, .every = "1e30"}, options, where);
}

using BothSchemes = testing::TestWithParam<Scheme>;
INSTANTIATE_TEST_SUITE_P(Schemes, BothSchemes, testing::Values(Scheme::picard, Scheme::euler));

TEST_P(BothSchemes, StandardProblems) {
  std::map<std::string, Solution> solutions;
  const std::vector<Row> expected = table("problems/expected.tsv");
  for (const Row& row : expected) {
    if (!solutions.contains(row[0])) {
      solutions[row[0]] =
          solve(data("problems/" + row[0]), {}, {.scheme = GetParam(), .tolerance = "1e-15"});
    }
    const Solution& solution = solutions[row[0]];
    ASSERT_EQ(solution.result.failure_text(), "") << row[0];
    const mpq_class value = solution.exact(solution.rows.size() - 1, std::stoul(row[1].substr(1)));
    EXPECT_LT(error_of(value, *parse_decimal(row[2])), std::stod(row[3])) << row[0] << row[1];
  }
  EXPECT_EQ(solutions.size(), 14);
}

TEST_P(BothSchemes, HardCases) {
  for (const char* file : {"hard-cases.tsv", "more-cases.tsv"}) {
    const std::vector<Row> cases = table(file);
    ASSERT_GE(cases.size(), 15);
    for (const Row& row : cases) {
      SCOPED_TRACE(row[0]);
      const Solution solution = solve_case(row, {.scheme = GetParam()});
      if (row[4].starts_with("error")) {
        EXPECT_THAT(solution.result.failure_text(), testing::StartsWith("at t = "));
        EXPECT_THAT(solution.result.failure_text(),
                    HasSubstr(row[4].size() > 7 ? row[4].substr(7) : ""));
        EXPECT_THAT(solution.rows, testing::SizeIs(1));
        continue;
      }
      EXPECT_EQ(solution.result.failure_text(), "");
      const mpq_class expected = closed_form(row[4].substr(0, row[4].find(" or error")));
      EXPECT_LT(error_of(solution.exact(solution.rows.size() - 1, 1), expected), 1e-12)
          << solution.last() << " for " << expected.get_d();
    }
  }
}

TEST_P(BothSchemes, ARingOf256Equations) {
  // One Fourier mode of y' = -y + the next y decays and turns at a known rate.
  std::string text;
  for (int j = 0; j < 256; ++j) {
    text += fmt::format("y{0}' = y{1} - y{0}\ny{0}(0) = cos({0}*pi/4)\n", j, (j + 1) % 256);
  }
  const Solution solution = solve(text, {.to = "2"}, {.scheme = GetParam()});
  for (int j = 0; j < 256; ++j) {
    EXPECT_NEAR(solution.last(j + 1),
                std::exp(2 * (M_SQRT1_2 - 1)) * std::cos(j % 8 * M_PI / 4 + M_SQRT2), 1e-13);
  }
}

TEST(Quad, KeplerMeetsItsClosedForm) {
  // At eccentric anomaly E the time is E - e sin E, and the place (cos E - e, sqrt(1 - e^2) sin E).
  for (const char* name : {"d1", "d5"}) {
    const std::string e = name[1] == '1' ? "0.1" : "0.9";
    const Solution solution =
        solve(data(fmt::format("problems/detest-{}.ode", name)), {.to = "20 - ecc*sin(20)"}, {},
              {.machine = named_machine("quad")});
    const std::size_t end = solution.rows.size() - 1;
    EXPECT_LT(error_of(solution.exact(end, 1), closed_form("cos(20) - " + e)), 1e-28);
    EXPECT_LT(error_of(solution.exact(end, 2), closed_form("sqrt(1 - " + e + "^2)*sin(20)")),
              1e-28);
  }
}

TEST(Quad, TheArenstorfOrbitCloses) {
  const Solution solution =
      solve(data("problems/arenstorf.ode"), {}, {}, {.machine = named_machine("quad")});
  ASSERT_EQ(solution.rows.size(), 19);
  for (std::size_t i = 1; i <= 4; ++i) {
    EXPECT_LT(error_of(solution.exact(18, i), solution.exact(0, i)), 1e-20);
  }
}

TEST(Adaptive, TheErrorFollowsTheTolerance) {
  std::vector<std::uint64_t> work;
  for (const char* tolerance : {"1e-3", "1e-6", "1e-9", "1e-12"}) {
    const Solution solution =
        solve("x' = v\nv' = -x\nx(0) = 1", {.to = "10"}, {.tolerance = tolerance});
    EXPECT_NEAR(solution.last(), std::cos(10), 10 * std::stod(tolerance));
    work.push_back(solution.result.f_evaluations);
  }
  EXPECT_LT(work.front(), work.back());
  const Solution tiny = solve("y' = -y\ny(0) = 1", {.to = "100"}, {.absolute_tolerance = "1e-80"});
  EXPECT_NEAR(tiny.last() / std::exp(-100), 1, 1e-13);
}

TEST(Adaptive, RowsLieOnRoundTimesAndOnTheSolution) {
  const Solution solution = solve("y' = cos(t)\naux twice = 2*y", {.to = "-7.05", .every = "0.1"});
  ASSERT_EQ(solution.rows.size(), 72);
  for (int row = 0; row <= 70; ++row) {
    EXPECT_EQ(solution.at(row, 0), -row / 10.0);
    EXPECT_NEAR(solution.at(row, 1), std::sin(-row / 10.0), 2e-15);
    EXPECT_EQ(solution.at(row, 2), 2 * solution.at(row, 1));
  }
  EXPECT_EQ(solution.last(0), -7.05);
  EXPECT_EQ(solve("y' = 1", {.to = "2*pi", .every = "pi/13"}).rows.size(), 27);
}

TEST(Adaptive, FixedStepsEndOnSwitchesToo) {
  const Solution solution = solve("y' = abs(t - 0.3)", {.to = "1", .constants = {{"step", "0.5"}}});
  ASSERT_EQ(solution.rows.size(), 3);
  EXPECT_NEAR(solution.last(), 0.29, 1e-15);
}

TEST(Adaptive, AFailureNamesTimeAndLineAndKeepsTheRows) {
  const Solution solution = solve("x' = -1\ny' = sqrt(x)\nx(0) = 1", {.to = "2", .every = "0.3"});
  EXPECT_THAT(solution.result.failure_text(), testing::ContainsRegex("^at t = (1|0\\.99999999)"));
  EXPECT_THAT(solution.result.failure_text(), HasSubstr("model.ode:2: y' = sqrt(x)"));
  EXPECT_EQ(solution.rows.size(), 4);
  EXPECT_THAT(solve("x' = 1\ny' = y^2\ny(0) = 1", {}).result.failure_text(),
              HasSubstr("model.ode:2:"));
}

TEST(Adaptive, EveryEngineGivesTheSameBits) {
  std::vector<Row> sample;
  for (const Row& row : table("hard-cases.tsv")) {
    if (row[0] == "removable 0/0" || row[0] == "kink" || row[0] == "backwards" ||
        row[0] == "division by zero") {
      sample.push_back(row);
    }
  }
  sample.push_back({"", "y'=v; v'=-2; y(0)=1; global -1 y {v=-v/2}", "0", "1.1"});
  sample.push_back({"", data("problems/lorenz.ode"), "0", "0.3"});
  sample.push_back({"", data("problems/detest-d5.ode"), "0", "0.01"});
  for (const char* name : {"small", "default"}) {
    for (const Row& row : sample) {
      const Solution reference = solve_case(row, {}, {Engine::fast, named_machine(name)});
      for (const Engine engine : engines()) {
        const Solution solution = solve_case(row, {}, {engine, named_machine(name)});
        EXPECT_EQ(solution.rows, reference.rows) << row[1];
        EXPECT_EQ(solution.result.failure_text(), reference.result.failure_text()) << row[1];
      }
    }
  }
}

}  // namespace
}  // namespace grossone::test
