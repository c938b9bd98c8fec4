// The options that every device-using subcommand shares, and the device that they choose.
#pragma once

#include <chrono>
#include <ostream>

#include "host/base/text/output_format.hpp"
#include "host/device/driver/driver.hpp"
#include "host/solver/solver.hpp"
#include "host/tools/cli/command.hpp"
#include "host/tools/cli/profiling.hpp"

namespace grossone::cli {

/// The start of an example in the help: it makes a program, so that the example works anywhere.
inline constexpr std::string_view kExampleProgram =
    "Example:\n  printf '%s\\n' '#include <grossone/kernel.hpp>' 'using namespace "
    "grossone::kernel;' \\\n"
    "    'int main() {' 'Record x = G + 1;' 'out(x * x);' '}' > square.cpp\n";

/// PROGRAM
std::vector<Option> program_argument();
/// --allow-outside
std::vector<Option> outside_option();
/// --machine
std::vector<Option> machine_option();
/// --engine
std::vector<Option> engine_option();
Engine chosen_engine(const Arguments& arguments);
/// --format
std::vector<Option> format_option();
/// --machine, --engine, --stats, --trace, --wave, --max-instructions, --max-cycles, profiling
std::vector<Option> device_options();

Machine chosen_machine(const Arguments& arguments);
/// --machine; without it, the named machine that the program was assembled for.
Machine chosen_machine(const Arguments& arguments, const Program& program);
/// `table` on a terminal and `csv` in a pipe, unless --format says otherwise.
OutputFormat chosen_format(const Arguments& arguments);

/// --max-instructions and --max-cycles
RunOptions chosen_limits(const Arguments& arguments);
/// Writes --stats, if it was given, for work that started at `began`.
void write_stats(const Arguments& arguments, const Machine& machine, const Counters& counters,
                 const JobResult& work, std::chrono::steady_clock::time_point began);

/// From the first call on, Ctrl-C and SIGTERM set this flag in place of ending the process.
bool interrupted();
void clear_interrupt();

class Session {
 public:
  explicit Session(const Arguments& arguments) : Session(arguments, chosen_machine(arguments)) {}
  Session(const Arguments& arguments, Machine machine);

  [[nodiscard]] const Machine& machine() const { return machine_; }
  Device& device() { return *device_; }
  Driver& driver() { return driver_; }
  Profiling& profiling() { return profiling_; }
  /// Sees each retirement, as the trace and the profile do.
  void watch(RetirementSink watcher);
  /// The budgets from the command line, and a `keep_going` that ends the run on Ctrl-C.
  [[nodiscard]] RunOptions run_options() const;

  /// Writes --stats, with the device's counters since the last load, --profile and --timeline.
  /// Call it after a failed run too.
  void finish(const JobResult& work = {});

 private:
  const Arguments& arguments_;
  Machine machine_;
  Engine engine_;
  std::ostream* trace_ = nullptr;
  std::unique_ptr<Device> device_;
  Driver driver_;
  Profiling profiling_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
};

}  // namespace grossone::cli
