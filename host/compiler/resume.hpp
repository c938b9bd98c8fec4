// Compiles f for series memory, where each node has a home and gains one term in each pass.
#pragma once

#include "host/compiler/linkage.hpp"
#include "host/compiler/rewriter.hpp"

namespace grossone::compiler {

struct ResumableCode {
  /// How many series it takes, and which of them hold its results. 0 is the series of zeros.
  int series = 0;
  std::vector<int> slopes;
  std::vector<int> switches;
  std::vector<int> watches;
  /// Defines them. The nodes' lines are those of the source with this number.
  std::function<void(Linkage&, std::uint32_t file)> define_routines;
};

/// The routines that firmware/ode/series/memory.hpp describes. Switches and watches must have
/// been found.
ResumableCode compile_resumable(const Graph& graph, std::span<const NodeId> slopes,
                                const Machine& machine, int order);

}  // namespace grossone::compiler
