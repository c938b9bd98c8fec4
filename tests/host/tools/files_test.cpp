// No output harms another file, and no input reaches a private file or commands the terminal.
#include <fmt/core.h>

#include "host/base/text/source.hpp"
#include "host/device/asm/assembler.hpp"
#include "host/device/asm/image.hpp"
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

TEST_F(Files, AFailedWriteKeepsTheOldFileAndLeavesNoCutOne) {
  scratch_.write("long.s", ".repeat 300\n ld r1, =G\n.endrepeat\nhalt");
  std::vector<std::string> commands{"run long.s --trace", "run long.s --timeline", "asm long.s -o",
                                    "solve model.ode --plot", "solve model.ode --profile"};
  if (std::ranges::count(engines(), Engine::rtl) > 0) {
    commands.emplace_back("run long.s --machine small --engine rtl --wave");
  }
  const auto before = contents();
  for (const std::string& command : commands) {
    for (const char* file : {"old", "new"}) {
      const Process run = shell(fmt::format("ulimit -f 1 && grossone {} {}", command, file));
      EXPECT_EQ(run.status, 1) << command;
      EXPECT_THAT(run.err, HasSubstr(fmt::format("cannot write {}", file))) << command;
      EXPECT_EQ(contents(), before) << command;
    }
  }
}

TEST_F(Files, AFileReachesOutsideItsFolderOnlyWithTheOption) {
  ASSERT_EQ(shell("mkdir -p in/sub in2 && ln -s .. in/up && ln -s in linked").status, 0);
  scratch_.write("f.tab", "0 1\n1 1");
  ASSERT_EQ(shell("mkdir in/.keys && for d in in in2 in/.keys; do cp f.tab inc.s model.ode "
                  "machine.json $d; done")
                .status,
            0);
  const auto commands_for = [&](const std::string& way) {
    scratch_.write("in/m.ode", fmt::format("table f {}f.tab\nx'=f(t)\n@ total=1", way));
    scratch_.write("in/p.s", ".include \"sub/q.s\"");
    scratch_.write("in/sub/q.s",
                   fmt::format(".include \"{}inc.s\"", (fs::path("..") / way).string()));
    const auto sweep = [&](const char* name, const std::string& machine, const std::string& file) {
      scratch_.write(name,
                     fmt::format(R"({{"machines": "{}", "workloads": "{}"}})", machine, file));
    };
    sweep("in/a.json", way + "machine.json", "inc.s");
    sweep("in/b.json", "default", way + "model.ode");
    sweep("in/c.json", "default", "m.ode");
    return std::vector<std::string>{"solve linked/m.ode",
                                    "solve in/m.ode --vary x0=0:pi:2",
                                    "debug in/m.ode < /dev/null",
                                    "debug in/p.s < /dev/null",
                                    "asm in/p.s",
                                    "explore in/a.json --out out --no-neighbours",
                                    "explore in/b.json --out out --no-neighbours",
                                    "explore in/c.json --out out --no-neighbours"};
  };
  for (const std::string& way : std::vector<std::string>{
           "../", "up/", "../in2/", ".keys/", (fs::path(scratch_.path()) / "").string()}) {
    for (const std::string& command : commands_for(way)) {
      expect_refused("grossone " + command, "--allow-outside");
    }
  }
  for (const std::string& command : commands_for("../")) {
    EXPECT_EQ(shell("grossone " + command + " --allow-outside").status, 0) << command;
  }
  for (const std::string& command : commands_for("sub/../")) {
    EXPECT_EQ(shell("grossone " + command).status, 0) << command;
  }
}

TEST_F(Files, NoEscapeCodeReachesTheTerminal) {
  const std::string code = "\x1b]0;title\a\u009b2J";
  scratch_.write("error.s", ".error \"" + code + "\"");
  const std::string failing = "fail \"" + code + "\" ; " + code;
  scratch_.write("fail.s", failing);
  scratch_.write("fail.img", image_bytes(assemble({code, failing}, {})));
  scratch_.write("bad.tab", "0 1\n" + code);
  scratch_.write("table.ode", "table f bad.tab\nx'=f(t)");
  scratch_.write("pole.ode", "x'=1/x # " + code);
  scratch_.write("key.json", R"({"\u001b]0;title\u0007": 1})");
  scratch_.write("sweep.json",
                 R"({"machines": {"name": ["\u001b]0;title\u009b"]}, "workloads": "inc.s"})");
  scratch_.write("named" + code, "ret");
  for (const char* line :
       {"grossone run error.s", "grossone run fail.s", "grossone run fail.img",
        "grossone disasm fail.img", "echo list | grossone debug fail.img",
        "grossone solve table.ode", "grossone solve pole.ode", "grossone machine key.json",
        "grossone run named*", "grossone explore sweep.json --out out --no-neighbours"}) {
    const Process run = shell(line);
    const std::string shown = run.out + run.err;
    EXPECT_THAT(shown, HasSubstr("␛]0")) << line;
    for (const char* control : {"\x1b", "\a", "\u009b"}) {
      EXPECT_THAT(shown, testing::Not(HasSubstr(control))) << line;
    }
  }
}

TEST_F(Files, AFlagCanBeSwitchedOff) {
  for (const char* off : {"false", "0", "no", "off"}) {
    EXPECT_EQ(shell(fmt::format("grossone solve model.ode --check={}", off)).err, "");
  }
  EXPECT_THAT(shell("grossone solve model.ode --check=true").err, HasSubstr("digits hold"));
  EXPECT_EQ(shell("grossone run top.s --raw=false").out, "G\n");
  expect_refused("grossone solve model.ode --check=maybe", "true, false");
}

TEST_F(Files, AShardFromZeroGetsAdvice) {
  scratch_.write("sweep.json", R"({"machines": "default", "workloads": "top.s"})");
  expect_refused("grossone explore sweep.json --out out --shard 0/4", "add 1");
}

TEST_F(Files, AReaderThatLeavesEarlyCostsNoFile) {
  shell("grossone solve model.ode --every 1e-6 --profile old | head -1");
  EXPECT_THAT(text("old"), HasSubstr("write_row"));
}

}  // namespace
}  // namespace grossone::test
