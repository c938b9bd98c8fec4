#include "tests/host/solver/solving.hpp"

namespace grossone::test {
namespace {

TEST(Failures, AShortRecordIsNotCalledStiff) {
  const auto failure = [](int length, const std::string& to) {
    return solve("x' = v\nv' = -sin(x)\nx(0) = 1", {.to = to, .every = "1e30"}, {},
                 {.machine = {.length = length}})
        .result.failure_text();
  };
  EXPECT_THAT(failure(3, "20"), testing::HasSubstr("too few terms"));
  EXPECT_THAT(failure(3, "1e9"), testing::HasSubstr("too few terms"));
  EXPECT_THAT(failure(5, "1e7"), testing::HasSubstr("too few terms"));
}

}  // namespace
}  // namespace grossone::test
