// Choosing among machines whose cycles are exact and whose clocks may be only estimates.
#pragma once

#include <span>

#include "host/tools/explore/cost.hpp"

namespace grossone::explore {

/// Those that are compared must have their costs from one source.
struct Contender {
  std::string name;
  double cycles = 0;
  Cost cost;

  [[nodiscard]] double seconds() const { return cycles * cost.figures[kPathNs] * 1e-9; }
};

/// Whether the lead outlasts the cost model's error. Two equal estimates do not make two equal
/// clocks: the model sees the parts, and much of its error lies in the paths between them.
bool surely_faster(const Contender& one, const Contender& other);

/// Places in the list of contenders.
struct Choice {
  /// The smallest of those that tie with the fastest. Areas can tie too, and then the faster wins,
  /// so that no time is given up for a saving that may not exist. The list's order does not matter.
  std::size_t chosen = 0;
  /// The others that tie in time, the fastest first.
  std::vector<std::size_t> tied;
};

/// There must be a contender.
Choice choose(std::span<const Contender> contenders);

}  // namespace grossone::explore
