// Each kernel is written twice, and the compiled one may take a quarter more cycles.
#include "host/compiler/cpp/load.hpp"
#include "tests/host/compiler/cpp/oracle.hpp"

namespace grossone::test {
namespace {

class Kernels : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(All, Kernels,
                         testing::Values("heron", "lorenz", "flame", "determinant", "taylor",
                                         "integers"),
                         [](const auto& test) { return test.param; });

TEST_P(Kernels, AreNearlyAsFastAsCarefulAssembly) {
  const std::filesystem::path folder = source_dir() / "tests/host/compiler/cpp/kernels";
  std::filesystem::path source = folder / (GetParam() + ".cpp");
  if (!exists(source)) source = source_dir() / "firmware/examples" / source.filename();
  const auto run = [](const std::string& path) {
    return device_output(load_program(path, {}, false), {}, Engine::cycle);
  };
  const Printed compiled = run(source);
  const Printed written = run(folder / (GetParam() + ".s"));
  EXPECT_TRUE(compiled.text.ends_with('\n')) << compiled.text;
  EXPECT_EQ(compiled.text, written.text);
  EXPECT_LE(4 * compiled.cycles, 5 * written.cycles)
      << compiled.cycles << " against " << written.cycles;
}

}  // namespace
}  // namespace grossone::test
