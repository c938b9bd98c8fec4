// The series instructions on closed forms, and their traps with other digits on their way.
#include <fmt/core.h>

#include "host/device/asm/assembler.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

using testing::ElementsAre;
using Series = EngineTest;

// y = 1 / (1 - x - x^2) has Fibonacci's numbers for digits, and y = 1 + (x + x^2) * y.
TEST_P(Series, ARecurrenceGivesFibonaccisNumbers) {
  const Outcome outcome = run_assembly(R"(
      p: .records 1
      y: .records 1
      start: degree 2
        ld r1, =G^-1 + G^-2
        sput r1, p
        real r1, 1
        sput r1, y
        setflags 1
        imov x2, LENGTH
        imov x1, 1
      again: degree x1
        stail y, p, y
        iadd x1, x1, 1
        iblt x1, x2, again
        sdigit r1, y
        out r1
        sinner p, y, y
        degree 5
        sget r1, y
        out r1
        degree 0
        sdigit r1, p
        out r1
        halt)",
                                       GetParam());
  // F(32), and the sum of the squares up to it, which is F(32) * F(33).
  EXPECT_THAT(outcome.records, ElementsAre(literal("2178309"),
                                           literal("1 + G^-1 + 2*G^-2 + 3*G^-3 + 5*G^-4 + 8*G^-5"),
                                           literal("2178309 * 3524578")));
}

TEST_P(Series, APutTakesOnlyTheWholePowersUpToTheDegree) {
  const Outcome outcome = run_assembly(R"(
        degree 4
        ld r1, =sum(j, 0, 4, 9*G^-j)
        sput r1, 7
        degree 2
        ld r1, =G + 2 + 3*G^-0.5 + 4*G^-2 + 5*G^-3 + O(G^-4)
        sput r1, 7
        degree 5
        sget r1, 7
        out r1
        halt)",
                                       GetParam());
  EXPECT_THAT(outcome.records, ElementsAre(literal("2 + 4*G^-2 + 9*G^-3 + 9*G^-4")));
}

TEST_P(Series, AnOverflowKeepsEarlierDigitsAndNoLaterOne) {
  const Outcome outcome = run_assembly(R"(
        ld r1, =2^600
        sput r1, 0
        real r1, 3
        sput r1, 1
        sput r1, 3
        setflags 1
        guard caught
        sadd 2, 1, 1
        sterm 3, 0, 0
        sterm 4, 1, 1
        halt
      caught: cause x1
        iout x1
        .repeat 3, j
          sdigit r1, 2 + j
          out r1
        .endrepeat
        halt)",
                                       GetParam());
  EXPECT_THAT(outcome.integers, ElementsAre(static_cast<int>(Trap::digit_overflow)));
  EXPECT_THAT(outcome.records, ElementsAre(literal("6"), literal("3"), Record{}));
}

TEST_P(Series, DegreesAndAddressesAreChecked) {
  for (const auto& [text, trap] :
       std::initializer_list<std::pair<const char*, Trap>>{{"degree LENGTH", Trap::domain},
                                                           {"degree -1", Trap::domain},
                                                           {"sadd 8192, 0, 0", Trap::bad_address},
                                                           {"sdot 0, 8192, 0", Trap::bad_address},
                                                           {"sterm 0, 0, 8192", Trap::bad_address},
                                                           {"sput r1, -1", Trap::bad_address},
                                                           {"sget r1, 8192", Trap::bad_address},
                                                           {"sadd 8191, 8191, 8191", Trap::none}}) {
    EXPECT_EQ(run_assembly(fmt::format("{}\nhalt", text), GetParam()).stop.trap, trap) << text;
  }
}

TEST_P(Series, AResetClearsTheDigitsAndTheDegree) {
  const Machine machine;
  const std::unique_ptr<Device> device = make_device(GetParam(), machine);
  Driver driver(*device);
  driver.load(assemble({"fill.s", "degree 9\nld r1, =G^-9\nsput r1, 8191\nhalt"}, machine));
  driver.run();
  driver.load(assemble({"look.s", "ld r1, =2 + G^-1\nsput r1, 8191\ndegree 9\nsget r2, 8191\nhalt"},
                       machine));
  driver.run();
  EXPECT_EQ(driver.record(2), literal("2"));
}

ON_EVERY_ENGINE(Series);

}  // namespace
}  // namespace grossone::test
