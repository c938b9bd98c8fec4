// The start of every ODE program.
#pragma once

#include "ode/sensitivity/kinks.hpp"
#include "ode/series/resume.hpp"

namespace ode {

/// Sets the model up, and puts the solution at its initial point.
inline void start_model() {
  model_settings();
  ode_time = ode_from;
  model_setup();
  if (kResumes) start_resuming();
  if (kKinks > 0) report_kinks();
  model_initial();
}

}  // namespace ode
