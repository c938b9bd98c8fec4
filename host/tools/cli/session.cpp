#include "host/tools/cli/session.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <csignal>

#include "host/base/text/file_guard.hpp"
#include "host/base/text/json.hpp"
#include "host/base/text/source.hpp"
#include "host/device/driver/machine_file.hpp"
#include "host/device/driver/trace.hpp"

namespace grossone::cli {
namespace {

volatile std::sig_atomic_t interrupt_flag = 0;

extern "C" void note_interrupt(int /*signal*/) { interrupt_flag = 1; }

std::string wave_file(const Arguments& arguments) {
  const std::optional<std::string> path = arguments.text("--wave");
  return path ? FileGuard::waveform(*path) : "";
}

}  // namespace

std::vector<Option> machine_option() {
  return {{"--machine", "NAME|FILE.json", "small, default, quad, fpga, or a machine file"}};
}

std::vector<Option> outside_option() {
  return {{"--allow-outside", "", "Let the file name other files outside its own folder"}};
}

std::vector<Option> program_argument() {
  return {{.names = "PROGRAM",
           .value = "FILE",
           .help = "C++ (FILE.cpp), assembly or an image; - is standard input",
           .required = true}};
}

std::vector<Option> format_option() {
  return {{.names = "--format",
           .value = "FORMAT",
           .help = "Default: table on a terminal, csv in a pipe",
           .choices = {"table", "csv", "json"}}};
}

std::vector<Option> engine_option() {
  return {{.names = "--engine",
           .value = "ENGINE",
           .help = "fast (default): no timing; cycle: SystemC; rtl: Verilator",
           .choices = {"fast", "cycle", "rtl"}}};
}

Engine chosen_engine(const Arguments& arguments) {
  return parse_engine(arguments.text("--engine").value_or("fast"));
}

std::vector<Option> device_options() {
  return grouped("Device", machine_option() + engine_option() +
                               std::vector<Option>{
                                   {"--max-instructions", "N", "Stop after this many instructions"},
                                   {"--max-cycles", "N",
                                    "Stop after this many cycles (cycle and rtl only)"}}) +
         grouped("Looking inside the run",
                 std::vector<Option>{
                     output_option("--stats", "FILE", "Write the counters as JSON"),
                     output_option("--trace", "FILE", "Write a line for each retired instruction"),
                     output_option("--wave", "FILE.fst", "Write a waveform (rtl only)")} +
                     profiling_options());
}

Machine chosen_machine(const Arguments& arguments) {
  return load_machine(arguments.text("--machine").value_or("default"));
}

Machine chosen_machine(const Arguments& arguments, const Program& program) {
  if (!arguments.has("--machine")) {
    for (const char* name : {"small", "quad"}) {
      Machine machine = named_machine(name);
      if (machine.format == program.format && machine.length == program.length) return machine;
    }
  }
  return chosen_machine(arguments);
}

OutputFormat chosen_format(const Arguments& arguments) {
  const std::string name =
      arguments.text("--format").value_or(isatty(STDOUT_FILENO) != 0 ? "table" : "csv");
  if (name == "table") return OutputFormat::table;
  return name == "csv" ? OutputFormat::csv : OutputFormat::json;
}

RunOptions chosen_limits(const Arguments& arguments) {
  RunOptions options;
  if (const auto limit = arguments.integer("--max-instructions", 0)) {
    options.max_instructions = static_cast<std::uint64_t>(*limit);
  }
  if (const auto limit = arguments.integer("--max-cycles", 0)) {
    options.max_cycles = static_cast<std::uint64_t>(*limit);
  }
  return options;
}

void write_stats(const Arguments& arguments, const Machine& machine, const Counters& counters,
                 const JobResult& work, std::chrono::steady_clock::time_point began) {
  const std::optional<std::string> path = arguments.text("--stats");
  if (!path) return;
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - began;
  const Engine engine = chosen_engine(arguments);
  Json stats{{"engine", name_of(engine)}, {"machine", machine.name}};
  for (std::size_t i = 0; i < counters.size(); ++i) {
    const bool kept = i == kInstructionCounter || engine != Engine::fast;
    stats[std::string(kCounters.at(i).name)] = kept ? Json(counters.at(i)) : Json();
  }
  stats["f_evaluations"] = work.f_evaluations;
  stats["steps"] = work.steps;
  stats["jacobians"] = work.jacobians;
  stats["factorisations"] = work.factorisations;
  stats["method_changes"] = work.method_changes;
  stats["seconds"] = elapsed.count();
  write_file(*path, json_text(stats));
}

bool interrupted() {
  [[maybe_unused]] static const bool installed = [] {
    std::signal(SIGINT, note_interrupt);
    std::signal(SIGTERM, note_interrupt);
    return true;
  }();
  return interrupt_flag != 0;
}

void clear_interrupt() { interrupt_flag = 0; }

Session::Session(const Arguments& arguments, Machine machine)
    : arguments_(arguments),
      machine_(std::move(machine)),
      engine_(chosen_engine(arguments)),
      device_(make_device(engine_, machine_, {.wave_file = wave_file(arguments)})),
      driver_(*device_),
      profiling_(arguments, machine_, device_->timed()) {
  if (const std::optional<std::string> path = arguments.text("--trace")) {
    trace_ = &FileGuard::stream(*path);
    *trace_ << kTraceHeader << '\n';
  }
  if (profiling_.wanted()) {
    driver_.on_load([this](const Program& program) { profiling_.begin(program); });
  }
  if (trace_ != nullptr || profiling_.wanted()) watch({});
}

void Session::watch(RetirementSink watcher) {
  device_->on_retire([this, watcher = std::move(watcher)](const Retirement& retired) {
    if (trace_ != nullptr) *trace_ << trace_line(machine_.format, retired) << '\n';
    profiling_.add(retired);
    if (watcher) watcher(retired);
  });
}

RunOptions Session::run_options() const {
  RunOptions options = chosen_limits(arguments_);
  options.keep_going = [this] { return !interrupted() && (trace_ == nullptr || trace_->good()); };
  return options;
}

void Session::finish(const JobResult& work) {
  if (arguments_.has("--stats"))
    write_stats(arguments_, machine_, driver_.counters(), work, began_);
  profiling_.finish();
}

}  // namespace grossone::cli
