// Taylor steps of a given length, which a switch or an event can end early.
#pragma once

#include "ode/departure.hpp"
#include "ode/nodes.hpp"
#include "ode/series/expand.hpp"
#include "ode/switches.hpp"

namespace ode {

inline void start_given_steps(Step& step) {
  start_nodes();
  set_scale(step, expo(ode_fixed_step));
  step.free = 1;
}

inline void plan_given_step(Step& step) {
  do {
    expand_or_fail(step);
  } while (jumps_on_departure(step));
  step.origin = ode_time;
  pass_node();
  end_step_at(step, ode_node_time);
  if (kLevels > 0) cut_at_levels(step);
}

}  // namespace ode
