// A grid of times that no step passes: the ends of given steps, or the times at which noise is
// drawn. firmware/math/random.s reads the place on it.
#pragma once

#include "ode/grid.hpp"

namespace ode {

constexpr bool kNoiseGrid = false;  // the host replaces this: f or a condition has noise
constexpr bool kHasNodes = kNoiseGrid || !kAdaptive;

extern "C" {
inline Record ode_fixed_step;
inline long ode_node = 0;  // the place on the grid that the steps are heading for
inline Record ode_node_time;
}

inline Grid nodes;

inline void start_nodes() {
  ode_node_time = ode_from;
  nodes = make_grid(ode_fixed_step);
}

/// Heads for the next node, and returns true, if the solution stands at one.
inline bool pass_node() {
  if (beyond(ode_time, ode_node_time) < 0) return false;
  ode_node_time = grid_point(nodes, ++ode_node);
  return true;
}

/// The time at which a step must end at the latest.
[[gnu::always_inline]] inline Record next_stop() { return kHasNodes ? ode_node_time : ode_to; }

}  // namespace ode
