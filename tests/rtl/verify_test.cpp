// grossone verify: it passes on the real RTL, and fails usefully on a wrong one.
#include <regex>

#include "host/base/text/source.hpp"
#include "host/device/asm/assembler.hpp"
#include "host/device/driver/driver.hpp"
#include "host/tools/verify/digit_coverage.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/table.hpp"

namespace grossone::test {
namespace {

using testing::HasSubstr;
using testing::Not;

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
  EXPECT_THAT(read_text(scratch.path("merged.json")), HasSubstr(R"("error": "the reports hold 6)"));
  EXPECT_THAT(merge({"1", "2", "2"}).err, HasSubstr("repeats"));
}

TEST(Verify, TheNamedMachinesAgree) {
  const ScratchDir scratch;
  const std::string report = scratch.path("report.json");
  const Process run = run_grossone({"verify", "--programs", "32", "--no-shrink", "--junit",
                                    scratch.path("junit.xml"), "--report", report});
  EXPECT_EQ(run.status, 0) << run.out;
  EXPECT_THAT(read_text(scratch.path("junit.xml")), HasSubstr(R"(tests="32" failures="0")"));
  EXPECT_THAT(read_text(report), HasSubstr("binary128 add in sdot 0+8: sum 100"));
  EXPECT_THAT(run_grossone({"verify", "--merge", report, "--all-bins"}).out,
              Not(HasSubstr("missed: binary")));
}

TEST(Verify, TheSweepFitsTheLeastMemoryAndReachesEveryLane) {
  for (const auto& [name, route] : std::map<std::string, std::string>{
           {"tiny", "add in sdot 0+2"}, {"wide", "add in sdot 6+7"}}) {
    Cells words{"verify",
                "--all-bins",
                "--no-shrink",
                "--only",
                "7",
                "--machine",
                source_dir() / "tests/rtl/machines" / (name + ".json"),
                "--rtl",
                binary_dir() / "tests/rtl/engines" / ("machine-" + name + ".so")};
    const Process sweep = run_grossone(words);
    EXPECT_THAT(sweep.err, HasSubstr("some functional bins")) << sweep.out;
    EXPECT_THAT(sweep.out, Not(HasSubstr("missed: binary")));
    words[4] = "1";
    EXPECT_THAT(run_grossone(words).out, HasSubstr("missed: binary32 " + route + ": borrow 9\n"));
  }
}

TEST(Verify, ClassifiesOperandsByTheirBits) {
  using namespace verify;
  const Format format = Format::binary128;
  const Bits one = power_of_two(format, 0);
  // 1 + (2^-100 + 2^-113) is half way, and the last bit of the smaller digit is 2^-212.
  const Bits half_way = power_of_two(format, -100) | Bits{1} << 99;
  const auto sum = [&](Bits small) { return classify(format, Operation::add, {small, one}); };
  using testing::ElementsAre;
  EXPECT_THAT(sum(half_way), ElementsAre(DigitCase{Shift::sum, 100, Tail::tie}));
  EXPECT_THAT(sum(half_way + 1), ElementsAre(DigitCase{Shift::sum, 100, Tail::tie_and_last}));
  EXPECT_THAT(sum(half_way + 2), ElementsAre());
}

TEST(Verify, ADigitBinNeedsAllItsCasesWithTheFlagClear) {
  const Machine machine = named_machine("small");
  const auto bins = [&](const std::string& code) {
    verify::Lockstep device(machine, {Engine::cycle}, {});
    verify::DigitCoverage coverage(machine);
    device.monitor([&](auto& retired, auto& before) { coverage.sample(retired, before); });
    Driver driver(device);
    driver.load(assemble({"test", code + "halt"}, machine));
    driver.run();
    return coverage.hit();
  };
  // The cases of an integer of five bits are 10000, 10001 and 11111.
  const std::string two = "real r1, 16\nreal r1, -17\n";
  EXPECT_THAT(bins(two + "real r1, 31\n"), testing::ElementsAre("binary32 real: integer 59"));
  EXPECT_THAT(bins(two + "real r1, 30\n"), testing::IsEmpty());
  EXPECT_THAT(bins(two + "setflags 1\nreal r1, 31\n"), testing::IsEmpty());
}

TEST(Verify, AReportWithoutDigitRoutesStillMerges) {
  const ScratchDir scratch;
  const std::string old = scratch.write("old.json", R"({"version": 1, "seed": 1, "programs": 2,
      "machines": ["small"], "error": null, "bins": [], "results": [{"number": 0, "kind": "random",
      "machine": "small", "instructions": 10000, "cycles": 50000, "failure": ""}]})");
  const std::string part = scratch.path("part.json");
  run_grossone(
      {"verify", "--machine", "small", "--programs", "2", "--shard", "2/2", "--report", part});
  EXPECT_EQ(run_grossone({"verify", "--merge", old, part}).status, 0);
  EXPECT_THAT(run_grossone({"verify", "--merge", old, part, "--all-bins"}).out,
              HasSubstr("missed: binary32 div: tiny quotient 12\n"));
}

TEST(Verify, RunningNothingIsAFailure) {
  EXPECT_EQ(run_grossone({"verify", "--programs", "0"}).status, 1);
  EXPECT_EQ(run_grossone({"verify", "--programs", "1", "--shard", "2/2"}).status, 1);
  EXPECT_EQ(run_grossone({"verify", "--shard", "0/2"}).status, 2);
}

TEST(Verify, ARunThatFailsAsAWholeWritesAnError) {
  const ScratchDir scratch;
  const std::string junit = scratch.path("junit.xml");
  const std::string part = scratch.path("part.json");
  const Cells small{"verify", "--machine", "small", "--junit", junit};
  for (const auto& [more, error] : std::initializer_list<std::pair<Cells, std::string>>{
           {{"--programs", "0"}, "no program was run"},
           {{"--programs", "2", "--shard", "1/2", "--all-bins", "--report", part},
            "some functional"},
           {{"--merge", part}, "the reports hold 1 of 2"}}) {
    Cells words = small;
    words.insert(words.end(), more.begin(), more.end());
    EXPECT_EQ(run_grossone(words).status, 1) << error;
    EXPECT_THAT(read_text(junit), HasSubstr(R"(errors="1")"));
    EXPECT_THAT(read_text(junit), HasSubstr("<error message=\"" + error));
  }
}

TEST(Verify, ARunThatIsInterruptedOrKilledLeavesNoPass) {
  const ScratchDir scratch;
  for (const auto& [signal, error] : {std::pair{"TERM", "interrupted after"},
                                      std::pair{"KILL", "the regression has not finished"}}) {
    const std::string junit = scratch.write("junit.xml", "an earlier pass");
    const std::string report = scratch.write("report.json", "an earlier pass");
    const Process run = run_process({"bash", "-c", R"(
        "$0" verify --machine small --programs 1e6 -j1 --junit "$1" --report "$2" &
        while grep -q earlier "$1" "$2" && kill -0 $!; do sleep 0.05; done
        kill -$3 $!
        wait $!)",
                                     binary_dir() / "grossone", junit, report, signal});
    EXPECT_NE(run.status, 0);
    EXPECT_THAT(read_text(junit), HasSubstr(std::string("<error message=\"") + error));
    EXPECT_THAT(read_text(report), HasSubstr(std::string(R"("error": ")") + error));
  }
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
