#include "host/tools/explore/sizing.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "emu/error.hpp"
#include "emu/knobs.hpp"
#include "host/base/text/hash.hpp"
#include "host/tools/explore/measure.hpp"

namespace grossone::explore {
namespace {

/// The order in which they shrink: the dearest first, since one may stand in for another.
constexpr std::array kSized{&Machine::data_records, &Machine::program_words, &Machine::registers,
                            &Machine::data_words};

const KnobInfo& info_of(int Machine::*field) {
  return *std::ranges::find(kKnobTable, field, &KnobInfo::field);
}

/// Each point, and each model once more as `solve` runs it, since that is how a user will.
std::vector<Run> runs_on(const Sweep& sweep, const Machine& machine) {
  std::vector<Run> runs;
  for (const Workload& workload : sweep.workloads) {
    for (const Recipe& recipe : workload.recipes) {
      const Run run{machine, &workload, recipe, Engine::cycle, sweep.max_cycles};
      runs.push_back(run);
      if (workload.is_model) runs.emplace_back(run).with_rows = true;
    }
  }
  return runs;
}

Run moved(Run run, const Machine& machine) {
  run.machine = machine;
  return run;
}

/// What the device is given. Empty if it cannot be made, as when it does not fit.
std::optional<Program> program_of(const Run& run) try {
  Program program = run.program();
  if (std::ssize(program.code) > run.machine.program_words ||
      std::ssize(program.records) > run.machine.data_records ||
      std::ssize(program.words) > run.machine.data_words) {
    return std::nullopt;  // an image, which no assembler has checked
  }
  return Program{.code = std::move(program.code),
                 .records = std::move(program.records),
                 .words = std::move(program.words),
                 .entry = program.entry};
} catch (const InputError&) {
  return std::nullopt;
}

/// A run that a smaller machine must repeat.
class Requirement {
 public:
  Requirement(Run run, Program program) : run_(std::move(run)), program_(std::move(program)) {
    if (!run_.workload->is_model) run_.engine = Engine::fast;
  }

  /// The solver's programs declare all the memory that they use, so the same program runs the
  /// same. Any other may reach beyond what it declares, and must be run. So must a model's program
  /// that differs, as it does when the past of a delay gets less room. One with other code is a
  /// leaner one, which the solver falls back on.
  bool is_met_by(const Machine& machine) {
    const Run trial = moved(run_, machine);
    const std::optional<Program> program = program_of(trial);
    if (!program || program->code.size() != program_.code.size()) return false;
    const bool same = *program == program_;
    if (same == run_.workload->is_model) return same;
    if (!measured_) measured_ = run_.measure();
    if (!measured_->failure.empty()) return same;
    return trial.measure() == *measured_;
  }

  /// The least machine that meets it, with no knob under `least`'s.
  Machine least_from(const Machine& least) {
    Machine machine = run_.machine;
    for (int Machine::*const field : kSized) {
      std::vector<int> values;
      for (int value = least.*field; value < machine.*field;) {
        values.push_back(value);
        value += info_of(field).values == KnobValues::binary ? value : 1;
      }
      // Only a value that was tried is kept, so the result holds even where more room is worse.
      Machine trial = machine;
      std::ignore = std::ranges::partition_point(values, [&](int value) {
        trial.*field = value;
        const bool met = is_met_by(trial);
        if (met) machine = trial;
        return !met;
      });
    }
    return machine;
  }

 private:
  Run run_;
  Program program_;
  std::optional<Measurement> measured_;
};

/// Those of the runs that have a program on this machine.
std::vector<Requirement> requirements_on(const Machine& machine, const std::vector<Run>& runs) {
  std::vector<Requirement> requirements;
  for (const Run& run : runs) {
    if (std::optional<Program> program = program_of(moved(run, machine))) {
      requirements.emplace_back(moved(run, machine), std::move(*program));
    }
  }
  return requirements;
}

}  // namespace

Machine with_sized_memories(const Sweep& sweep, const Machine& machine) {
  Machine least = machine;
  Machine largest = machine;
  for (int Machine::*const field : kSized) {
    least.*field = info_of(field).lowest;
    largest.*field = info_of(field).highest;
  }
  const std::vector<Run> runs = runs_on(sweep, machine);
  std::vector<Requirement> requirements = requirements_on(machine, runs);
  if (requirements.size() < runs.size()) {
    std::vector<Requirement> with_room = requirements_on(largest, runs);
    if (with_room.size() > requirements.size()) requirements = std::move(with_room);
  }
  if (requirements.empty()) return machine;

  // Round and round, until all are met by one machine.
  for (std::size_t i = 0, met = 0; met < requirements.size(); i = (i + 1) % requirements.size()) {
    if (!requirements[i].is_met_by(least)) {
      least = requirements[i].least_from(least);
      met = 0;
    }
    ++met;
  }
  return least;
}

std::string sizing_id(const Sweep& sweep, const Machine& machine) {
  Fnv1a hash;
  for (const Run& run : runs_on(sweep, machine)) hash.add(run.id());
  return fmt::format("{:016x}", hash.value());
}

}  // namespace grossone::explore
