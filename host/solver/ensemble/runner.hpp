// Runs an ensemble's members on several threads, and hands on their output in the grid's order.
#pragma once

#include "host/base/jobs/pool.hpp"
#include "host/solver/ensemble/grid.hpp"

namespace grossone::ensemble {

struct RunSettings {
  Engine engine = Engine::fast;
  /// 0 takes all cores.
  int threads = 0;
  Shard shard;
  /// For each member.
  std::uint64_t max_instructions = UINT64_MAX;
  std::uint64_t max_cycles = UINT64_MAX;
};

struct Outcome {
  std::uint64_t member = 0;
  JobResult result;
  std::vector<std::string> warnings;
  Counters counters{};
};

/// All are called on the caller's thread, and may throw.
struct Listener {
  /// A digit for each of Plan::columns.
  std::function<void(std::span<const Bits>)> on_row;
  /// After a member's rows.
  std::function<void(const Outcome&)> on_member;
  /// Called many times a second, with the members that have run, in parts too. False ends the run.
  std::function<bool(double done)> keep_going;
};

/// False if it was ended early. Memory stays bounded however many rows there are.
bool run(const Plan& plan, const RunSettings& settings, const Listener& listener);

}  // namespace grossone::ensemble
