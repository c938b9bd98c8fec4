// The program of `solve --method taylor`, `auto` and `implicit`: expand the solution, take a finite
// step along the polynomial, and repeat.

#include "ode/adaptive/plan.hpp"
#include "ode/errors/judge.hpp"
#include "ode/given_steps.hpp"
#include "ode/pieces.hpp"
#include "ode/start.hpp"

namespace ode {

inline void interpolate(const Step& step, Record time) {
  const Record u = (time - ode_time) / step.scale;
  load_values(kAdaptive && step.is_fine ? step.length : u);
  if (kMayWiden) show_wider(step, time);
}

inline void show_point(Step& step) {
  if (kDirections > 0) settle_sensitivities(step);
  load_point();
}

inline void move_to_end(Step& step) {
  if (kResumes && probed_step == ode_steps) {
    take_probed_point();
  } else {
    const Record u = step.length;
    for (int i = 0; i < kEquations; ++i) point[i] = eval(series[i], u);
  }
  step.origin = ode_time;
  ode_time = step.end;
  ++ode_steps;
}

inline void take_step(Step& step) {
  limit_steps();
  if (kAdaptive && kLevels > 0) find_blurs();
  kAdaptive ? plan_adaptive_step(step) : plan_given_step(step);
  if (kEvents > 0) end_step_at_near_row(step);
  if (kJudged) judge_step(step);
  if (kDelayed > 0) keep_step(step);
  if (kWritesPieces) write_piece(step);
  write_rows_inside(step);
  move_to_end(step);
  if (kEvents > 0) bring_events_forward(step);
  if (kMayWiden) follow_wider(step);
  if (kAdaptive) track_sizes(step);
  if (kDirections > 0) find_causes(step);
  if (kEvents > 0) fire_events_at_end(step);
}

inline void solve() {
  Step& step = present_step;
  start_model();
  start_rows();
  if (kJudged && kResumes) start_carrying();
  kAdaptive ? start_adaptive_steps(step) : start_given_steps(step);
  if (kDelayed > 0) start_past(step);
  if (kEvents > 0) fire_initial_events(step);
  while (!arrive(step)) {
    do {
      take_step(step);
    } while (ode_time == step.origin && !has_stopped());  // fine steps can leave the clock still
  }
  if (kMayWiden) judge_end(step);
  end_run();
}

}  // namespace ode

int main() { ode::solve(); }
