// The loop of the fixed-step methods other than Taylor's.
#pragma once

#include "ode/rows.hpp"
#include "ode/start.hpp"

namespace ode {

/// The method: it moves `point` on by h, to the time step.end, and fills `spans` if kRowGrid.
inline void take_step(Step& step, Record h);

extern "C" {
inline Record ode_fixed_step;
}

/// A variable's values, and its slopes times h, at both ends of the step.
struct Span {
  Record first_value;
  Record first_rise;
  Record last_value;
  Record last_rise;
};
inline Span spans[kEquations];

/// Rows lie on the cubic through a span. For Euler, Heun and RK4 that is the method's own
/// continuous extension.
inline void interpolate(const Step& step, Record time) {
  const Record u = (time - ode_time) / (step.end - ode_time);
  const Record early = u * (1 - u) * (1 - u);
  const Record late = u * (1 - u) * u;
  for (int i = 0; i < kEquations; ++i) {
    const Span& span = spans[i];
    const Record chord = span.last_value - span.first_value;
    const Record line = mac(span.first_value, u, chord);
    argument[i] = mac(mac(line, early, span.first_rise - chord), late, chord - span.last_rise);
  }
}

inline void solve_in_fixed_steps() {
  static Step step;
  start_model();
  start_rows();
  const Grid nodes = make_grid(ode_fixed_step);
  while (!arrive(step)) {
    limit_steps();
    step.end = grid_point(nodes, ode_steps + 1);
    take_step(step, step.end - ode_time);
    write_rows_inside(step);
    ode_time = step.end;
    ++ode_steps;
  }
}

}  // namespace ode
