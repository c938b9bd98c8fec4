// The machine's side of each comparison.
#include <fmt/core.h>

#include <bit>

#include "emu/isa.hpp"
#include "host/api/grossone.hpp"
#include "host/base/text/source.hpp"
#include "tests/bench/problems.hpp"
#include "tests/host/solver/solving.hpp"

namespace grossone::bench {
namespace {

/// Enough for the code that runs once in each to be translated.
constexpr int kWarmingRuns = 70;
constexpr const char* kLorenz = "data/problems/lorenz.ode";

std::string path_of(const std::string& file) { return test::source_dir() / "tests" / file; }

/// Times the load and the run. Compiling and translating are left out, as they are for the peers.
void solve(benchmark::State& state, const std::string& file, Engine engine = Engine::fast,
           const char* machine_name = "default", const char* to = "") {
  const Machine machine = named_machine(machine_name);
  const std::string tol = machine.name == "quad" ? "1e-32" : fmt::format("{}", tolerance());
  const Solver solver(Ode::from_file(path_of(file)), {.to = to, .every = "1e9", .tol = tol},
                      machine);
  const std::unique_ptr<Device> device = make_device(engine, machine);
  std::vector<double> last;
  Work work;
  const auto run = [&] {
    work = solver.run(
        [&](const Row& row) {
          last.clear();
          for (std::size_t i = 1; i < row.size(); ++i) last.push_back(row[i]);
        },
        *device);
  };
  if (engine == Engine::fast && machine.name != "quad") {
    for (int i = 0; i < kWarmingRuns; ++i) run();
  }
  for ([[maybe_unused]] auto round : state) run();
  if (*to == '\0' && machine.name != "quad") note_error(state, file, last);
  state.counters["instructions"] = static_cast<double>(work.instructions);
  state.counters["steps"] = static_cast<double>(work.steps);
  if (device->timed()) state.counters["cycles"] = static_cast<double>(work.cycles);
}

void compile(benchmark::State& state) {
  const Ode ode = Ode::from_file(path_of(kLorenz));
  for ([[maybe_unused]] auto round : state) benchmark::DoNotOptimize(Solver(ode));
}

/// Times one round of a loop, which includes the loop's own instructions.
void repeat(benchmark::State& state, const Program& program) {
  constexpr int kRounds = 1000;
  const std::unique_ptr<Device> device = make_device(Engine::fast, {});
  Driver driver(*device);
  driver.load(program);
  for (const auto& [slot, digit] : {std::pair{10, &first_digit}, std::pair{11, &second_digit}}) {
    Record series{.horizon = -32 * kPowerUnit};
    for (int j = 0; j < 32; ++j)
      series.terms.push_back({std::bit_cast<std::uint64_t>(digit(j)), -j * kPowerUnit});
    driver.set_record(slot, series);
  }
  const auto run = [&] {
    driver.set_integer(16, kRounds);
    driver.write(Register::pc, program.entry);
    if (driver.run().reason != Stop::Reason::halted) state.SkipWithError("the loop trapped");
  };
  for (int i = 0; i < kWarmingRuns; ++i) run();
  while (state.KeepRunningBatch(kRounds)) run();
}

void operation(benchmark::State& state, const std::string& body, const std::string& library = "") {
  repeat(state, assemble({"loop.s",
                          fmt::format("{}\nstart: {}\nisub x16, x16, 1\nibne x16, x0, start\nhalt",
                                      library, body)},
                         {}));
}

/// One step's series, as forode gives it.
void coefficients(benchmark::State& state) {
  const OdeFile file = read_ode(read_text(path_of(kLorenz)), kLorenz);
  const Job job = prepare_taylor(file.model, {.order = 20}, {});
  const std::unique_ptr<Device> device = make_device(Engine::fast, {});
  Driver driver(*device);
  Program program = job.program;
  const auto here = static_cast<std::int64_t>(program.code.size());
  // The count is in memory, since compiled code may use any register.
  const auto count = static_cast<std::uint32_t>(program.words.size());
  for (const Instruction& instruction : std::initializer_list<Instruction>{
           {.opcode = Opcode::call, .immediate = program.address_of("ode_expand")},
           {Opcode::ild, 1, 0, 0, count},
           {Opcode::isub, 1, 1, 0, 1},
           {Opcode::ist, 1, 0, 0, count},
           {Opcode::ibne, 1, 0, 0, here},
           {Opcode::halt}}) {
    program.code.push_back(encode(instruction));
  }
  driver.load(program);
  driver.run();
  const auto run = [&] {
    driver.set_word(count, 100);
    driver.write(Register::pc, static_cast<std::uint32_t>(here));
    if (driver.run().reason != Stop::Reason::halted) state.SkipWithError("the loop trapped");
  };
  for (int i = 0; i < kWarmingRuns; ++i) run();
  while (state.KeepRunningBatch(100)) run();
}

void peak_memory(benchmark::State& state, const char* to) {
  for ([[maybe_unused]] auto round : state) {
    const test::Process run =
        test::run_process({"/usr/bin/time", "-f%M", test::binary_dir() / "grossone", "solve",
                           path_of(kLorenz), "--to", to, "--every", "0.01"});
    state.counters["peak_kib"] = std::stod(run.err);
  }
}

BENCHMARK_CAPTURE(solve, , kLorenz)->Name("lorenz/fast");
BENCHMARK_CAPTURE(solve, , "data/problems/detest-d5.ode")->Name("kepler/fast");
BENCHMARK_CAPTURE(solve, , "data/problems/pleiades.ode")->Name("pleiades/fast");
BENCHMARK_CAPTURE(solve, , "bench/hodgkin-huxley.ode")->Name("axon/fast");
BENCHMARK_CAPTURE(solve, , kLorenz, Engine::fast, "quad")->Name("lorenz/quad");
BENCHMARK(compile)->Name("lorenz/compile");
BENCHMARK_CAPTURE(solve, , kLorenz, Engine::fast, "default", "2")->Name("engines/fast");
BENCHMARK_CAPTURE(solve, , kLorenz, Engine::cycle, "default", "2")->Name("engines/cycle");
BENCHMARK_CAPTURE(solve, , kLorenz, Engine::rtl, "default", "2")->Name("engines/rtl");
BENCHMARK_CAPTURE(operation, , "mul r1, r10, r11")->Name("multiply/fast");
BENCHMARK_CAPTURE(operation, , "div r1, r10, r11")->Name("divide/fast");
BENCHMARK_CAPTURE(operation, , "mov r1, r10\nimov x1, -1\ncall exp", ".include \"math/exp.s\"")
    ->Name("exp/fast");
BENCHMARK(coefficients)->Name("coefficients/fast");
BENCHMARK_CAPTURE(peak_memory, , "100")->Name("memory/short");
BENCHMARK_CAPTURE(peak_memory, , "1000")->Name("memory/long");

}  // namespace
}  // namespace grossone::bench
