// Translated code against the general path.
#include <fstream>

#include "host/device/asm/assembler.hpp"
#include "host/tools/verify/translation.hpp"
#include "tests/support/harness.hpp"

namespace grossone {
namespace {

class TranslatorTest : public testing::Test {
 protected:
  void SetUp() override {
    if (default_kernels() < Kernels::avx2) GTEST_SKIP() << "this host translates nothing";
  }

  Stop run(const std::string& source, std::uint64_t budget = UINT64_MAX) {
    driver_.load(assemble({"loop.s", "setflags 1\n" + source}, {}));
    return driver_.run({.max_instructions = budget});
  }

  PathCounts counts_;
  std::unique_ptr<Device> device_ = make_fast_device({}, {.counts = &counts_});
  Driver driver_{*device_};
};

// --gtest_repeat with --gtest_shuffle draws new programs each time.
TEST_F(TranslatorTest, MatchesTheGeneralPathOnHotLoops) {
  const int seed = GTEST_FLAG_GET(shuffle) ? testing::UnitTest::GetInstance()->random_seed() : 0;
  const std::array machines{Machine{},
                            Machine{.length = 5},
                            Machine{},
                            Machine{.length = 64},
                            Machine{.length = 13},
                            named_machine("small"),
                            Machine{},
                            named_machine("quad")};
  PathCounts all;
  for (std::size_t i = 0; i < 48; ++i) {
    SCOPED_TRACE(i);
    PathCounts one;
    ASSERT_NO_THROW(
        one = check_translation(machines.at(i % machines.size()), verify::Random(seed, i)));
    all.general += one.general;
    all.translated += one.translated;
  }
  EXPECT_GT(all.translated, 2 * all.general) << "translated code hardly ran";
}

TEST_F(TranslatorTest, AnOverflowInsideARunKeepsTheResultsBeforeItAndNoneAfter) {
  const Stop stop = run(R"(
        real   r1, 1
        sput   r1, 1
        sput   r1, 2
        real   r1, 2
        sput   r1, 3
  loop: sadd   4, 4, 1
        sscale 2, 2, 3
        sadd   5, 5, 1
        jump   loop
        sdigit r4, 4
        sdigit r5, 5
        halt)");
  EXPECT_EQ(stop.trap, Trap::digit_overflow);
  EXPECT_EQ(stop.pc, 7);
  EXPECT_EQ(driver_.counter(kInstructionCounter), 6 + 4 * 1023 + 2);
  EXPECT_GT(counts_.translated, 3500);
  driver_.write(Register::pc, 10);
  driver_.run();
  EXPECT_EQ(driver_.record(4), test::literal("1024"));
  EXPECT_EQ(driver_.record(5), test::literal("1023"));
}

TEST_F(TranslatorTest, ADigitThatCancelsAtEitherEndLeavesTheRecord) {
  run(R"(
        ld    r1, =-100 - 200*G^-1
        ld    r2, =1 + G^-1
        ld    r3, =0
  loop: add   r3, r3, r2
        add   r4, r1, r3
        count x1, r4
        iadd  x2, x2, x1
        jump  loop)",
      4 + 5 * 300);
  EXPECT_EQ(driver_.integer(2), 2 * 300 - 2);
  EXPECT_GT(counts_.translated, 1000);
}

TEST_F(TranslatorTest, AComputedAddressReadsTheNewestDigitOrZero) {
  run(R"(
        degree 1
        ld     r1, =G^-1
        sput   r1, 1
  loop: sadd   2, 2, 1
        iadd   x1, x1, 1
        iand   x2, x1, 3
        sdigit r2, x2
        add    r3, r3, r2
        jump   loop)",
      3 + 6 * 400);
  // Series 0 is zero, 1 is one, 2 counts the rounds, and 3 was never written.
  EXPECT_EQ(driver_.record(3), test::literal("100 + sum(j, 0, 99, 4*j + 2)"));
  EXPECT_GT(counts_.translated, 1000);
}

TEST_F(TranslatorTest, ABudgetEndsInsideATrace) {
  const Stop stop = run("real r2, 1\n loop: add r1, r1, r2\n iadd x1, x1, 1\n jump loop", 3003);
  EXPECT_EQ(stop.pc, 3);
  EXPECT_EQ(driver_.record(1), test::literal("1001"));
  EXPECT_EQ(driver_.integer(1), 1000);
  EXPECT_GT(counts_.translated, 2500);
}

TEST_F(TranslatorTest, ANewProgramDoesNotRunTheOldOnesCode) {
  run("loop: iadd x1, x1, 1\n jump loop", 2001);
  run("loop: iadd x1, x1, 3\n jump loop", 2001);
  EXPECT_EQ(driver_.integer(1), 3000);
}

TEST_F(TranslatorTest, LeavesNoMemoryWritableAndExecutable) {
  run("loop: iadd x1, x1, 1\n jump loop", 2001);
  ASSERT_GT(counts_.translated, 0);
  std::ifstream maps("/proc/self/maps");
  int mappings = 0;
  for (std::string line; std::getline(maps, line); ++mappings) {
    EXPECT_EQ(line.find(" rwx"), std::string::npos) << line;
  }
  EXPECT_GT(mappings, 0);
}

}  // namespace
}  // namespace grossone
