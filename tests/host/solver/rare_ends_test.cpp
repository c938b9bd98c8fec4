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

// It falls for sqrt(2), stops, and falls on from rest.
TEST(RareEnds, ABallSinksThroughAFloorThatOnlyStopsIt) {
  const Solution solution = solve("x'=v\nv'=-1\nx(0)=1\nglobal -1 x {v=0}", {.to = "3"});
  EXPECT_THAT(solution.warnings,
              testing::ElementsAre(testing::HasSubstr("nothing holds it there")));
  EXPECT_LT(error_of(solution.last(), closed_form("-(3 - sqrt(2))^2/2")), 1e-14);
}

}  // namespace
}  // namespace grossone::test
