// Help, and what a mistake is told.
#include "tests/support/harness.hpp"
#include "tests/support/table.hpp"

namespace grossone::test {
namespace {

using testing::HasSubstr;

TEST(Messages, AMisspeltWordGetsTheRightOne) {
  for (const auto& [line, meant] : std::initializer_list<std::pair<const char*, const char*>>{
           {"slove model.ode --to 1", "solve"},
           {"slove --help", "solve"},
           {"help tayler", "taylor"},
           {"--verison", "--version"},
           {"solve -e y'=1 --evry=1", "--every"},
           {"solve -e y'=1 --tolerance 1e-6", "--tol"},
           {"taylor -e y'=1 --ordr 3", "--order"},
           {"solve -e y'=1 --method huen", "heun"},
           {"calc 1 --engine cylce", "cycle"}}) {
    const Process run = run_grossone(split(line, ' '));
    EXPECT_EQ(run.status, 2) << line;
    EXPECT_THAT(run.err, HasSubstr(std::string("did you mean '") + meant + "'?")) << line;
  }
}

TEST(Messages, HelpIsACommand) {
  const Process all = run_grossone({"help"});
  EXPECT_EQ(all.status, 0);
  EXPECT_EQ(all.out, run_grossone({"--help"}).out);
  const std::string solve = run_grossone({"help", "solve"}).out;
  EXPECT_EQ(solve, run_grossone({"solve", "--help"}).out);
  EXPECT_THAT(solve, testing::ContainsRegex("Model:.*--to .*Accuracy:.*--tol .*Output:.*--plot "));
}

TEST(Messages, TheExamplesInTheHelpRunInAnEmptyFolder) {
  // Those of verify take minutes, and that of manual needs a pager.
  for (const char* command : {"asm", "calc", "debug", "diff", "disasm", "explore", "help",
                              "machine", "run", "solve", "taylor"}) {
    const std::string help = run_grossone({"help", command}).out;
    const std::size_t heading = help.rfind("\nExample");
    ASSERT_NE(heading, std::string::npos) << command;
    const ScratchDir scratch;
    const Process run = run_process(
        {"bash", "-ec", R"(cd "$0"; PATH="$1:$PATH";)" + help.substr(help.find(':', heading) + 1),
         scratch.path(), binary_dir()});
    EXPECT_EQ(run.status, 0) << command << ": " << run.err;
  }
}

TEST(Messages, AnImageThatDoesNotFitNamesTheKnob) {
  const ScratchDir scratch;
  const std::string source = scratch.write("big.s", "halt\n.records 9000\n");
  const std::string machine = scratch.write("big.json", R"({"data_records": 32768})");
  ASSERT_EQ(run_grossone({"asm", source, "--machine", machine}).status, 0);
  EXPECT_THAT(run_grossone({"run", scratch.path("big.img")}).err,
              HasSubstr(R"("data_records": 16384)"));
}

TEST(Messages, RunningOutOfMemoryIsSaidInWords) {
  const ScratchDir scratch;
  const auto limited = [&](const char* machine) {
    return run_process({"bash", "-c", R"(ulimit -v 200000; "$0" calc 1 --machine "$1")",
                        binary_dir() / "grossone", scratch.write("machine.json", machine)});
  };
  if (limited("{}").status != 0) GTEST_SKIP() << "a sanitizer cannot start with so little memory";
  // The digits of this machine alone take 256 MiB.
  const Process run = limited(R"({"base": "quad", "data_records": 262144})");
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.err, HasSubstr("out of memory"));
}

}  // namespace
}  // namespace grossone::test
