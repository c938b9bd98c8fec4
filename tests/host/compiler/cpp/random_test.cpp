// g++ is the oracle: random programs print the same under it and under the machine's compiler.
//
// GROSSONE_TEST_SEEDS="FIRST COUNT" runs COUNT programs on each machine. One that fails is left in
// the build folder.
#include <fmt/core.h>

#include <sstream>

#include "host/base/text/source.hpp"
#include "tests/host/compiler/cpp/generator.hpp"
#include "tests/host/compiler/cpp/oracle.hpp"

namespace grossone::test {
namespace {

/// In one run of g++.
constexpr std::uint64_t kBatch = 20;

std::vector<std::string> random_programs(std::uint64_t first, std::uint64_t count) {
  std::vector<std::string> programs;
  for (std::uint64_t i = 0; i < count; ++i) programs.push_back(random_program(first + i));
  return programs;
}

/// Larger memories change no result, and hold every program.
Machine roomy_machine(const std::string& name) {
  Machine machine = named_machine(name);
  machine.program_words = 1 << 16;
  machine.data_records = 8192;
  machine.data_words = 8192;
  return machine;
}

class RandomPrograms : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Machines, RandomPrograms, testing::Values("default", "small", "quad"),
                         [](const auto& test) { return test.param; });

TEST_P(RandomPrograms, PrintWhatTheyDoUnderGcc) {
  std::uint64_t first = 0;
  std::uint64_t count = kBatch;
  if (const char* seeds = std::getenv("GROSSONE_TEST_SEEDS"))
    std::istringstream(seeds) >> first >> count;
  ASSERT_GT(count, 0);
  const Machine machine = roomy_machine(GetParam());
  first += std::uint64_t{1'000'000} * width(machine.format);
  for (const std::uint64_t end = first + count; first < end; first += kBatch) {
    const std::vector<std::string> programs = random_programs(first, std::min(kBatch, end - first));
    const std::vector<std::string> expected = host_outputs(programs, machine.name);
    for (std::size_t i = 0; i < programs.size(); ++i) {
      for (const CompileOptions::Goal goal : kGoals) {
        const std::string text = output_of(programs[i], machine, goal);
        if (text == expected.at(i)) continue;
        const std::string path = binary_dir() / fmt::format("random-{}.cpp", first + i);
        write_file(path, programs[i]);
        ADD_FAILURE()
            << path << " on " << machine.name << ", goal " << static_cast<int>(goal)
            << ", goes wrong at: "
            << std::string(std::ranges::mismatch(text, expected[i]).in1, text.end()).substr(0, 200);
        break;
      }
    }
  }
}

// Such constants are rewritten as `scale`, `shift` or nothing, or change places with the other
// factor.
TEST_P(RandomPrograms, KeepTheirBitsUnderRewrites) {
  std::string text = R"text(
Record operands[] = {0, big_o(1 / G), 1 / (3 + 1 / G), exact(1 / (3 + 1 / G)), exactly("G - 1/3 + O(G^-2)"),
  exactly("3*2^MIN_EXPONENT + 2^MIN_EXPONENT/7*G^-1"), exactly("1 + 2^MAX_EXPONENT*G^-1"),
  shift(1 + 1 / G, 2617884), shift(1 + 1 / G, -2617883), trunc(Record(1), -2617884)};
int main() {
)text";
  for (const char* constant :
       {"0", "1", "-1", "2", "0.25", "3", "G", "(1 / G)", "(G * G * 4)", "(G / 3)",
        "exactly(\"2^MAX_EXPONENT\")", "exactly(\"2^(MAX_EXPONENT - 2)\")",
        "exactly(\"2^(MIN_EXPONENT + 1)\")", "exactly(\"2^MIN_EXPONENT/4\")",
        "exactly(\"2 + O(G^-3)\")"}) {
    for (const char* form :
         {"x * {}", "{} * x", "x / {}", "x + {}", "{} + x", "x - {}", "{} - x"}) {
      text += "for (const Record& x : operands) try { set_inexact(false); out(" +
              fmt::format(fmt::runtime(form), constant) +
              "); iout(inexact()); } catch (Trap trap) { iout(long(trap)); }\n";
    }
  }
  text = with_prelude(text + "}");
  const std::string expected = host_outputs({text}, GetParam()).at(0);
  EXPECT_GT(std::ranges::count(expected, '\n'), 1500);
  EXPECT_TRUE(output_of(text, roomy_machine(GetParam())) == expected);
}

using RandomProgramsOnEngines = EngineTest;
ON_EVERY_ENGINE(RandomProgramsOnEngines);

TEST_P(RandomProgramsOnEngines, PrintTheSame) {
  static const std::vector<std::string> programs = random_programs(1, 4);
  static const std::vector<std::string> expected = host_outputs(programs);
  for (std::size_t i = 0; i < programs.size(); ++i) {
    EXPECT_GT(std::ranges::count(expected.at(i), '\n'), 6);
    EXPECT_EQ(device_output(compile({"random.cpp", programs[i]}, {}), {}, GetParam()).text,
              expected.at(i));
  }
}

}  // namespace
}  // namespace grossone::test
