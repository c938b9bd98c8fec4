// The series of the switches and of the events' conditions over a step.
#pragma once

#include "ode/conditions.hpp"
#include "ode/step.hpp"

namespace ode {

inline Record conditions[kEvents];

constexpr bool is_switch(long level) {
  return kEvents == 0 || (kSwitches > 0 && level < kSwitches);
}

inline Record bare_level(long level) {
  return is_switch(level) ? model_switches[level] : conditions[level - kSwitches];
}

inline Record level_series(long level) {
  const Record g = bare_level(level);
  return has_terms(margins[level]) ? g + margins[level] : g;
}

/// A switch or a watch in a branch that f does not take reports nothing.
inline void clear_switches() {
  for (Record& level : model_switches) level = 0;
  for (Record& watch : model_watches) watch = 0;
}

/// For an argument that is a series.
inline void expand_conditions() {
  model_conditions();
  for (int event = 0; event < kEvents; ++event) {
    conditions[event] = exact(model_values[event]);
    require_polynomial(conditions[event]);
  }
}

[[noreturn]] inline void blame_chatter(long level) {
  blame(culprit_of(level),
        "the solution chatters on a switch: it crosses ever faster, and no sliding motion along "
        "the switch takes over");
}

}  // namespace ode
