// solve --check, against solutions that are known.
#include <cmath>
#include <regex>

#include "tests/support/harness.hpp"
#include "tests/support/table.hpp"

namespace grossone::test {
namespace {

using testing::HasSubstr;
using testing::Not;

Process checked(const std::string& model, const std::string& options) {
  return run_grossone(split("solve - --check " + options, ' '), model);
}

/// -1 if the report has no line for it.
int digits_of(const Process& run, const std::string& name) {
  std::smatch match;
  const bool found =
      std::regex_search(run.err, match, std::regex("\n  " + name + " +(\\d+) digit"));
  return found ? std::stoi(match[1]) : -1;
}

TEST(Check, CountsTheDigitsThatAreRight) {
  for (const char* options :
       {"--method euler --step 0.01", "--method heun --step 0.01", "--method rk4 --step 0.01",
        "--tol 1e-5", "--tol 1e-9", "--machine small --method rk4 --step 0.25",
        "--machine quad --tol 1e-8"}) {
    const Process run = checked("y'=y\ny(0)=1\n@ total=1", options);
    ASSERT_EQ(run.status, 0) << run.err;
    const double error = std::abs(std::stod(rows_of(run.out).back().at(1)) / std::exp(1) - 1);
    EXPECT_EQ(digits_of(run, "y"), static_cast<int>(-std::log10(2 * error))) << options;
  }
}

TEST(Check, SeesRoundingThatNoToleranceWould) {
  // Doubles near 1e12 are 1.2e-4 apart, so the slope of 0.1 has three digits.
  const Process run = checked("!big=sqrt(1e24)\ny'=(big+0.1)-big", "--to 1");
  EXPECT_EQ(digits_of(run, "y"), 3);
}

TEST(Check, AChaoticRunHasNoDigitsLeft) {
  // Errors grow as exp(0.9 t): by 3 digits up to t = 8, and by 27 up to t = 70.
  const std::string lorenz = "x'=10*(y-x)\ny'=x*(28-z)-y\nz'=x*y-8/3*z\nw'=1\ninit x=1,y=1,z=1";
  const Process early = checked(lorenz, "--to 8");
  EXPECT_GE(digits_of(early, "x"), 11);
  EXPECT_THAT(early.err, Not(HasSubstr("no digits")));
  const Process late = checked(lorenz, "--to 70");
  EXPECT_THAT(late.err, HasSubstr("no digits are left in x, y, z:"));
  EXPECT_GE(digits_of(late, "w"), 13);
}

TEST(Check, AZeroIsNotCalledChaos) {
  const Process run = checked("s'=c\nc'=-s\nc(0)=1", "--to pi");
  EXPECT_EQ(digits_of(run, "s"), 0);
  EXPECT_GE(digits_of(run, "c"), 14);
  EXPECT_THAT(run.err, HasSubstr("near zero"));
  EXPECT_THAT(run.err, Not(HasSubstr("no digits")));
}

TEST(Check, FailsWhereAFixedStepJumpedOverAPole) {
  const std::string model = "y'=y^2\ny(0)=1";
  const Process run = checked(model, "--to 1.1 --method euler --step 0.1");
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.err, HasSubstr("no digit is confirmed"));
  EXPECT_EQ(run.out,
            run_grossone(split("solve - --to 1.1 --method euler --step 0.1", ' '), model).out);
}

}  // namespace
}  // namespace grossone::test
