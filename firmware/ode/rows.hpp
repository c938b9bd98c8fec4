// Rows of output: the time, the states and the aux columns.
#pragma once

#include "ode/adaptive/underflow.hpp"
#include "ode/columns.hpp"
#include "ode/grid.hpp"

namespace ode {

// Each method defines these two. They put the states of a row into `argument`.

/// For a time inside the step.
inline void interpolate(const Step& step, Record time);
/// For ode_time, which it also makes model_time.
inline void show_point(Step& step);

extern "C" {
inline Record ode_every;
inline Record ode_first_row;
inline long ode_row = 0;  // the next row's place on its grid, or in the list
inline Record ode_list[kRowList];
inline long ode_listed = 0;  // how many times the list holds; -1 asks the host for the next ones
}

inline Grid row_grid;
inline Record row_time;

inline Record next_listed_time() {
  if (ode_row < ode_listed) return ode_list[ode_row];
  ode_row = 0;
  ode_listed = -1;
  halt();
  return ode_listed > 0 ? ode_list[0] : direction * G;
}

inline void find_next_row() {
  ++ode_row;
  row_time = kRowList > 0 ? next_listed_time() : grid_point(row_grid, ode_row);
}

inline void start_rows() {
  orient_run();
  if (kRowList > 0) {
    find_next_row();
  } else if (kRowGrid) {
    row_time = ode_from;
    row_grid = make_grid(ode_every);
  }
}

inline void write_states() {
  out(model_time);
  for (int i = 0; i < kColumns; ++i) out(argument[i]);
}

/// For model_time and `argument`.
inline void write_row() {
  if (!kHasFirstRow || model_time == ode_to || mag(model_time) >= ode_first_row) {
    if (kAdaptive && ghosts > 0) hide_ghosts(two_to(kRevived));
    if (kAux > 0) {
      ode_in_row = true;
      find_columns();
      ode_in_row = false;
    }
    write_states();
    for (const Record& value : model_columns) out(value);
  }
  if (kRowGrid) find_next_row();
}

inline void write_rows_inside(const Step& step) {
  while (kRowGrid && beyond(step.end, row_time) > 0) {
    model_time = row_time;
    interpolate(step, row_time);
    write_row();
  }
}

/// Writes the rows at ode_time, and says whether the run is at its end. A grid always has one row
/// there, and a list any number.
inline bool arrive(Step& step) {
  do {
    if (kRowGrid && row_time != ode_time) return kRowList > 0 && ode_time == ode_to;
    show_point(step);
    write_row();
  } while (kRowList > 0);
  return ode_time == ode_to;
}

inline void limit_steps() {
  if (kMaxSteps > 0 && ode_steps >= kMaxSteps) {
    fail("the run has taken all the steps that --max-steps allows");
  }
}

}  // namespace ode
