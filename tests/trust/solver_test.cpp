// The solver gives no wrong answer and does not stall: on the tables, and on generated problems.
#include "host/base/text/source.hpp"
#include "tests/support/harness.hpp"
#include "tests/trust/case_table.hpp"
#include "tests/trust/generator.hpp"
#include "tests/trust/tally.hpp"

namespace grossone::trust {
namespace {

void expect_all_right(const std::string& file, std::size_t at_least, std::uint64_t budget) {
  const std::vector<Problem> cases =
      read_cases(read_text(test::source_dir() / "tests/data" / file));
  ASSERT_GE(cases.size(), at_least);
  for (const Problem& problem : cases) {
    const Judgement judgement = judge(problem, budget);
    if (judgement.verdict != Verdict::right) ADD_FAILURE() << describe(problem, judgement);
  }
}

// The larger budget is for one forced run to t = 1e5.
TEST(Trust, Cases) { expect_all_right("trust-cases.tsv", 26, 400'000'000); }

TEST(Trust, Kinds) { expect_all_right("trust-kinds.tsv", 300, 100'000'000); }

TEST(Trust, Accuracy) { expect_all_right("accuracy-kinds.tsv", 30, 100'000'000); }

TEST(Trust, Events) { expect_all_right("event-kinds.tsv", 40, 100'000'000); }

TEST(Trust, GeneratedProblems) {
  constexpr int kProblems = 300;
  Tally tally;
  for (int index = 0; index < kProblems; ++index) {
    const Problem problem = generate(1, index);
    const Judgement judgement = judge(problem, kGeneratedBudget);
    tally.add(problem, judgement.verdict);
    if (judgement.verdict > Verdict::refused) ADD_FAILURE() << describe(problem, judgement);
  }
  // A solver that refused everything would never be wrong.
  EXPECT_LE(tally.count(Verdict::refused), kProblems / 20) << tally.table();
}

}  // namespace
}  // namespace grossone::trust
