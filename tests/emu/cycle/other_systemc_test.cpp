#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

TEST(CycleEngine, RefusesAProgramWithAnotherSystemC) {
  const auto run = [](const std::string& engine) {
    return run_process({"env", std::string("LD_PRELOAD=") + OTHER_SYSTEMC, GROSSONE_PROGRAM,
                        "solve", "-", "--engine", engine},
                       "x'=1");
  };
  EXPECT_THAT(run("cycle").err, testing::HasSubstr("links SystemC 9.0.1"));
  EXPECT_EQ(run("fast").status, 0);
}

}  // namespace
}  // namespace grossone::test
