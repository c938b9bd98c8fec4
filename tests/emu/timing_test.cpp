// The cycle counts of docs/architecture.md.
#include <numeric>

#include "host/asm/assembler.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

/// The counters of one instruction, with 32 dense terms in r1 and r2, and 3 in r4.
Counters cost(const std::string& instruction, Engine engine, const Machine& machine = {}) {
  const std::unique_ptr<Device> device = make_device(engine, machine);
  Driver driver(*device);
  driver.load(assemble({"test.s", instruction}, machine));
  driver.set_record(1, literal("sum(j, 0, 31, G^-j/(j + 2))"));
  driver.set_record(2, literal("sum(j, 0, 31, G^-j*(j + 3)/7)"));
  driver.set_record(4, literal("3"));
  EXPECT_EQ(driver.run({.max_instructions = 1}).reason, Stop::Reason::budget);
  return driver.counters();
}

using Timing = EngineTest;

TEST_P(Timing, FollowsTheFormulas) {
  constexpr int kLanes = 3 + 3;
  constexpr int kDivider = 3 + (53 + 2 + 3) / 4;
  for (const auto& [instruction, cycles] : std::initializer_list<std::pair<const char*, int>>{
           {"iadd x1, x1, 1", 2},
           {"mov r3, r1", 3 + 32},
           {"ild x1, 0", 2 + 1},
           {"add r3, r1, r2", 3 + 32 + kLanes},
           {"mul r3, r4, r4", 6 + 1 + kLanes},
           {"div r3, r4, r4", 7 + kDivider + kLanes},
           {"eval r3, r1, r4", 4 + 31 * (1 + kLanes)},
           {"weight r3, r1", 3 + 32 * (4 + kLanes)}}) {
    EXPECT_EQ(cost(instruction, GetParam())[kCycleCounter], cycles) << instruction;
  }
}

TEST_P(Timing, DenseOperandsMeetTheirBounds) {
  EXPECT_LE(cost("add r3, r1, r2", GetParam())[kCycleCounter], 48);
  const Counters product = cost("mul r3, r1, r2", GetParam());
  EXPECT_LE(product[kCycleCounter], 750);
  // The triangle under the horizon, and the product that finds the horizon.
  EXPECT_EQ(product[kProductCounter], 32 * 33 / 2 + 1);
  EXPECT_EQ(std::accumulate(product.begin() + kFirstUnitCounter, product.end(), 0UL),
            product[kCycleCounter]);
}

INSTANTIATE_TEST_SUITE_P(Engines, Timing, testing::Values(Engine::cycle, Engine::rtl),
                         testing::PrintToStringParamName());

// tests/rtl holds this machine's model to its RTL.
TEST(Lanes, FourMeetTheirBound) {
  EXPECT_LE(cost("mul r3, r1, r2", Engine::cycle, {.lanes = 4})[kCycleCounter], 300);
}

}  // namespace
}  // namespace grossone::test
