// What can happen as the solution leaves a point.
#pragma once

#include "ode/adaptive/noise.hpp"
#include "ode/landings.hpp"

namespace ode {

[[noreturn]] inline void end_run() {
  if (kAdaptive && kHasNoise) report_noise();
  while (true) halt();
}

/// With a new series: whether an event or the sensitivities jump here, which puts it out of date.
inline bool jumps_on_departure(Step& step) {
  if (kAdaptive && step.source != kNoSeries && (review_margins() || meet_contacts(step)))
    return true;
  const bool has_fired = kEvents > 0 && step.source != kNoSeries && fire_departure_events(step);
  if (step.source != kNoSeries && has_stopped()) end_run();
  return has_fired || (kDirections > 0 && carry_sensitivities_across(step));
}

}  // namespace ode
