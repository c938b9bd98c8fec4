// An event whose root lies within rounding after a row belongs to that row, as the dose at 3 * 0.1
// does to the row at 0.3.
#pragma once

#include "ode/conditions.hpp"
#include "ode/rows.hpp"

namespace ode {

/// How near that is. A sum of some thousand intervals is off by less.
inline Record row_rounding(Record time) {
  return scale(mag(time), 3 - kPrecision) + scale(mag(time - ode_from), 9 - kPrecision);
}

/// Ends the step at a row that lies just before its cut, and writes the rows before that one.
inline void end_step_at_near_row(Step& step) {
  if (!kRowGrid || kEventsObserve || !is_cut(step) || step.is_fine) return;
  const Record end = step.end;
  step.end -= direction * row_rounding(end);
  write_rows_inside(step);
  step.end = end;
  end_step_by(step, row_time);
}

/// At a row: gives each condition that is about to cross a margin that takes it across now.
/// The step then counts as cut by it.
inline void bring_events_forward(Step& step) {
  if (kEventsObserve || (ode_time != ode_to && !(kRowGrid && ode_time == row_time))) return;
  const Record ahead = row_rounding(ode_time);
  const Record u = ahead / mag(step.scale);
  if (step.is_fine || step.source == kNoSeries || u > step.free / 16) return;
  Record later[kEvents];
  try {
    load_values(step.length + u);
    model_time = mac(ode_time, direction, ahead);
    model_conditions();
  } catch (...) {
    return;
  }
  for (int event = 0; event < kEvents; ++event) later[event] = condition_value(event);
  load_point();
  model_conditions();
  for (int event = 0; event < kEvents; ++event) {
    const Record value = condition_value(event);
    const int side = cmp(value, 0);
    const int before = cmp(last_conditions[event], 0);
    if (before == cmp(later[event], 0) || before == fix(model_directions[event])) continue;
    if (side == before) margins[kSwitches + event] -= 2 * value;
    if (!is_cut(step)) step.cut = kSwitches + event;
  }
}

}  // namespace ode
