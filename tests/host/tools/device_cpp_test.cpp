// Device C++ in each tool, as a user runs it. The values follow from the programs by hand.
#include "emu/knobs.hpp"
#include "host/base/text/source.hpp"
#include "host/compiler/cpp/load.hpp"
#include "host/device/asm/disassembler.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr const char* kCppSubject = R"(#include <grossone/kernel.hpp>
using namespace grossone::kernel;
constexpr int kSize = 3;
enum class Mode { slow, quick };
struct State { Record t; Record y[kSize]; int steps; bool done; Mode mode; };
const Record half = 0.5;
int calls = 0;

Record heron(Record y) {
  Record r = 1;
  for (int k = 0; k < 2; ++k) {
    r = (r + y / r) * half;
  }
  ++calls;
  return r;
}
void advance(State& s, const Record a[], int n) {
  for (int i = 0; i < n; ++i) s.y[i] += a[i] * (i * n);
  if (++s.steps > 5) fail("too \"many\" steps");
}
Record root(const Record& x) { return sqrt(x); }

int main() {
  State s{.t = G, .y = {1, 2, 3}, .mode = Mode::quick};
  Record a[kSize] = {1 / G, 2, 3};
  Power p = lead(a[0]) / 3;
  int r = 7;
  {
    Record r = heron(7);
    out(r);
  }
  advance(s, a, kSize);
  iout(r);
  out(root(-s.y[2]));
}
)";

class CppTools : public EngineTest {
 protected:
  [[nodiscard]] Process tool(const std::string& name, std::vector<std::string> more = {},
                             const std::string& input = "") const {
    more.insert(more.begin(), {name, path_, "--engine", std::string(name_of(GetParam()))});
    return run_grossone(std::move(more), input);
  }

  /// The debugger prints these, in this order.
  void debug(const std::string& commands, std::initializer_list<std::string_view> parts) const {
    const Process run = tool("debug", {}, commands);
    EXPECT_EQ(run.status, 0) << run.err;
    std::size_t at = 0;
    for (const std::string_view part : parts) {
      at = run.out.find(part, at);
      ASSERT_NE(at, std::string::npos) << part << " in\n" << run.out;
      at += part.size();
    }
  }

  ScratchDir scratch_;
  std::string path_ = scratch_.write("p.cpp", kCppSubject);
};

TEST_P(CppTools, ATrapInARoutinePointsAtTheUsersLine) {
  const std::string source = path_;
  ASSERT_EQ(run_grossone({"asm", source}).status, 0);
  for (const std::string& path : {source, scratch_.path("p.img")}) {
    path_ = path;
    const Process run = tool("run");
    EXPECT_EQ(run.status, 1);
    EXPECT_EQ(run.out, "2.875\n7\n");
    EXPECT_THAT(run.err, HasSubstr("(in sqrt), " + source + ":21\n"));
    EXPECT_THAT(run.err, HasSubstr(":21: Record root("));
    EXPECT_THAT(run.err, Not(HasSubstr("firmware")));
  }
  path_ = source;
  debug("continue\nwhere\nprint x s.t\n",
        {"(in sqrt)", "=> root ", "p.cpp:21", "in main ", "p.cpp:34", "x = -21\n", "s.t = G\n"});
}

TEST_P(CppTools, TheDebuggerStepsByLines) {
  debug("next 4\nstep\nnext\nnext\nprint\nbreak 14\ncontinue\nnext 2\nnext 2\n",
        {":24: ", ":29: ", "=> heron ", ":10: ", ":11: ", ":12: ", "y = 7\nr = 1\nk = 0\n",
         "breakpoint", ":14: ", "=> main ", ":30: ", "output: 2.875", ":33: "});
}

TEST_P(CppTools, ANameMeansTheInnermostVariable) {
  debug(
      "break heron p.cpp:30 33\ncontinue\nprint y calls half kSize p\ncontinue\nprint r\n"
      "continue\nprint r\n",
      {"y = 7\ncalls = 0\nhalf = 0.5\nkSize = 3\np = -1/3\n", "r = 2.875\n", "r = 7\n"});
}

TEST_P(CppTools, TheDebuggerFollowsReferences) {
  debug("break 18\ncontinue\ncontinue\ncontinue\ncontinue\nprint i s s.y[i] a a[2]\n",
        {"i = 2\n", "s = {.t = G, .y = {1, 8, 3}, .steps = 0, .done = false, .mode = quick}\n",
         "s.y[i] = 3\n", "a = {G^-1, ...}\n", "a[2] = 3\n"});
}

TEST_P(CppTools, TheDebuggerKnowsIncludedFilesOverloadsAndEveryKindOfVariable) {
  scratch_.write("big.hpp", R"(struct Big { Record v[10]; int n; };
inline Record total(Big b) {
  Record sum = 0;
  for (const Record& x : b.v)
    sum += x;
  return sum;
}
)");
  path_ = scratch_.write("kinds.cpp", R"(#include <grossone/kernel.hpp>
using namespace grossone::kernel;
#include "big.hpp"
Record f(Record x) { return x * x; }
Record f(Record x, Record y) { return x * y; }
Big make(int at) {
  static int made = 4;
  Big big{};
  big.v[at] = ++made;
  return big;
}
int main() {
  constexpr int one = 1;
  const int two = one + one;
  Big big = make(one);
  auto& [v, n] = big;
  n = two;
  out(f(f(total(big)), G));
}
)");
  debug(
      "break make big.hpp:5 f\ncontinue\nprint\nnext 2\nprint made\ncontinue\ncontinue\n"
      "print x sum b.n v[1] one two\ndelete big.hpp:5\ncontinue\nprint\ncontinue\nprint\n",
      {"at = 1\n", "made = 5\n", "x = 5\nsum = 0\nb.n = 2\nv[1] = 5\none = 1\ntwo = 2\n",
       "x = 5\nbreakpoint", "x = 25\ny = G\n"});
}

TEST_P(CppTools, ChangesTakeEffectAndAreWatched) {
  debug(
      "next 4\nset r = 9\nset a[2] = -2\nset s.mode = slow\nset p = 2/7\nwatch s.steps\n"
      "continue\ncontinue\n",
      {"s.mode = slow", "p = 2/7", "s.steps changed from 0 to 1", "by advance", "output: 9\n",
       "output: 3\n", "halted"});
}

TEST_P(CppTools, TheDebuggerRefusesWhatIsNotThere) {
  const Process run = tool("debug", {},
                           "next 4\nprint k\nprint a[3]\nprint s.z\nprint r[0]\nprint a[\n"
                           "print a[p]\nset s = 1\nset kSize = 4\nbreak 99\nprint r1\nprint r\n");
  EXPECT_EQ(run.status, 2);
  EXPECT_EQ(std::ranges::count(run.err, '\n'), 10) << run.err;
  EXPECT_THAT(run.out, testing::EndsWith("r = 7\n"));
}

TEST_P(CppTools, WithoutCodeForDebuggingTheUsualCodeIsDebugged) {
  path_ = scratch_.write("series.cpp", R"(#include <grossone/kernel.hpp>
using namespace grossone::kernel;
void twice(int s) { sadd(s, s, s); }
int main() { sput(Record(3), 1); twice(1); out(sdigit(1)); }
)");
  const Process run = tool("debug", {}, "continue\n");
  EXPECT_THAT(run.out, HasSubstr("output: 6\nhalted"));
  EXPECT_THAT(run.err, HasSubstr("variables cannot be shown"));
}

TEST_P(CppTools, ProfilesAndTimelinesNameInlinedFunctions) {
  const std::string profile = scratch_.path("profile.json");
  const std::string timeline = scratch_.path("timeline.json");
  EXPECT_EQ(tool("run", {"--profile", profile, "--timeline", timeline}).status, 1);
  for (const std::string& text : {read_text(profile), read_text(timeline)}) {
    for (const char* name : {"\"heron\"", "\"advance\"", "\"main\"", "\"sqrt\"", "p.cpp:12\""})
      EXPECT_THAT(text, HasSubstr(name));
  }
}

ON_EVERY_ENGINE(CppTools);

TEST(CppListing, AssemblesToTheSameProgram) {
  for (const auto name : kMachineNames) {
    const Machine machine = named_machine(name);
    const Program program = build_program({"p", kCppSubject}, machine);
    const std::string listing = disassemble(program);
    EXPECT_THAT(listing, HasSubstr("; r = (r + y / r) * half;\n"));
    const Program again = build_program({"listing", listing}, machine);
    EXPECT_EQ(again.code, program.code);
    EXPECT_EQ(again.records, program.records);
    EXPECT_EQ(again.words, program.words);
    EXPECT_EQ(again.entry, program.entry);
    std::vector<std::string> messages = program.messages;
    for (std::string& message : messages) std::ranges::replace(message, '"', '\'');
    EXPECT_EQ(again.messages, messages);
  }
}

TEST(CppSweep, MeasuresErrorsSizesMemoriesAndSeesIncludedFiles) {
  const ScratchDir scratch;
  scratch.write("third.cpp", R"(#include <grossone/kernel.hpp>
#include "parts.hpp"
using namespace grossone::kernel;
int main() { out(Record(1) / kParts); }
)");
  const std::string sweep = scratch.write(
      "sweep.json", R"({"machines": ["small", "default"], "workloads": "third.cpp"})");
  const auto explore = [&](const std::string& parts) {
    scratch.write("parts.hpp", "constexpr int kParts = " + parts + ";\n");
    const Process run = run_grossone({"explore", sweep, "--out", scratch.path("out"),
                                      "--size-memories", "--max-error", "1e-10"});
    EXPECT_EQ(run.status, 0) << run.err;
    return run.out;
  };
  // binary32 holds a quarter, but a third only to 3e-8.
  EXPECT_THAT(explore("4"), HasSubstr("third: small"));
  EXPECT_THAT(explore("3"), HasSubstr("third: default"));
  EXPECT_THAT(read_text(scratch.path("out/machines/default.json")),
              HasSubstr("\"program_words\": 16,"));
}

TEST(CppReplay, RunsInLockstep) {
  if (engines().back() != Engine::rtl) GTEST_SKIP() << "GROSSONE_TEST_ENGINES leaves out rtl";
  const ScratchDir scratch;
  const Process run = run_grossone({"verify", "--replay", scratch.write("p.cpp", kCppSubject),
                                    "--machine", "small", "--no-shrink"});
  EXPECT_EQ(run.status, 0) << run.out << run.err;
}

}  // namespace
}  // namespace grossone::test
