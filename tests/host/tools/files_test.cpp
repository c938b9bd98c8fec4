// No output harms an input, another output, or the files of a run that is refused.
#include <fmt/core.h>

#include "host/base/text/source.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

class Files : public testing::Test {
 protected:
  Files() {
    scratch_.write("top.s", ".include \"inc.s\"\n");
    scratch_.write("inc.s", "ld r1, =G\nout r1\nhalt\n");
    scratch_.write("model.ode", "y'=1\n@ total=1, dt=1\n");
    scratch_.write("machine.json", "{}");
    scratch_.write("old", "an earlier result");
  }

  /// Runs a line of bash in the folder, with the built program on its path.
  Process shell(const std::string& line) {
    return run_process(
        {"bash", "-c", R"(cd "$0" && PATH="$1:$PATH" && )" + line, scratch_.path(), binary_dir()});
  }

  std::map<std::string, std::string> contents() {
    std::map<std::string, std::string> all;
    for (const auto& entry : fs::recursive_directory_iterator(scratch_.path())) {
      all[entry.path()] = entry.is_regular_file() ? read_bytes(entry.path()) : "";
    }
    return all;
  }

  void expect_refused(const std::string& line, const std::string& reason) {
    const auto before = contents();
    const Process run = shell(line);
    EXPECT_EQ(run.status, 2) << line;
    EXPECT_THAT(run.err, HasSubstr(reason)) << line;
    EXPECT_EQ(contents(), before) << line;
  }

  std::string text(const std::string& name) { return read_bytes(scratch_.path(name)); }

  ScratchDir scratch_;
};

TEST_F(Files, NoOutputReplacesAnInputUnderAnyName) {
  ASSERT_EQ(shell("ln -s inc.s soft && ln inc.s hard && ln -s . here").status, 0);
  for (const char* option : {"--trace", "--stats", "--profile", "--timeline", "--wave"}) {
    for (const char* name : {"top.s", "inc.s", "soft", "hard", "here/inc.s", "machine.json"}) {
      expect_refused(fmt::format("grossone run top.s --machine machine.json {} {}", option, name),
                     "the same file");
    }
  }
  for (const char* line :
       {"grossone asm top.s -o hard", "grossone debug top.s --trace inc.s",
        "grossone run - --trace inc.s < inc.s", "grossone calc --trace old < old",
        "grossone solve model.ode >> model.ode",
        "grossone taylor model.ode --order 2 --stats model.ode",
        "grossone verify --merge old --junit old"}) {
    expect_refused(line, "the same file");
  }
}

TEST_F(Files, VerifyKeepsTheProgramThatItReplays) {
  if (std::ranges::count(engines(), Engine::rtl) == 0) GTEST_SKIP() << "verify needs the RTL";
  expect_refused("grossone verify --machine default --replay top.s --junit top.s", "the same file");
  expect_refused("grossone verify --machine default --replay top.s --report inc.s",
                 "the same file");
  ASSERT_EQ(shell("grossone asm top.s --machine quad").status, 0);
  expect_refused("grossone verify --machine default --replay top.img --junit old", "binary128");
}

TEST_F(Files, ASweepKeepsItsWorkloadsAndWhatTheyInclude) {
  scratch_.write("sweep.json", R"({"machines": "default", "workloads": ["model.ode", "top.s"]})");
  fs::create_directories(scratch_.path("out/points"));
  for (const char* input : {"sweep.json", "model.ode", "inc.s"}) {
    ASSERT_EQ(shell(fmt::format("ln -sf ../{} out/report.html", input)).status, 0);
    expect_refused("grossone explore sweep.json --out out", "the same file");
  }
}

TEST_F(Files, TwoOutputsCannotShareAFile) {
  ASSERT_EQ(shell("ln -s new dangling && ln old hard && ln -s . here").status, 0);
  for (const char* outputs :
       {"--trace new --stats ./new", "--trace new --stats dangling", "--trace new --stats here/new",
        "--trace old --profile hard", "--stats old >> old"}) {
    expect_refused(fmt::format("grossone solve model.ode {}", outputs), "the same file");
  }
  EXPECT_EQ(shell("grossone solve model.ode --trace /dev/null --stats /dev/null").status, 0);
  EXPECT_THAT(shell("grossone solve model.ode --stats /dev/stdout").out,
              testing::StartsWith("t,y\n0,0\n1,1\n{"));
}

TEST_F(Files, ARefusedRunChangesNoFile) {
  ASSERT_EQ(shell("grossone asm top.s --machine quad").status, 0);
  for (const auto& [command, reason] : std::initializer_list<std::pair<const char*, const char*>>{
           {"run top.s --max-cycles 5", "counts no cycles"},
           {"run top.s --max-instructions many", "whole number"},
           {"run top.s --wave new.fst", "--engine rtl"},
           {"run top.img --machine small", R"("digit": "binary128", "length": 64)"},
           {"calc 1+", "expression"},
           {"solve model.ode --step 0", "zero"}}) {  // only the device finds this
    expect_refused(fmt::format("grossone {} --trace old --timeline new", command), reason);
    expect_refused(fmt::format("grossone {} --trace new --timeline old", command), reason);
  }
}

TEST_F(Files, AFailedRunReplacesItsTrace) {
  scratch_.write("trap.s", "div r1, r1, r0\n");
  EXPECT_EQ(shell("grossone run trap.s --trace old").status, 1);
  EXPECT_THAT(text("old"), HasSubstr("trap division_by_zero"));
}

TEST_F(Files, AReplacedFileKeepsItsModeAndItsLink) {
  ASSERT_EQ(shell("ln -s old soft").status, 0);
  std::vector<std::string> commands{"run top.s --stats", "run top.s --trace",
                                    "run top.s --timeline", "asm top.s -o",
                                    "solve model.ode --plot"};
  if (std::ranges::count(engines(), Engine::rtl) > 0)
    commands.emplace_back("run top.s --engine rtl --wave");
  const std::size_t files = contents().size();
  for (const std::string& command : commands) {
    const Process run = shell(fmt::format(
        "echo earlier > old && chmod 640 old && grossone {} soft > /dev/null && stat -c %a old",
        command));
    EXPECT_EQ(run.out, "640\n") << command << run.err;
    EXPECT_NE(text("old"), "earlier\n") << command;
    EXPECT_TRUE(fs::is_symlink(scratch_.path("soft"))) << command;
    EXPECT_EQ(contents().size(), files) << command;
  }
}

TEST_F(Files, AReaderThatLeavesEarlyCostsNoFile) {
  shell("grossone solve model.ode --every 1e-6 --profile old | head -1");
  EXPECT_THAT(text("old"), HasSubstr("ode_write_row"));
}

}  // namespace
}  // namespace grossone::test
