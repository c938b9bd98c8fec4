// The smallest memories that hold a sweep's workloads.
#pragma once

#include "host/tools/explore/sweep.hpp"

namespace grossone::explore {

/// The machine with the fewest registers and the smallest memories on which each of the sweep's
/// runs is unchanged, in its results and in its cycles. If a workload does not fit the machine as
/// it is given, the runs that count are those with the largest memories.
Machine with_sized_memories(const Sweep& sweep, const Machine& machine);

/// A hash of all that decides with_sized_memories.
std::string sizing_id(const Sweep& sweep, const Machine& machine);

}  // namespace grossone::explore
