// A constant such as abs(p) or heav(p - 1) has no derivative where the parameter is exactly at its
// switch.
#pragma once

#include "ode/contract.hpp"

namespace ode {

extern "C" {
/// Sets each of model_at_kink, to 0 unless the constant is there.
void model_kinks();
inline Record model_at_kink[kKinks];
}

/// One in a branch that is never taken may have no value.
inline void find_kinks() {
  try {
    model_kinks();
  } catch (...) {
    return;
  }
}

inline void report_kinks() {
  find_kinks();
  for (int kink = kKinks - 1; kink >= 0; --kink) {
    if (model_at_kink[kink] == 0) continue;
    return note(
        "a parameter lies exactly on a switch in this line; the sensitivities hold on one side at "
        "most",
        culprit_of(kLevels + kink));
  }
}

}  // namespace ode
