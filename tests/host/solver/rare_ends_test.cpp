// Failures and warnings that few models meet.
#include <gmock/gmock.h>

#include "tests/host/solver/solving.hpp"

namespace grossone::test {
namespace {

std::string rare_failure(const Solution& solution) {
  return solution.result.failure ? solution.result.failure->text() : "";
}

TEST(RareEnds, ThePastMustFitTheMemory) {
  const Solution solution = solve("x'=cos(40*t)-delay(x,50)\nx(0)=1\n@ delay=60", {.to = "100"}, {},
                                  {.machine = named_machine("small")});
  EXPECT_THAT(rare_failure(solution), testing::HasSubstr("a delay reaches back over more steps"));
}

TEST(RareEnds, AFixedStepSaysWhyItHasNoSeries) {
  const auto failure_of = [](const std::string& text) {
    return rare_failure(solve(text, {.to = "1", .constants = {{"step", "0.1"}}}));
  };
  EXPECT_THAT(failure_of("x'=1/t"), testing::HasSubstr("division by zero"));
  EXPECT_THAT(failure_of("x'=sqrt(t)"), testing::HasSubstr("only adaptive steps can pass"));
  EXPECT_THAT(failure_of("x'=1e200*x\nx(0)=1"), testing::HasSubstr("coefficients are too large"));
}

TEST(RareEnds, AResetOntoTheSurfaceDoesNotHold) {
  for (const char* text :
       {"x'=-1\nx(0)=1\nglobal -1 x {x=0}", "x'=-1\nx(0)=1\nglobal 0 x-0.3 {x=0.3}"}) {
    const Solution solution = solve(text, {.to = "3"});
    EXPECT_THAT(solution.warnings,
                testing::ElementsAre(testing::HasSubstr("nothing holds it there")));
    EXPECT_NEAR(solution.last(), -2, 1e-14);
  }
}

TEST(RareEnds, WhatIsEndlessOrHiddenIsNotCountedInSilence) {
  const auto warns = [](const std::string& text, const char* words) {
    EXPECT_THAT(solve(text, {.to = "200"}).warnings, testing::Contains(testing::HasSubstr(words)));
  };
  warns("n'=0\nh''=-1\nh(0)=1\nglobal -1 h {h'=-h'/2;n=n+1}", "change n without limit");
  warns("n'=0\nx''=4-4*x-x'\nglobal 1 x-1 {n=n+1}", "later crossings are missed");
}

TEST(RareEnds, AThresholdThatUnderflowHidesGetsAWarning) {
  const auto warnings = [](const std::string& line) {
    return solve("x'=-x\nx(0)=1\n" + line, {.to = "1000"}).warnings;
  };
  for (const char* line : {"z'=(x>1e-310)", "z'=(x>1e-302)", "z'=(1e20*x>1e-290)",
                           "z'=(log(x)>-900)", "z'=0\nglobal -1 x-1e-320 {z=t}"}) {
    EXPECT_THAT(warnings(line), testing::ElementsAre(testing::HasSubstr("underflow hides")))
        << line;
  }
  for (const char* line :
       {"z'=(x>0)", "z'=(x>1e-300)", "z'=(x>-1e-310)", "z'=(x>y)\ny'=-2*y\ny(0)=0.5"}) {
    EXPECT_THAT(warnings(line), testing::IsEmpty()) << line;
  }
}

TEST(RareEnds, ACrossingWithinALooseToleranceFiresWithAWarning) {
  const Solution solution =
      solve("n'=0\nglobal 1 sin(t)-1+1e-8 {n=n+1}", {.to = "20"}, {.tolerance = "1e-6"});
  EXPECT_EQ(solution.last(), 3);
  EXPECT_THAT(solution.warnings, testing::ElementsAre(testing::HasSubstr("may or may not cross")));
}

TEST(RareEnds, AWarningWithATimeArrivesAmongManyRows) {
  const Solution solution = solve("y' = (t - 20)*(y - 1)\ny(0) = 2", {.to = "40", .every = "0.01"});
  EXPECT_EQ(solution.rows.size(), 4001);
  EXPECT_THAT(solution.warnings, testing::ElementsAre(testing::HasSubstr("from about t = ")));
}

}  // namespace
}  // namespace grossone::test
