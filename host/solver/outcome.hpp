// A run whose output is kept, for callers that take it as a whole or in batches.
#pragma once

#include "host/solver/solver.hpp"

namespace grossone {

struct Outcome {
  JobResult result;
  /// A digit for each of Job::columns, row after row.
  std::vector<Bits> rows;
  /// For each firing, its event; and its time and states.
  std::vector<std::size_t> events;
  std::vector<Bits> event_rows;
  std::vector<std::vector<Record>> pieces;
  std::vector<std::string> warnings;
  Counters counters{};
};

/// Called after each row and many times a second, with the part of the span that is done. It may
/// take the rows so far.
using RowTaker = std::function<void(std::vector<Bits>& rows, double progress)>;

/// A setting that the device finds unusable is a failure here too.
Outcome run_and_keep(Driver& driver, const Job& job, const JobData& data, const RunOptions& limits,
                     const RowTaker& take = {});

}  // namespace grossone
