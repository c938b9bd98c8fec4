// Why a workload's answer is what it is, and what would improve it.
#pragma once

#include "host/tools/explore/results.hpp"

namespace grossone::explore {

/// A kind of work, and the cycles that a run spent on it.
struct Share {
  std::string_view name;
  double cycles = 0;
};
/// Always the same kinds in the same order. They add up to the run's cycles.
std::vector<Share> shares_of(const Result& result);

/// The answer's run on a machine that differs from the answer's in one knob.
struct Neighbour {
  /// As "lanes=2".
  std::string change;
  Result result;
  /// Of the answer's, as shares: -0.1 is a tenth less. Those of time and area are estimates.
  double cycles = 0;
  double time = 0;
  double area = 0;
  /// More than the answer's logic.
  double gates = 0;
  /// Whether it keeps the error, and takes less time.
  bool helps = false;
  /// Whether the change in time is within the cost model's error.
  bool is_tie = false;
};

/// In the answer's cycles. Half the length can take thousands of times as long.
inline constexpr std::uint64_t kSlowestNeighbour = 10;

/// The runs that `explain` needs beside the sweep's own.
std::vector<Run> neighbour_runs(const Results& results);

struct Explanation {
  /// The workload and its answer, or why it has none.
  std::string answer;
  /// Each starts with its topic and a colon.
  std::vector<std::string> reasons;
  /// The fastest first. Empty unless all of them are measured.
  std::vector<Neighbour> neighbours;
};
Explanation explain(const Results& results, std::size_t workload);

/// "error at most 1e-10, gates at most 130000".
std::string goal_text(const Goal& goal);
/// Three digits, with k or M.
std::string rounded(double count);
/// With a decimal where it is small.
std::string percent(double share);

}  // namespace grossone::explore
