// asm, disasm, run, debug and machine, as a user runs them.
#include "host/base/text/source.hpp"
#include "host/device/driver/machine_file.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/table.hpp"

namespace grossone::test {
namespace {

using testing::HasSubstr;
using Programs = EngineTest;

constexpr const char* kProgram = R"(start:  ld    r1, =G + 1
        call  square
        st    r1, kept
        out   r1
        div   r1, r1, r0
square: mul   r1, r1, r1
        ret
kept:   .records 1
)";

TEST_P(Programs, AnImageRunsAsItsSourceDoes) {
  const ScratchDir scratch;
  const std::string source = scratch.write("square.s", kProgram);
  ASSERT_EQ(run_grossone({"asm", source, "--machine", "small"}).status, 0);
  const std::string listing =
      scratch.write("listing.s", run_grossone({"disasm", scratch.path("square.img")}).out);
  for (const std::string& path : {source, scratch.path("square.img"), listing}) {
    const Process run = run_grossone({"run", path, "--engine", std::string(name_of(GetParam()))});
    EXPECT_EQ(run.out, "G^2 + 2*G + 1\n");
    EXPECT_THAT(run.err, HasSubstr("trap division_by_zero: division by zero, at pc 4"));
    EXPECT_EQ(run.status, 1);
  }
}

TEST_P(Programs, RawOutputIsTheEntriesOfTheQueue) {
  const ScratchDir scratch;
  const std::string source =
      scratch.write("raw.s", "ld r1, =G - 0.5 + O(G^-2)\nout r1\nout r0\niout -7\nhalt\n");
  const Process run = run_grossone(
      {"run", source, "--raw", "--machine", "small", "--engine", std::string(name_of(GetParam()))});
  // A power counts in 210000ths, and the horizon of an exact record is -2^39.
  EXPECT_EQ(run.out,
            "term 210000 3f800000\nterm 0 bf000000\nend -420000\nend -549755813888\ninteger -7\n");
  EXPECT_EQ(run_grossone({"run", source, "--raw", "--format", "json"}).status, 2);
}

TEST_P(Programs, TheImageOfASolveRunsByItself) {
  const ScratchDir scratch;
  const std::string image = scratch.path("parabola.img");
  ASSERT_EQ(run_grossone({"solve", "-e", "dy/dx = 2*x", "-e", "y(0) = 3", "--to", "1", "--every",
                          "0.5", "--machine", "small", "--image", image})
                .status,
            0);
  const Process run = run_grossone(
      {"run", image, "--machine", "small", "--engine", std::string(name_of(GetParam()))});
  EXPECT_EQ(run.out, "0\n3\n0.5\n3.25\n1\n4\n") << run.err;
}

void expect_in_order(const Process& run, std::initializer_list<std::string_view> parts) {
  EXPECT_EQ(run.status, 0) << run.err;
  std::size_t at = 0;
  for (const std::string_view expected : parts) {
    at = run.out.find(expected, at);
    ASSERT_NE(at, std::string::npos) << expected << " in\n" << run.out;
    at += expected.size();
  }
}

TEST_P(Programs, TheDebuggerStepsBreaksAndPrints) {
  const ScratchDir scratch;
  const Process run = run_grossone(
      {"debug", scratch.write("square.s", kProgram), "--engine", std::string(name_of(GetParam()))},
      "step\nbreak square.s:7\ncontinue\nwhere\nprint r1\ncontinue\nprint "
      "kept\nrestart\ndelete\nnext 2\n");
  expect_in_order(run,
                  {"gave G + 1", "breakpoint\n=>     6  ret", "in     1  call 5",
                   "square.s:2: call  square", "r1 = G^2 + 2*G + 1", "output: G^2 + 2*G + 1",
                   "trap division_by_zero", "kept = G^2 + 2*G + 1", "=>     0", "=>     2  st"});
}

Process debug(std::vector<std::string> words, Engine engine, const std::string& commands) {
  words.insert(words.begin(), {"debug", "--engine", std::string(name_of(engine))});
  return run_grossone(words, commands);
}

TEST_P(Programs, TheDebuggerSetsAndWatches) {
  const ScratchDir scratch;
  const std::string source = scratch.write("square.s", kProgram);
  expect_in_order(
      debug({source}, GetParam(),
            "step\nset r1 = 2*G - 3\nse x5=-7\nset word[1] 9\nwatch r1 kept\nc\nc\np x5 word[1]\n"
            "restart\ndelete r1\ncontinue\n"),
      {"r1 changed from 2*G - 3 to 4*G^2 - 12*G + 9\nby     5  mul",
       "kept changed from 0 to 4*G^2 - 12*G + 9\nby     2  st", "x5 = -7\nword[1] = 9",
       "square.s:1: start:  ld    r1, =G + 1\nkept changed from 0 to G^2 + 2*G + 1"});
  for (const char* bad : {"set", "set r1", "set r0 = 1", "set x0 = 1", "set x1 = 0.5",
                          "set r1 = 1 +", "set r64 = 1", "watch square"}) {
    EXPECT_EQ(debug({source}, GetParam(), bad).status, 2) << bad;
  }
}

TEST_P(Programs, TheDebuggerStaysAtAHalt) {
  const ScratchDir scratch;
  const Process run = debug({scratch.write("halt.s", "iout x0\nhalt\n")}, GetParam(),
                            "continue\ncontinue\nstep\nrestart\ncontinue\n");
  expect_in_order(run, {"output: 0\nhalted", "has halted", "has halted", "output: 0\nhalted"});
  EXPECT_THAT(run.out, testing::Not(HasSubstr("trap")));
}

TEST_P(Programs, TheDebuggerOpensAModel) {
  const ScratchDir scratch;
  const std::string model = scratch.write("grow.ode", "par k=1\nx1' = 0\nY' = k*Y\ninit y=1\n");
  // Each Euler step triples y. The variables are in registers on one machine and in memory on the
  // other.
  for (const char* machine : {"default", "small"}) {
    expect_in_order(debug({model, "--method", "euler", "--step", "1", "--to", "2", "--set", "k=2",
                           "--machine", machine},
                          GetParam(),
                          "break grow.ode:3\ncontinue\ndelete\nwatch t\ncontinue\nprint y\nset y = "
                          "10\nset x1 = 0.5\ndelete\ncontinue\n"),
                    {"breakpoint", "grow.ode:3: Y' = k*Y", "t changed from 0 to 1", "y = 3\n",
                     "row: t = 2, x1 = 0.5, Y = 30\nhalted"});
  }
}

ON_EVERY_ENGINE(Programs);

TEST(Commands, TheRtlWritesAWaveform) {
  const ScratchDir scratch;
  const std::string wave = scratch.path("run.fst");
  EXPECT_EQ(run_grossone({"calc", "G", "--wave", wave}).status, 2);
  EXPECT_EQ(
      run_grossone({"calc", "G", "--wave", wave, "--engine", "rtl", "--machine", "small"}).out,
      "G\n");
  EXPECT_THAT(read_bytes(wave), HasSubstr("fstWriter"));
}

// Files in tests/data/stored are never made again: every later release must open them.
TEST(Commands, AnImageOfVersion1StillRuns) {
  EXPECT_THAT(run_grossone({"run", source_dir() / "tests/data/stored/image-1.img"}).out,
              testing::MatchesRegex("89.089.*G.59.2 . 21.45.*G.52.1 . 33.642.G.3 . 8.1.*G.-4.1.*"));
}

TEST(Commands, MachineFilesRoundTripAndImpossibleOnesAreRefused) {
  const ScratchDir scratch;
  const std::string text = run_grossone({"machine", "quad"}).out;
  EXPECT_EQ(load_machine(scratch.write("quad.json", text)), named_machine("quad"));
  for (const auto& [json, reason] : std::initializer_list<std::pair<const char*, const char*>>{
           {R"({"length": 65})", "from 3 to 64"},
           {R"({"lanes": 3})", "power of two"},
           {R"({"length": 4, "lanes": 8})", "no more rows"},
           {R"({"lane": 2})", "unknown key"},
           {R"({"version": 2})", "version"},
           {R"({"length": 8, "length": 9})", "length"},
           {"{", "bad.json"}}) {
    const Process run = run_grossone({"machine", scratch.write("bad.json", json)});
    EXPECT_EQ(run.status, 2) << json;
    EXPECT_THAT(run.err, HasSubstr(reason));
  }
  const std::string other = scratch.write("other.json", R"({"length": 11, "registers": 19})");
  EXPECT_THAT(run_grossone({"calc", "1", "--machine", other, "--engine", "rtl"}).err,
              HasSubstr("scripts/build-rtl"));
}

TEST(Commands, HelpVersionManualAndCompletion) {
  EXPECT_THAT(run_grossone({"--version"}).out, testing::StartsWith("grossone 0."));
  EXPECT_THAT(run_grossone({"solve", "--help"}).out, HasSubstr("--every"));
  EXPECT_EQ(run_grossone({"solve", "--evry", "1"}).status, 2);
  EXPECT_THAT(run_grossone({"manual"}).out, HasSubstr(".SS explore"));
  for (const auto& [words, offered] : std::initializer_list<std::pair<const char*, const char*>>{
           {"grossone ta", "taylor\n"},
           {"grossone solve --sch", "--scheme\n"},
           {"grossone calc 1 --engine r", "rtl\n"},
           {"grossone solve mod", "\n"}}) {
    const std::string script =
        run_grossone({"completion"}).out + "COMP_WORDS=(" + words +
        "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _grossone; echo ${COMPREPLY[@]}";
    EXPECT_EQ(run_process({"bash"}, script).out, offered);
  }
}

}  // namespace
}  // namespace grossone::test
