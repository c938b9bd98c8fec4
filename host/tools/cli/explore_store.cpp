#include "host/tools/cli/explore_store.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "host/base/jobs/pool.hpp"
#include "host/base/text/file_guard.hpp"
#include "host/base/text/source.hpp"
#include "host/device/driver/machine_file.hpp"
#include "host/tools/cli/session.hpp"
#include "host/tools/explore/sizing.hpp"
#include "host/tools/output/progress_line.hpp"

namespace grossone::cli {
namespace {

using namespace explore;
namespace fs = std::filesystem;

void make_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw InputError(fmt::format("cannot make {}: {}", folder.string(), error.message()));
}

/// Empty if there is no such file.
std::string stored_text(const std::string& path) {
  return fs::exists(path) ? FileGuard::read_own(path) : "";
}

/// False if it was interrupted.
bool run_with_progress(JobPool pool, std::string_view things) {
  ProgressLine progress(stderr);
  std::uint64_t done = 0;
  pool.wanted = [](std::uint64_t) { return true; };
  pool.collect = [&done, collect = pool.collect](const auto&... outcome) {
    ++done;
    collect(outcome...);
  };
  pool.keep_going = [&] {
    if (progress.due()) {
      progress.show(static_cast<double>(done) / static_cast<double>(pool.jobs),
                    fmt::format("{} of {} {}", done, pool.jobs, things));
    }
    return !interrupted();
  };
  return pool.run();
}

/// Safe in a path and in a shell, whatever the machine is called.
std::string file_stem(std::string name) {
  std::erase(name, '=');
  std::ranges::replace_if(
      name, [](unsigned char c) { return std::isalnum(c) == 0 && c != '_'; }, '-');
  std::ranges::transform(name, name.begin(), [](unsigned char c) { return std::tolower(c); });
  name.erase(0, name.find_first_not_of('-'));
  return name.empty() ? "machine" : name.substr(0, 200);
}

}  // namespace

SweepStore::SweepStore(fs::path out, int workers) : out_(std::move(out)), workers_(workers) {
  make_folder(out_ / "points");
}

std::vector<Run> SweepStore::missing(std::vector<Run> runs) {
  std::set<std::string> seen;
  std::erase_if(runs, [&](const Run& run) {
    const std::string id = run.id();
    if (measurements_.contains(id) || !seen.insert(id).second) return true;
    std::optional<Measurement> read = parse_measurement(stored_text(path(id + ".json")));
    if (read) measurements_[id] = std::move(*read);
    return read.has_value();
  });
  return runs;
}

bool SweepStore::measure(const std::vector<Run>& runs) {
  std::vector<std::string> ids;
  std::ranges::transform(runs, std::back_inserter(ids), &Run::id);
  const auto work = [&](std::uint64_t job) {
    const Measurement measured = runs[job].measure();
    if (runs[job].id() != ids[job]) throw RunError("a file changed during the sweep");
    return measurement_text(measured);
  };
  const auto collect = [&](std::uint64_t job, bool completed, const std::string& text) {
    const std::string& id = ids[job];
    // A crash is shown but not kept, so the next run tries again.
    if (completed) write_file(path(id + ".json"), text);
    measurements_[id] = parse_measurement(text).value_or(Measurement{text});
  };
  return run_with_progress(
      {.jobs = runs.size(), .workers = workers_, .work = work, .collect = collect}, "runs");
}

void SweepStore::size_memories(Sweep& sweep) const {
  const auto adopt = [](Machine& machine, const std::string& text) {
    const std::string name = machine.name;
    machine = parse_machine(text, "");
    machine.name = name;
  };
  std::vector<std::pair<Machine*, std::string>> unsized;
  for (Machine& machine : sweep.machines) {
    const std::string file = path(sizing_id(sweep, machine) + ".machine");
    try {
      adopt(machine, stored_text(file));
    } catch (const InputError&) {
      unsized.emplace_back(&machine, file);
    }
  }
  fmt::print(stderr, "{} machines to size\n", unsized.size());
  const auto work = [&](std::uint64_t job) {
    return machine_text(with_sized_memories(sweep, *unsized[job].first));
  };
  const auto collect = [&](std::uint64_t job, bool completed, const std::string& text) {
    const auto& [machine, file] = unsized[job];
    if (!completed) throw RunError(fmt::format("cannot size '{}': {}", machine->name, text));
    write_file(file, text);
    adopt(*machine, text);
  };
  if (!run_with_progress(
          {.jobs = unsized.size(), .workers = workers_, .work = work, .collect = collect},
          "machines")) {
    throw RunError(kSweepInterrupted);
  }
}

std::vector<std::string> SweepStore::write_machines(const std::vector<Machine>& machines) const {
  make_folder(out_ / "machines");
  std::vector<std::string> paths;
  std::set<std::string> taken;
  for (Machine machine : machines) {
    const std::string stem = file_stem(machine.name);
    std::string name = stem;
    for (int number = 2; !taken.insert(name).second; ++number)
      name = fmt::format("{}.{}", stem, number);
    paths.push_back(out_ / "machines" / (name + ".json"));
    machine.name += " sized";  // so that no message takes it for a named machine
    write_file(paths.back(), machine_text(machine));
  }
  return paths;
}

}  // namespace grossone::cli
