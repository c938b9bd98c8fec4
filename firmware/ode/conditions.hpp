// The margins of the levels, and where the events' conditions stood when they were last looked at.
#pragma once

#include "ode/vectors.hpp"

namespace ode {

extern "C" const Record model_directions[kEvents];  // 1 rising, -1 falling, 0 either

/// A level counts as its value plus its margin, which keeps it on one side of zero where rounding
/// would choose the side. Most are 0. See margins.hpp.
inline Record margins[kLevels];
inline Record last_conditions[kEvents];

/// After model_conditions.
inline Record condition_value(long event) {
  const Record value = exact(model_values[event]);
  return has_terms(margins[kSwitches + event]) ? value + margins[kSwitches + event] : value;
}

/// Takes the conditions at the point as they are, with no event, but for that of this level.
inline void restate_conditions(long but = -1) {
  load_point();
  model_conditions();
  for (int event = 0; event < kEvents; ++event) {
    if (kSwitches + event != but) last_conditions[event] = condition_value(event);
  }
}

/// Lets f choose a switch's side again, unless its margin does.
inline void free_side(long level) { model_sides[level] = cmp(margins[level], 0); }

}  // namespace ode
