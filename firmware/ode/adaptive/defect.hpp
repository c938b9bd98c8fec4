// How far a polynomial p is from solving the equation.
//
// At a point u of the step, the defect is u p'(u) - u s f(t + u s, p(u)). A sound step has about
// `order` times its error there.
#pragma once

#include "ode/step.hpp"

namespace ode {

[[noreturn]] inline void reject_step() { fail("the step does not satisfy the equation"); }

/// From `fall`, which is -u p'(u), and `distance`, which is u s.
[[gnu::always_inline]] inline Record defect_of(Record fall, Record distance, Record rate) {
  return mag(mac(fall, distance, rate));
}

/// From the sizes of the variable at the start of the step, and of its fall.
[[gnu::always_inline]] inline Record allowed_defect(long i, Record size, Record rise) {
  return scale(floor_of(i) + rise + size, kAllowed);
}

}  // namespace ode
