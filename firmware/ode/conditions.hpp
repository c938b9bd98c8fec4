// Where the events' conditions stood when they were last looked at.
#pragma once

#include "ode/vectors.hpp"

namespace ode {

extern "C" const Record model_directions[kEvents];  // 1 rising, -1 falling, 0 either

inline Record last_conditions[kEvents];

/// Takes the conditions at the point as they are, with no event.
inline void restate_conditions() {
  load_point();
  model_conditions();
  for (int event = 0; event < kEvents; ++event) last_conditions[event] = model_values[event];
}

}  // namespace ode
