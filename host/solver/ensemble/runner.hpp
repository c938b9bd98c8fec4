// Runs an ensemble's members on several threads, and hands on their output in the grid's order.
#pragma once

#include "host/base/jobs/pool.hpp"
#include "host/solver/ensemble/grid.hpp"
#include "host/solver/outcome.hpp"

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

/// All are called on the caller's thread, and may throw.
struct Listener {
  /// The member's values, and then a digit for each of the job's columns.
  std::function<void(std::span<const Bits>)> on_row;
  /// After a member's rows, which the outcome no longer holds.
  std::function<void(std::uint64_t member, Outcome&)> on_member;
  /// Called many times a second, with the members that have run, in parts too. False ends the run.
  std::function<bool(double done)> keep_going;
};

/// Each member gets `data` and its own values. False if the run was ended early. Memory stays
/// bounded however many rows there are.
bool run(const Job& job, const Machine& machine, const Grid& grid, const JobData& data,
         const RunSettings& settings, const Listener& listener);
/// The same, but each member runs the program that suits its values.
bool run(const Plan& plan, const RunSettings& settings, const Listener& listener);

}  // namespace grossone::ensemble
