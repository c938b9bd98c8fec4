// Solving a problem again: more accurately for a check, or with more rows for a plot. These runs
// have a fast device of their own, so they leave no mark on the first run's counters or trace.
#pragma once

#include "host/device/driver/fit.hpp"
#include "host/solver/accuracy.hpp"
#include "host/solver/problem.hpp"

namespace grossone {

/// Follows a second run, whose digits are in the given format. False ends it.
using Follower = std::function<bool(Format, const Progress&)>;

/// Throws InputError if a second run could say nothing of the first.
void require_checkable(const Problem& problem);

/// Compares the last row of a run on `machine` with that of the Taylor method on the next wider
/// digit. Throws RunError if that run fails.
Accuracy check_accuracy(const Problem& problem, const Machine& machine,
                        std::span<const Bits> last_row, const Follower& follower = {});

/// Whether dense_rows has more to give than the `rows` of a run that took `steps`.
bool has_denser_rows(std::uint64_t rows, std::uint64_t steps, std::size_t columns);

/// The same solution as a run that took `steps`, at the end of every step and at many times
/// between, in order. Rows never move a step, so these lie on the very same polynomials. Throws
/// RunError if a run fails, as an aux column may at the new times.
void dense_rows(const Problem& problem, const Target& target, std::uint64_t steps,
                const std::function<void(std::span<const Bits>)>& on_row,
                const Follower& follower = {});

}  // namespace grossone
