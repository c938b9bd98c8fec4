// Traps, budgets and reset, as the driver sees them.
#include "host/device/asm/assembler.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

using Traps = EngineTest;

TEST_P(Traps, EachCauseComesWithItsPc) {
  struct Case {
    const char* text;
    Trap trap;
    std::uint32_t pc;
  };
  for (const Case& row :
       std::initializer_list<Case>{{"ld r1, =1\ndiv r2, r1, r0", Trap::division_by_zero, 1},
                                   {"nop\nld r1, =1e200\nmul r2, r1, r1", Trap::digit_overflow, 2},
                                   {"ld r1, =G^2000000\nmul r2, r1, r1", Trap::power_overflow, 1},
                                   {"nop\n.code 0xff", Trap::illegal_instruction, 1},
                                   {"nop\nld r1, 8192", Trap::bad_address, 1},
                                   {"nop\njump 2", Trap::bad_address, 1},
                                   {"nop\nnop", Trap::bad_address, 2},
                                   {"nop\nagain: call again", Trap::stack_overflow, 1},
                                   {"ret", Trap::stack_underflow, 0},
                                   {"ld r1, =1 + O(G^-1)\ndigit r2, r1, -UNIT", Trap::horizon, 1},
                                   {"ld r1, =G\neval r2, r1, r1", Trap::domain, 1},
                                   {"nop\nfail 7", Trap::software, 1}}) {
    const Stop stop = run_assembly(row.text, GetParam()).stop;
    EXPECT_EQ(stop.reason, Stop::Reason::trapped) << row.text;
    EXPECT_EQ(stop.trap, row.trap) << row.text;
    EXPECT_EQ(stop.pc, row.pc) << row.text;
  }
}

TEST_P(Traps, AGuardCatchesOnceAndTheDestinationIsKept) {
  const Outcome outcome = run_assembly(R"(
      ld r1, =5
      guard caught
      call divide
    divide: div r1, r1, r0
    caught: cause x1
      iout x1
      out r1
      fail "second"
  )",
                                       GetParam());
  EXPECT_THAT(outcome.integers, testing::ElementsAre(static_cast<int>(Trap::division_by_zero)));
  EXPECT_THAT(outcome.records, testing::ElementsAre(literal("5")));
  EXPECT_EQ(outcome.cause, "second");
  EXPECT_THAT(outcome.stop.calls, testing::IsEmpty());
}

TEST_P(Traps, BudgetsStopAnEndlessProgramAndResetRecovers) {
  const Machine machine;
  const std::unique_ptr<Device> device = make_device(GetParam(), machine);
  Driver driver(*device);
  driver.load(assemble({"loop.s", "again: iadd x1, x1, 1\njump again"}, machine));
  EXPECT_EQ(driver.run({.max_instructions = 1001}).reason, Stop::Reason::budget);
  EXPECT_EQ(driver.integer(1), 501);
  if (device->timed()) {
    const std::uint64_t before = driver.counter(kCycleCounter);
    EXPECT_EQ(driver.run({.max_cycles = 500}).reason, Stop::Reason::budget);
    EXPECT_NEAR(static_cast<double>(driver.counter(kCycleCounter) - before), 505, 5);
  }

  driver.load(assemble({"trap.s", "ld r1, =3\ndiv r1, r1, r0"}, machine));
  EXPECT_EQ(driver.run().trap, Trap::division_by_zero);
  driver.load(assemble({"fine.s", "ld r2, =G\nadd r2, r2, r1\nhalt"}, machine));
  EXPECT_EQ(driver.run().reason, Stop::Reason::halted);
  EXPECT_EQ(driver.record(2), literal("G"));
  EXPECT_EQ(driver.integer(1), 0);
}

TEST_P(Traps, OutputLongerThanTheQueueArrivesWhole) {
  const Outcome outcome = run_assembly(R"(
      ld r1, =sum(j, 0, 31, G^-j)
      imov x2, 100
    again: out r1
      iout x1
      iadd x1, x1, 1
      iblt x1, x2, again
      halt
  )",
                                       GetParam());
  EXPECT_EQ(outcome.records, std::vector(100, literal("sum(j, 0, 31, G^-j)")));
  ASSERT_EQ(outcome.integers.size(), 100);
  EXPECT_EQ(outcome.integers.back(), 99);
}

ON_EVERY_ENGINE(Traps);

}  // namespace
}  // namespace grossone::test
