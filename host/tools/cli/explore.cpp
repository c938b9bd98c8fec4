#include <fmt/format.h>

#include <filesystem>

#include "host/base/jobs/pool.hpp"
#include "host/base/text/file_guard.hpp"
#include "host/base/text/rational.hpp"
#include "host/base/text/source.hpp"
#include "host/tools/cli/explore_store.hpp"
#include "host/tools/cli/solve_shared.hpp"
#include "host/tools/explore/explanation.hpp"
#include "host/tools/explore/report.hpp"

namespace grossone::cli {
namespace {

using namespace explore;
namespace fs = std::filesystem;

std::string limit_option(std::string_view name) {
  std::string option = fmt::format("--max-{}", name);
  std::ranges::replace(option, '_', '-');
  return option;
}

/// The runs of a shard's points, after the references that they need.
std::vector<Run> runs_of(const Sweep& sweep, const Shard& shard) {
  std::vector<Run> references;
  std::vector<Run> runs;
  std::uint64_t number = 0;
  for (const Point& point : sweep.points()) {
    if (!shard.holds(number++)) continue;
    runs.push_back(run_of(sweep, point));
    const Workload& workload = sweep.workloads[point.workload];
    if (std::ranges::count(references, &workload, &Run::workload) == 0) {
      references.push_back(reference_of(sweep, workload));
    }
  }
  runs.insert(runs.begin(), references.begin(), references.end());
  return runs;
}

void print_failures(const Results& results) {
  constexpr std::size_t kMostShown = 10;
  const std::vector<std::string> lines = results.failures();
  for (std::size_t i = 0; i < std::min(lines.size(), kMostShown); ++i) {
    fmt::print(stderr, "failed: {}\n", lines[i]);
  }
  if (lines.size() > kMostShown) {
    fmt::print(stderr, "failed: results.csv has {} more reasons\n", lines.size() - kMostShown);
  }
}

/// Points that other shards have yet to measure may meet the goal, so only a whole sweep is judged.
void require_answers(const Results& results) {
  std::vector<std::string> unanswered;
  for (std::size_t i = 0; i < results.sweep.workloads.size(); ++i) {
    if (results.answers[i].best == nullptr) unanswered.push_back(results.sweep.workloads[i].name);
  }
  if (results.whole() && !unanswered.empty()) {
    throw RunError(fmt::format("no point meets the goal for {}", fmt::join(unanswered, ", ")));
  }
}

void print_answers(const Results& results, const std::vector<std::string>& machine_files) {
  fmt::print("Fastest, with {}:\n", goal_text(results.sweep.goal));
  for (std::size_t i = 0; i < results.answers.size(); ++i) {
    const Explanation explanation = explain(results, i);
    fmt::print("  {}\n", explanation.answer);
    for (const std::string& reason : explanation.reasons) fmt::print("    {}\n", reason);
    const Result* best = results.answers[i].best;
    if (best == nullptr || machine_files.empty()) continue;
    const Machine& machine = results.sweep.machines[best->point.machine];
    fmt::print(
        "    Sized: {} has {} registers, {} program words, {} data records and {} data words.\n",
        machine_files[best->point.machine], machine.registers, machine.program_words,
        machine.data_records, machine.data_words);
  }
}

Sweep chosen_sweep(const Arguments& arguments) {
  Sweep sweep = load_sweep(arguments.text("SWEEP").value_or(""), arguments.has("--allow-outside"));
  for (const std::string_view name : kLimitNames) {
    const std::optional<std::string> text = arguments.text(limit_option(name));
    if (!text) continue;
    const mpq_class limit = parse_decimal(*text).value_or(0);
    if (limit <= 0)
      throw InputError(
          fmt::format("{} takes a positive number, not '{}'", limit_option(name), *text));
    sweep.goal[std::string(name)] = std::strtod(text->c_str(), nullptr);
  }
  sweep.size_memories = sweep.size_memories || arguments.has("--size-memories");
  return sweep;
}

int explore_command(const Arguments& arguments) {
  Sweep sweep = chosen_sweep(arguments);
  const Shard shard = parse_shard(arguments.text("--shard").value_or("1/1"));
  const fs::path out = arguments.text("--out").value_or("");
  SweepStore store(
      out, static_cast<int>(arguments.integer("--jobs", 1, 4096).value_or(available_cores())));
  make_device(Engine::cycle, sweep.machines.front());  // a missing engine is no point's failure
  std::vector<std::string> machine_files;
  if (sweep.size_memories) {
    store.size_memories(sweep);
    machine_files = store.write_machines(sweep.machines);
  }

  const std::vector<Run> runs = store.missing(runs_of(sweep, shard));
  // Only now have the files that programs include been read.
  for (const char* name : {"results.csv", "report.html"}) FileGuard::claim(out / name, name);
  fmt::print(stderr, "{} runs to make; {} are already there\n", runs.size(),
             store.measurements().size());
  bool complete = store.measure(runs);

  store.missing(runs_of(sweep, {}));  // other shards may have filled the folder too
  const Results results(sweep, store.measurements());
  write_file(out / "results.csv", results_csv(results));
  if (complete && results.whole() && !arguments.has("--no-neighbours")) {
    const std::vector<Run> neighbours = store.missing(neighbour_runs(results));
    if (!neighbours.empty()) {
      fmt::print(stderr, "{} more runs, to try each knob on the answers\n", neighbours.size());
    }
    complete = store.measure(neighbours);
  }
  write_file(out / "report.html", report_html(results));
  print_warnings(results.warnings);
  print_failures(results);
  const auto failed = std::ranges::count(results.all, false, &Result::ok);
  fmt::print(stderr, "{} points, {} failed: see {} and results.csv\n", results.all.size(), failed,
             (out / "report.html").string());
  print_answers(results, machine_files);
  if (!complete) throw RunError(kSweepInterrupted);
  if (failed > 0 && failed == std::ssize(results.all)) {
    throw RunError("every point failed");
  }
  require_answers(results);
  return 0;
}

std::vector<Option> explore_options() {
  std::vector<Option> options{
      {.names = "SWEEP",
       .value = "FILE.json",
       .help = "Machines, workloads and methods",
       .required = true},
      {.names = "--out",
       .value = "DIR",
       .help = "For results.csv and report.html. A sweep resumes from it",
       .required = true},
      {"--size-memories", "",
       "Give each machine the smallest memories that hold the workloads, and write it to "
       "DIR/machines"},
      {"--no-neighbours", "", "Leave out the runs that find which knob would help most"},
      outside_option().front(),
      {"--shard", "I/N", "Measure part I of N, counted from 1"},
      {"-j,--jobs", "N", "Processes; default: all cores"}};
  for (const std::string_view name : kLimitNames) {
    options.push_back({limit_option(name), "X",
                       fmt::format("The goal's limit on {}{}", name,
                                   name == "area"    ? ": the logic and the memories, in gates"
                                   : name == "gates" ? " of logic"
                                                     : "")});
  }
  return options;
}

const Registration kExplore({
    .name = "explore",
    .summary = "Find the fastest machine for given workloads, accuracy and area",
    .options = explore_options(),
    .run = explore_command,
    .examples = "Example:\n"
                R"(  printf '%s\n' "y' = t - y" "@ total=1" > model.ode)"
                "\n"
                R"(  echo '{"machines": {"lanes": [1, 4]}, "workloads": "model.ode"}' > sweep.json)"
                "\n"
                "  grossone explore sweep.json --out sweep --max-error 1e-10 --max-gates 1e6",
});

}  // namespace
}  // namespace grossone::cli
