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

class RandomPrograms : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Machines, RandomPrograms, testing::Values("default", "small", "quad"),
                         [](const auto& test) { return test.param; });

TEST_P(RandomPrograms, PrintWhatTheyDoUnderGcc) {
  std::uint64_t first = 0;
  std::uint64_t count = kBatch;
  if (const char* seeds = std::getenv("GROSSONE_TEST_SEEDS"))
    std::istringstream(seeds) >> first >> count;
  ASSERT_GT(count, 0);
  // Larger memories change no result, and hold every program.
  Machine machine = named_machine(GetParam());
  machine.program_words = 1 << 16;
  machine.data_records = 8192;
  machine.data_words = 8192;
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
