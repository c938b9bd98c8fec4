// Taylor steps of a given length, which a switch or an event can end early.
#pragma once

#include "ode/departure.hpp"
#include "ode/series/expand.hpp"
#include "ode/switches.hpp"

namespace ode {

extern "C" {
inline Record ode_fixed_step;
inline long ode_node = 0;  // the place on the grid that the steps are heading for
inline Record ode_node_time;
}

inline Grid nodes;

inline void start_given_steps(Step& step) {
  ode_node_time = ode_from;
  nodes = make_grid(ode_fixed_step);
  set_scale(step, expo(ode_fixed_step));
  step.free = 1;
}

inline void plan_given_step(Step& step) {
  do {
    expand_or_fail(step);
  } while (jumps_on_departure(step));
  step.origin = ode_time;
  if (ode_time == ode_node_time) ode_node_time = grid_point(nodes, ++ode_node);
  end_step_at(step, ode_node_time);
  if (kLevels > 0) cut_at_levels(step);
}

}  // namespace ode
