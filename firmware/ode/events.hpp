// Events. switches.hpp ends a step at a condition's root; whether the event fires is decided by the
// condition's sign at the new point, so that rounding can neither repeat nor lose one. A condition
// can also jump as the solution leaves a point, which the first term of its series shows.
#pragma once

#include "ode/conditions.hpp"
#include "ode/rows.hpp"
#include "ode/sensitivity/crossings.hpp"

namespace ode {

extern "C" {
/// The event's assignments, which set `point` from `argument`.
void model_assign(long event);
/// If kEventsObserve: the firings of each that are left until it ends the run, or 0 for no limit.
extern Record ode_stops[kEvents];
}

inline Record firing_times[kEvents];
/// How far past zero each condition was when its event fired, until it is back.
inline Record residues[kEvents];
inline bool has_sunk = false;

inline bool has_stopped() { return kEventsObserve && ode_stopped; }
constexpr long event_culprit(long event) { return culprit_of(kSwitches + event); }

[[noreturn]] inline void blame_pile_up(int event) {
  blame(event_culprit(event),
        "an event fires ever faster, and the time between two firings has shrunk to nothing");
}

/// Runs the event and returns true, unless it has just run.
inline bool fire(Step& step, int event) {
  const Record pause = mag(firing_times[event] - ode_time);
  if (pause == 0) return false;
  firing_times[event] = ode_time;
  if (pause < scale(mag(ode_time), 4 - kPrecision) + scale(mag(ode_time - ode_from), kPiledUp)) {
    blame_pile_up(event);
  }
  step.in_doubt = true;
  load_point();
  if (kReportsEvents) {
    iout(kEventMark);
    iout(event);
    write_states();
  }
  if (kEventsObserve) {
    ode_stops[event] -= 1;
    if (ode_stops[event] != 0) return true;
    ode_stopped = true;
    ode_to = ode_time;
    return true;
  }
  if (kDirections > 0) meet_event(kSwitches + event);
  model_assign(event);
  return true;
}

/// Before the first step, only an event for either direction can fire: if its condition is zero. An
/// observer for one direction counts as coming from the side that it should.
inline void fire_initial_events(Step& step) {
  restate_conditions();
  for (int event = 0; event < kEvents; ++event) {
    firing_times[event] = G;
    if (last_conditions[event] != 0) continue;
    if (kEventsObserve) last_conditions[event] = -model_directions[event];
    if (model_directions[event] == 0) fire(step, event);
  }
  if (!kEventsObserve) restate_conditions();
}

/// Whether the event's condition has come through zero, its way, since it was last looked at.
inline bool has_crossed(int event, bool smoothly) {
  const Record value = exact(model_values[event]);
  const int before = cmp(last_conditions[event], 0);
  const int now = cmp(value, 0);
  last_conditions[event] = value;
  if (now == before) return false;
  const long way = fix(model_directions[event]);
  if (before == 0) {  // as a ball does that starts on its floor
    if (!kEventsObserve && now == way && ode_time == ode_from) {
      note(
          "this event's condition starts at zero, which is no crossing, so the event does not fire "
          "as it leaves",
          event_culprit(event));
    }
    return false;
  }
  const bool is_coming_back = has_terms(residues[event]);  // from the crossing that fired it
  residues[event] = 0;
  if (is_coming_back || before == way) return false;
  // On zero itself, it still matters which way it was going. An observer turns nothing round.
  if (smoothly && !kEventsObserve) residues[event] = now != 0 ? value : Record(-before) / G;
  return true;
}

/// Fires, in order, the events whose model_values have crossed. Returns whether any did.
inline bool fire_crossed(Step& step, bool smoothly) {
  bool any = false;
  for (int event = 0; event < kEvents; ++event) {
    if (has_crossed(event, smoothly) && fire(step, event)) any = true;
  }
  return any;
}

/// Fires the events that have crossed in the step, and then those that these set off.
inline void fire_events_at_end(Step& step) {
  for (bool smoothly = !is_cut(step) || !is_switch(step.cut);; smoothly = false) {
    load_point();
    model_conditions();
    if (!fire_crossed(step, smoothly)) return;
  }
}

/// An event that has turned the solution round leaves its condition g just past zero and heading
/// back. If g turns again before it gets there, as a ball's last bounce does, the event could never
/// fire again.
inline bool is_heading_back(int event) {
  const Record side = cmp(residues[event], 0);
  const Record g = side * conditions[event];
  const Record g0 = digit(g, 0);
  const Record g1 = digit(g, -1);
  const Record g2 = digit(g, -2);
  if (g0 > 2 * (side * residues[event])) return false;
  if (g1 == 0 && g0 >= 0 && g2 > 0 && !has_sunk) {
    has_sunk = true;
    note(
        "this event stops the solution where its condition is zero, but nothing holds it there, "
        "and it goes on through",
        event_culprit(event));
  }
  if (g0 <= 0 || g1 >= 0) return false;
  if (8 * (g0 / g1 * g2) < g1) blame_pile_up(event);  // g1^2 < 8 g0 g2
  return true;
}

/// With a new series: fires the events that jump here, and returns whether any did.
inline bool fire_departure_events(Step& step) {
  for (int event = 0; event < kEvents && !kEventsObserve; ++event) {
    if (residues[event] != 0 && !is_heading_back(event)) residues[event] = 0;
  }
  return fire_crossed(step, false);
}

}  // namespace ode
