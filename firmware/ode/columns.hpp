// The aux columns of a row, at (model_time, argument). One that has no value there shows its limit
// along the solution, which is its finite part an infinitesimal time away.
#pragma once

#include "ode/slope.hpp"

namespace ode {

constexpr bool kColumnsMayFail = false;  // each then has a routine of its own
constexpr bool kColumnsMix = false;      // some read a switch that the solution can slide on
constexpr long kFirstColumnCulprit = 8;
/// The orders of the solution's series that a limit may need.
constexpr int kLimitOrders = 8;

extern "C" {
/// These fill in `model_columns`: all, one, and those that read a relay, whose sides they obey.
void model_aux();
void model_column(long column);
void model_relay_columns();
inline Record model_columns[kAux];
}

inline Record step_switches[kSwitches];
inline bool has_lacked_value = false;

/// The host shows it as an empty cell.
inline Record no_value() { return big_o(Record(1)); }

// f leaves its switches behind, and the step still needs its own.
inline void keep_switches() {
  for (long k = 0; k < kSwitches; ++k) step_switches[k] = model_switches[k];
}
inline void restore_switches() {
  for (long k = 0; k < kSwitches; ++k) model_switches[k] = step_switches[k];
}

/// Adds an order to the states, by one pass of Picard's iteration over the time `way`.
inline void refine_states(Record way) {
  find_slope();
  for (long i = 0; i < kEquations; ++i) {
    const Record change = unweight(-way * slope_at(i));
    if (lead(change) >= Power(0)) fail("the solution has no series here");
    set_argument(i, digit(argument_at(i), 0) + change);
  }
}

/// From the future if `side` is 1, and from the past if it is -1.
inline Record one_sided_limit(long column, Record side) {
  const Record time = model_time;
  const Record way = side / G;
  model_time = time + way;
  for (long i = 0; i < kEquations; ++i) set_argument(i, trunc(argument_at(i), Power(-1)));
  Record limit = no_value();
  for (int order = 0; order <= kLimitOrders; ++order) {
    try {
      if (order > 0) refine_states(way);
      model_column(column);
      const Record value = model_columns[column];
      if (!has_terms(value) || lead(value) <= Power(0)) limit = digit(value, 0);
      break;
    } catch (Trap trap) {
      if (trap != Trap::horizon) break;
    }
  }
  model_time = time;
  for (long i = 0; i < kEquations; ++i) set_argument(i, digit(argument_at(i), 0));
  return limit;
}

/// Where both sides have one, they must agree. The run has no side beyond its ends.
inline Record limit_of(long column) {
  const Record after =
      model_time == ode_to && ode_to != ode_from ? no_value() : one_sided_limit(column, direction);
  if (model_time == ode_from) return after;
  const Record before = one_sided_limit(column, -direction);
  if (horizon(after) != kExact) return before;
  return horizon(before) != kExact || before == after ? after : no_value();
}

inline void find_column(long column) {
  try {
    model_column(column);
  } catch (...) {
    keep_switches();
    const Record limit = limit_of(column);
    model_columns[column] = limit;
    restore_switches();
    if (has_lacked_value) return;
    has_lacked_value = true;
    note(
        "the column {name} has no value at a row; such a cell shows the limit if there is one, and "
        "is empty otherwise",
        kFirstColumnCulprit + column);
  }
}

inline Record lower_columns[kAux];
inline Record mixed_columns[kAux];

/// As the slope does, a column gains from each slide what its upper side adds, times its share.
inline void mix_columns() {
  find_sliding_slope(false);
  const Record near = scale(mag(ode_to - ode_from), kAllowed / 2);
  for (long k = 0; k < slides; ++k) {
    // An event may have just taken the solution off the surface.
    if (mag(model_levels[slide_relays[k]]) > near * grips[k]) return;
    model_sides[switch_of(k)] = -1;
  }
  model_relay_columns();
  for (long c = 0; c < kAux; ++c) mixed_columns[c] = lower_columns[c] = model_columns[c];
  for (long k = 0; k < slides; ++k) {
    model_sides[switch_of(k)] = 1;
    model_relay_columns();
    model_sides[switch_of(k)] = -1;
    const Record share = smaller(larger(blend[share_in_row(k)], 0), 1);
    for (long c = 0; c < kAux; ++c)
      mixed_columns[c] += share * (model_columns[c] - lower_columns[c]);
  }
  for (long c = 0; c < kAux; ++c) model_columns[c] = mixed_columns[c];
}

inline void find_plain_columns() {
  if (!kColumnsMayFail) model_aux();
  for (long column = 0; kColumnsMayFail && column < kAux; ++column) find_column(column);
}

inline void find_columns() {
  find_plain_columns();
  if (!kColumnsMix || slides == 0) return;
  keep_switches();
  try {
    mix_columns();
  } catch (...) {
    find_plain_columns();  // one has no value on some side
  }
  restore_switches();
}

}  // namespace ode
