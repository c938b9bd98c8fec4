// The cycle counts of docs/architecture.md.
#include <numeric>

#include "host/device/asm/assembler.hpp"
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

/// The cycles of a program, without its `halt`, when the host runs `slice` instructions at a time.
std::uint64_t cycles_of(const std::string& text, Engine engine, const Machine& machine = {},
                        std::uint64_t slice = UINT64_MAX) {
  const std::unique_ptr<Device> device = make_device(engine, machine);
  Driver driver(*device);
  driver.load(assemble({"test.s", text + "\nhalt"}, machine));
  Stop stop = driver.run({.max_instructions = slice});
  while (stop.reason == Stop::Reason::budget) stop = driver.run({.max_instructions = slice});
  EXPECT_EQ(stop.reason, Stop::Reason::halted);
  return driver.counter(kCycleCounter) - 1;
}

/// Two cycles after which series instructions overlap, and a dot product has 16 terms.
const std::string kOverlapping = "setflags 1\ndegree 15\n";
const std::string kTenDots = ".repeat 10, j\nsdot j + 1, 0, 0\n.endrepeat";

using Timing = EngineTest;

TEST_P(Timing, FollowsTheFormulas) {
  constexpr int kLanes = 3 + 3;
  constexpr int kDivider = 3 + (53 + 2 + 3) / 4;
  for (const auto& [instruction, cycles] : std::initializer_list<std::pair<const char*, int>>{
           {"iadd x1, x1, 1", 1},
           {"mov r3, r1", 2 + 32},
           {"ild x1, 0", 1 + 1},
           {"add r3, r1, r2", 2 + 32 + kLanes},
           {"mul r3, r4, r4", 5 + 1 + kLanes},
           {"div r3, r4, r4", 6 + kDivider + kLanes},
           {"eval r3, r1, r4", 3 + 31 * (1 + kLanes)},
           {"weight r3, r1", 2 + 32 * (4 + kLanes)}}) {
    EXPECT_EQ(cost(instruction, GetParam())[kCycleCounter], cycles) << instruction;
  }
}

TEST_P(Timing, OnlyASurpriseCostsADecodeCycle) {
  for (const auto& [text, cycles] : std::initializer_list<std::pair<const char*, int>>{
           {"jump end\nnop\nend:", 1},
           {"ibne x0, x0, end\nend:", 1},
           {"ibeq x0, x0, end\nend:", 1 + 1},
           {"call f\njump end\nf: ret\nend:", 3 + 1},
           {"imov x2, 10\nagain: iadd x1, x1, 1\niblt x1, x2, again", 1 + 10 * 2 + 1}}) {
    EXPECT_EQ(cycles_of(text, GetParam()), cycles) << text;
  }
}

TEST_P(Timing, SeriesInstructionsWaitOnlyForWhatTheyNeed) {
  constexpr int kMultiplier = 3;
  constexpr int kAdder = 3;
  for (const auto& [text, cycles] : std::initializer_list<std::pair<std::string, int>>{
           {".repeat 10, j\nsterm j + 1, 0, 0\n.endrepeat", 10},
           {kTenDots, 10 * 16},
           {"sterm 1, 0, 0\nsterm 2, 1, 0", 2 + kMultiplier},
           {"sadd 1, 0, 0\nsterm 2, 0, 1", 2 + kMultiplier + kAdder},
           {"sdot 1, 0, 0\nsterm 1, 0, 0", 16 + 1 + kMultiplier + 4 * kAdder},
           {"sdot 1, 0, 0\nsterm 2, 0, 0\niadd x1, x1, 1", 16 + 2},
           {"sadd 1, 0, 0\nnop\nnop\nsterm 2, 0, 0", 4 + 1},
           {"setflags 0\nsterm 1, 0, 0", 2 + kMultiplier},
           {"sput r0, 1", 2 + 15},
           {"sget r1, 1", 2 + 15},
           {"sdigit r1, 1", 2}}) {
    EXPECT_EQ(cycles_of(kOverlapping + text, GetParam()), 2 + cycles) << text;
  }
}

TEST_P(Timing, StopsChangeNoCycleCount) {
  const std::string text = kOverlapping + R"(
        imov x2, 5
      again: sdot 1, 2, 2
        sadd 3, 2, 2
        sterm 2, 3, 1
        add r1, r1, r1
        add r1, r1, r1
        sdot 4, 2, 2
        iadd x1, x1, 1
        iblt x1, x2, again
        sget r1, 4)";
  const std::uint64_t whole = cycles_of(text, GetParam());
  for (const std::uint64_t slice : {1, 2, 3}) {
    EXPECT_EQ(cycles_of(text, GetParam(), {}, slice), whole) << slice;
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
  EXPECT_EQ(cycles_of(kOverlapping + kTenDots, Engine::cycle, {.lanes = 4}), 2 + 10 * 16 / 4);
}

}  // namespace
}  // namespace grossone::test
