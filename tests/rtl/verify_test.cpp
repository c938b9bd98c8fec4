// grossone verify: it passes on the real RTL, and fails usefully on a wrong one.
#include <regex>

#include "host/text/source.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/table.hpp"

namespace grossone::test {
namespace {

using testing::HasSubstr;

TEST(Verify, ShardsUnderGnuParallelMergeIntoTheWhole) {
  const ScratchDir scratch;
  const Process parts =
      run_process({"env", "PARALLEL_HOME=" + scratch.path(), "parallel", "--will-cite", "-q",
                   binary_dir() / "grossone", "verify", "--machine", "small", "--programs", "9",
                   "--shard", "{}/3", "--report", scratch.path("{}.json"), ":::", "1", "2", "3"});
  ASSERT_EQ(parts.status, 0) << parts.out << parts.err;
  run_grossone(
      {"verify", "--machine", "small", "--programs", "9", "--report", scratch.path("whole.json")});
  const auto merge = [&](const Cells& names) {
    Cells words{"verify", "--merge", "--report", scratch.path("merged.json")};
    for (const std::string& name : names) words.push_back(scratch.path(name + ".json"));
    return run_grossone(words);
  };
  EXPECT_EQ(merge({"3", "1", "2"}).status, 0);
  EXPECT_EQ(read_text(scratch.path("merged.json")), read_text(scratch.path("whole.json")));
  EXPECT_THAT(merge({"1", "2"}).err, HasSubstr("a shard is missing"));
  EXPECT_THAT(merge({"1", "2", "2"}).err, HasSubstr("repeats"));
}

TEST(Verify, TheNamedMachinesAgree) {
  const ScratchDir scratch;
  const Process run = run_grossone(
      {"verify", "--programs", "30", "--no-shrink", "--junit", scratch.path("junit.xml")});
  EXPECT_EQ(run.status, 0) << run.out;
  EXPECT_THAT(read_text(scratch.path("junit.xml")), HasSubstr(R"(tests="30" failures="0")"));
}

TEST(Verify, RunningNothingIsAFailure) {
  EXPECT_EQ(run_grossone({"verify", "--programs", "0"}).status, 1);
  EXPECT_EQ(run_grossone({"verify", "--programs", "1", "--shard", "2/2"}).status, 1);
  EXPECT_EQ(run_grossone({"verify", "--shard", "0/2"}).status, 2);
}

// That engine claims to be the machine `ban`, but its divider is slower.
TEST(Verify, AMismatchIsShrunkSavedAndReplayed) {
  const ScratchDir scratch;
  const Process run =
      run_grossone({"verify", "--machine", source_dir() / "tests/rtl/machines/ban.json", "--rtl",
                    binary_dir() / "tests/rtl/engines/slow-divider.so", "--programs", "1",
                    "--failures", scratch.path(), "--junit", scratch.path("junit.xml")});
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.out, testing::ContainsRegex(
                           "at pc [0-9]+: (div|quo|rem|weight|unweight) .*\n  r[0-9]+ = "));
  EXPECT_THAT(run.out, testing::ContainsRegex("\\([2-5] instructions\\)"));
  EXPECT_THAT(read_text(scratch.path("junit.xml")),
              HasSubstr("<failure message=\"the engines differ"));
  EXPECT_THAT(read_bytes(scratch.path("seed-1-program-0.fst")), HasSubstr("fstWriter"));

  std::smatch replay;
  ASSERT_TRUE(std::regex_search(run.out, replay, std::regex("replay: grossone (.*)"))) << run.out;
  const Process again = run_process(
      {"bash", "-c", "\"$0\" " + replay.str(1) + " --no-shrink", binary_dir() / "grossone"});
  EXPECT_EQ(again.status, 1);
  EXPECT_THAT(again.out, HasSubstr(split(run.out, '\n').at(1)));
}

}  // namespace
}  // namespace grossone::test
