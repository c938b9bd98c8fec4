// solve --sensitivity, against the derivatives of closed forms.
#include <fmt/core.h>

#include "host/base/text/rational.hpp"
#include "host/base/text/source.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/table.hpp"

namespace grossone::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Process differentiate(const std::string& model, const std::string& options) {
  return run_grossone(split("solve - " + options, ' '), model);
}

double last_in(const Process& run, const std::string& column) {
  const std::vector<Cells> rows = rows_of(run.out);
  return std::stod(rows.back().at(std::ranges::find(rows.at(0), column) - rows[0].begin()));
}

std::string with_p(const std::string& text, const std::string& value) {
  std::string result;
  for (const char letter : text) result += letter == 'P' ? value : std::string(1, letter);
  return result;
}

/// By the assembler's exact rationals and MPFR.
double constant_value(const std::string& text) {
  return digit_value(Format::binary64, literal(text).digit_at(0)).get_d();
}

/// A row of sensitivity-cases.tsv.
struct SensitivityCase {
  explicit SensitivityCase(Cells cells) {
    cells.resize(7);
    name = cells[0];
    int depth = 0;
    for (const char letter : with_p(cells[1], cells[4])) {
      depth += static_cast<int>(letter == '{') - static_cast<int>(letter == '}');
      model += letter == ';' && depth == 0 ? '\n' : letter;
    }
    options = cells[2] + " --sensitivity " + cells[3];
    value = cells[4];
    outcome = cells[5];
    message = cells[6];
  }

  [[nodiscard]] std::string outcome_at(const std::string& offset) const {
    return "(" + with_p(outcome, "(" + value + offset + ")") + ")";
  }

  void check(const std::string& more_options, double tolerance) const {
    SCOPED_TRACE(name);
    const Process run = differentiate(model, options + more_options);
    EXPECT_THAT(run.err, HasSubstr(message));
    EXPECT_EQ(run.status != 0, outcome == "error") << run.err;
    if (outcome.empty() || run.status != 0) return;
    EXPECT_EQ(std::ranges::count(run.err, '\n'), message.empty() ? 0 : 2) << run.err;
    const Cells columns = rows_of(run.out).at(0);
    const auto column = std::ranges::find_if(
        columns, [](const std::string& text) { return text.starts_with("dx/d"); });
    ASSERT_NE(column, columns.end());
    // The functions have 400 bits, so this difference is exact to 60 digits.
    const double slope =
        constant_value(fmt::format("({} - {})/2e-30", outcome_at("+1e-30"), outcome_at("-1e-30")));
    EXPECT_NEAR(last_in(run, *column), slope, tolerance * (slope == 0 ? 1 : std::abs(slope)));
    EXPECT_NEAR(last_in(run, "x"), constant_value(outcome_at("")), 10 * tolerance);
  }

  std::string name, model, options, value, outcome, message;
};

std::vector<SensitivityCase> sensitivity_cases() {
  const std::vector<Cells> rows =
      rows_of(read_text(source_dir() / "tests/data/sensitivity-cases.tsv"), '\t');
  return {rows.begin() + 1, rows.end()};
}

void check_cases(const Cells& names, const std::string& options, double tolerance) {
  const std::vector<SensitivityCase> cases = sensitivity_cases();
  for (const std::string& name : names) {
    const auto found = std::ranges::find(cases, name, &SensitivityCase::name);
    ASSERT_NE(found, cases.end()) << name;
    found->check(options, tolerance);
  }
}

TEST(Sensitivity, MatchesClosedFormsOrNamesTheCause) {
  const std::vector<SensitivityCase> cases = sensitivity_cases();
  EXPECT_GT(cases.size(), 80U);
  for (const SensitivityCase& entry : cases) entry.check("", 1e-11);
}

TEST(Sensitivity, HoldsOnOtherMachinesAndTolerances) {
  const Cells names{"bounces", "slide along a line", "pulse train"};
  check_cases(names, " --machine small", 1e-4);
  check_cases(names, " --machine quad", 1e-15);
  check_cases(names, " --method implicit", 1e-11);
  check_cases({"stiff with an event", "stiff with a switch"}, " --tol 1e-7 --atol 1e-9", 1e-5);
  check_cases({"decay"}, " --method rk4 --step 0.01", 1e-9);
}

// The values are those of an independent integration of the variational equations.
TEST(Sensitivity, GivesTheMatrixOfAForcedPendulum) {
  const Process run = differentiate("x''=cos(t)-0.4*x'-sin(x)\ninit x=0.2, x'=0.3\naux e=x^2",
                                    "--to 3 --sensitivity x0,x'0");
  EXPECT_THAT(rows_of(run.out).at(0),
              ElementsAre("t", "x", "x'", "e", "dx/dx0", "dx/dx'0", "dx'/dx0", "dx'/dx'0"));
  EXPECT_NEAR(last_in(run, "dx/dx0"), -0.425478, 1e-8);
  EXPECT_NEAR(last_in(run, "dx/dx'0"), 0.41983649, 1e-8);
  EXPECT_NEAR(last_in(run, "dx'/dx0"), -0.19171818, 1e-8);
  EXPECT_NEAR(last_in(run, "dx'/dx'0"), -0.51871994, 1e-8);
}

// Scaling every rate is scaling the time, so the sum of k dy/dk is t y'.
TEST(Sensitivity, RobertsonsRatesTogetherScaleTheTime) {
  const Process run = differentiate(
      "par a=0.04, b=1e4, c=3e7\nx'=-a*x+b*y*z\ny'=a*x-b*y*z-c*y^2\nz'=c*y^2\ninit x=1",
      "--to 1e5 --every 1e5 --sensitivity a,b --sensitivity c --max-steps 2000");
  ASSERT_EQ(run.err, "");
  const double y = last_in(run, "y");
  EXPECT_NEAR(
      0.04 * last_in(run, "dz/da") + 1e4 * last_in(run, "dz/db") + 3e7 * last_in(run, "dz/dc"),
      1e5 * 3e7 * y * y, 1e-11);
}

// The path is linear in s, and starts from 0.
TEST(Sensitivity, FollowsOnePathOfTheNoise) {
  const Process run = differentiate("wiener w\npar s=0.5\nx'=-x+s*w", "--to 2 --sensitivity s");
  EXPECT_NE(last_in(run, "x"), 0);
  EXPECT_NEAR(last_in(run, "dx/ds"), last_in(run, "x") / 0.5, 1e-13);
}

TEST(Sensitivity, ReadsNames) {
  const std::string model = "par x0=2, k=1\nq=k*x\nx'=-q\ninit x=1";
  EXPECT_THAT(rows_of(differentiate(model, "--sensitivity X0,x,K").out).at(0),
              ElementsAre("t", "x", "dx/dx0", "dx/dx(0)", "dx/dk"));
  for (const auto& [names, message] :
       {std::pair{"kk", "did you mean 'k'"}, std::pair{"q", "declare it with 'par'"},
        std::pair{"x,x(0)", "twice"}, std::pair{",", "takes names"},
        std::pair{"t", "no parameter"}}) {
    const Process run = differentiate(model, std::string("--sensitivity ") + names);
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.err, HasSubstr(message));
  }
}

using SensitivityOnEngine = EngineTest;
ON_EVERY_ENGINE(SensitivityOnEngine);

TEST_P(SensitivityOnEngine, PassesAnEventAndASlide) {
  check_cases({"event that sets a parameter", "share of a slide"},
              fmt::format(" --every 2 --order 4 --engine {}", testing::PrintToString(GetParam())),
              1e-11);
}

}  // namespace
}  // namespace grossone::test
