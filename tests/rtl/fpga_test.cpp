// The machine `fpga` has little memory, and must still solve the models of docs/fpga.md.
#include <nlohmann/json.hpp>

#include "host/base/text/source.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

struct Model {
  const char* file;
  const char* engine;
  double first_variable;
  double allowed;
};

struct Solved {
  double first_variable;
  double cycles;
};

Solved solve(const std::string& file, const std::string& machine, const std::string& engine) {
  const ScratchDir folder;
  const Process run = run_grossone({"solve", source_dir() / file, "--tol", "1e-15", "--machine",
                                    machine, "--engine", engine, "--stats", folder.path("stats")});
  EXPECT_EQ(run.status, 0) << run.err;
  const std::size_t last_row = run.out.rfind('\n', run.out.size() - 2);
  return {std::stod(run.out.substr(run.out.find(',', last_row) + 1)),
          nlohmann::json::parse(read_text(folder.path("stats"))).at("cycles")};
}

TEST(Fpga, SolvesItsModelsAsFastAsWithMoreMemory) {
  const ScratchDir folder;
  const std::string roomy = folder.write(
      "roomy.json",
      R"({"version": 1, "base": "fpga", "data_records": 8192, "program_words": 32768})");
  // Lorenz's end is in tests/data/problems/expected.tsv, and the orbit closes. The axon's is from
  // 250,000 and 500,000 steps of RK4 in 80-bit arithmetic, which agree to 3e-14.
  for (const Model& model :
       {Model{"tests/data/problems/lorenz.ode", "cycle", -9.131313027368753, 1e-6},
        Model{"host/examples/kepler.ode", "rtl", 0.4, 1e-13},
        Model{"tests/bench/hodgkin-huxley.ode", "cycle", -73.81570520251792, 1e-11}}) {
    SCOPED_TRACE(model.file);
    const auto [end, cycles] = solve(model.file, "fpga", model.engine);
    EXPECT_NEAR(end, model.first_variable, model.allowed);
    // Short of memory, the solver would fall back on a leaner and far slower program.
    EXPECT_LT(cycles, 1.1 * solve(model.file, roomy, "cycle").cycles);
  }
}

}  // namespace
}  // namespace grossone::test
