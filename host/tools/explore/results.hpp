// A sweep's measurements with their errors and costs, and the choice among them.
#pragma once

#include "host/tools/explore/choice.hpp"
#include "host/tools/explore/measure.hpp"

namespace grossone::explore {

struct Result {
  Point point;
  Measurement measured;
  /// The best that is known of its machine, which is what the goal's limits apply to.
  Cost cost;
  /// From the same source as those that it is compared with.
  Cost compared;
  /// See relative_error.
  std::optional<double> error;

  [[nodiscard]] bool ok() const { return measured.failure.empty(); }
  [[nodiscard]] double count(std::size_t counter) const {
    return static_cast<double>(measured.counters.at(counter));
  }
  [[nodiscard]] double cycles() const { return count(kCycleCounter); }
  [[nodiscard]] double seconds() const { return Contender{"", cycles(), cost}.seconds(); }
  [[nodiscard]] Contender contender() const { return {"", cycles(), compared}; }
};

/// Measurements by Run::id.
using Measurements = std::map<std::string, Measurement>;

/// What a workload should run on, as `choose` finds it among those that keep the whole goal.
struct Winner {
  /// Null if none does.
  const Result* best = nullptr;
  /// Those that may be as fast, the fastest first.
  std::vector<const Result*> tied;
};

/// It keeps references to both arguments.
struct Results {
  Results(const Sweep& from, const Measurements& stored);
  Results(const Results&) = delete;
  Results& operator=(const Results&) = delete;

  /// Empty if the run failed, or has no reference.
  [[nodiscard]] std::optional<double> error_of(std::size_t workload, const Measurement& run) const;
  /// The goal's keys, such as "max_gates", whose limits it does not keep.
  [[nodiscard]] std::vector<std::string> broken_limits(const Result& result) const;
  /// Whether it ran, and keeps the goal's error.
  [[nodiscard]] bool is_accurate(const Result& result) const;
  /// For each machine that has one, the workload's fastest result that keeps the error.
  [[nodiscard]] std::vector<const Result*> best_by_machine(std::size_t workload) const;
  /// "MACHINE, by RECIPE"; for a program, only the machine.
  [[nodiscard]] std::string label(const Result& result) const;
  /// Why a workload has no answer, or how near it came.
  [[nodiscard]] std::string shortfall(std::size_t workload) const;
  /// The reasons why points failed, a line for each.
  [[nodiscard]] std::vector<std::string> failures() const;
  /// Whether every point of the sweep is measured.
  [[nodiscard]] bool whole() const { return all.size() == sweep.points().size(); }

  const Sweep& sweep;
  const Measurements& measurements;
  /// For each workload; null if it has none.
  std::vector<const Measurement*> references;
  /// Those that are measured, in the sweep's order.
  std::vector<Result> all;
  /// For each workload.
  std::vector<Winner> answers;
  std::vector<std::string> warnings;
};

/// results.csv: a row for each point.
std::string results_csv(const Results& results);

}  // namespace grossone::explore
