// The generator repeats itself, reaches every kind, and sets bands that a wrong value would miss.
#include "tests/trust/generator.hpp"

#include "tests/support/harness.hpp"
#include "tests/trust/judge.hpp"

namespace grossone::trust {
namespace {

TEST(Generator, AProblemFollowsFromItsSeedAndIndex) {
  EXPECT_EQ(generate(3, 7).lines, generate(3, 7).lines);
  EXPECT_NE(generate(3, 7).lines, generate(3, 8).lines);
  EXPECT_NE(generate(3, 7).lines, generate(4, 7).lines);
}

TEST(Generator, AFewHundredProblemsHoldEveryKind) {
  std::set<std::string> kinds;
  for (int index = 0; index < 300; ++index) kinds.merge(generate(1, index).kinds);
  EXPECT_THAT(kinds, testing::IsSupersetOf({"pulse",
                                            "steep edge",
                                            "small state",
                                            "rounding noise",
                                            "overflow on the way",
                                            "cusp",
                                            "singular start",
                                            "edge of the domain",
                                            "sliding",
                                            "guarded 0/0",
                                            "event",
                                            "switch",
                                            "must fail",
                                            "white noise",
                                            "threshold that is only approached",
                                            "digits lost on the way",
                                            "conserved sum",
                                            "tolerance below the noise",
                                            "faint pole or wall",
                                            "root that rests at zero",
                                            "bounces that pile up",
                                            "delicate event",
                                            "delay",
                                            "column with no value",
                                            "table",
                                            "member of an ensemble",
                                            "sensitivity",
                                            "+ late start",
                                            "+ backwards",
                                            "+ scaled time",
                                            "+ scaled state",
                                            "+ two systems"}));
}

TEST(Generator, ASlopeThatIsOffByAMillionthIsWrong) {
  constexpr std::uint64_t kBudget = 1'000'000;
  int planted = 0;
  int caught = 0;
  for (int index = 0; index < 300 && planted < 30; ++index) {
    Problem problem = generate(2, index);
    if (problem.kinds.contains("+ late start")) continue;  // the time itself is coarser than that
    if (judge(problem, kBudget).verdict != Verdict::right) continue;
    for (std::string& line : problem.lines) {
      const std::size_t at = line.find("'=");
      if (at != std::string::npos) line.insert(at + 2, "1.000001*(").append(")");
    }
    ++planted;
    caught += judge(problem, kBudget).verdict == Verdict::wrong ? 1 : 0;
  }
  // A few have come to rest, or ended, by the first row after the start.
  EXPECT_GE(caught, 24);
}

}  // namespace
}  // namespace grossone::trust
