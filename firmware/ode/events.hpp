// Events. switches.hpp ends a step at a condition's root; whether the event fires is decided by the
// condition's sign at the new point, so that rounding can neither repeat nor lose one. A condition
// can also jump as the solution leaves a point, which the first term of its series shows.
#pragma once

#include "ode/contacts.hpp"
#include "ode/near_rows.hpp"
#include "ode/sensitivity/crossings.hpp"

namespace ode {

extern "C" {
/// If kEventsObserve: the firings of each that are left until it ends the run, or 0 for no limit.
extern Record ode_stops[kEvents];
/// 1 for each event that assigns a state of its own condition.
extern const Record model_resets[kEvents];
}

inline Record firing_times[kEvents];
/// How far past zero each condition was when its event fired, until it is back.
inline Record residues[kEvents];
inline bool has_sunk = false;
inline int quick_firings = 0;  // in a row

inline bool has_stopped() { return kEventsObserve && ode_stopped; }
constexpr long event_culprit(long event) { return culprit_of(kSwitches + event); }

[[noreturn]] inline void blame_pile_up(long event) {
  blame(event_culprit(event),
        "an event fires ever faster, and the time between two firings has shrunk to nothing");
}

/// Two firings of an event that are nearer than this have piled up.
inline Record least_pause() {
  return scale(mag(ode_time), 4 - kPrecision) + scale(mag(ode_time - ode_from), kPiledUp);
}

/// Bodies that touch can pass a blow to and fro many times in no time.
constexpr int kMostQuickFirings = kContacts > 1 ? 1024 * kContacts : 0;

inline void run_event(Step& step, long event) {
  const bool is_quick = mag(firing_times[event] - ode_time) < least_pause();
  firing_times[event] = ode_time;
  quick_firings = is_quick ? quick_firings + 1 : 0;
  if (quick_firings > kMostQuickFirings) blame_pile_up(event);
  for (int contact = 0; contact < kContacts; ++contact) {
    lift_off(contact);  // until the next series shows that it still holds
    landing_steps[contact] = 0;
    are_blurs_stale = true;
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
    if (ode_stops[event] != 0) return;
    ode_stopped = true;
    ode_to = ode_time;
    return;
  }
  if (kDirections > 0) meet_event(kSwitches + event);
  model_assign(event);
}

/// Runs the event and returns true, unless it has just run.
inline bool fire(Step& step, int event) {
  if (firing_times[event] == ode_time) return false;
  run_event(step, event);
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

inline void note_start_at_zero(long event) {
  note(
      "this event's condition starts at zero, which is no crossing, so the event does not fire as "
      "it leaves",
      event_culprit(event));
}

/// Whether a switch at the end of the step has taken a condition to this value, and well past zero.
inline bool has_jumped(const Step& step, int event, Record value) {
  return is_cut(step) && is_switch(step.cut) &&
         mag(value) > scale(eval(mag(conditions[event]), step.free), kNoisyCondition);
}

/// Whether the event's condition has come through zero, its way, since it was last looked at.
inline bool has_crossed(const Step& step, int event, bool along_step) {
  const Record value = condition_value(event);
  const int before = cmp(last_conditions[event], 0);
  const int now = cmp(value, 0);
  last_conditions[event] = value;
  if (now == before) return false;
  const long way = fix(model_directions[event]);
  if (before == 0) {
    const bool would_fire = way == 0 ? model_resets[event] != 0 : now == way;
    if (!kEventsObserve && would_fire && ode_time == ode_from) note_start_at_zero(event);
    return false;
  }
  const bool is_coming_back = has_terms(residues[event]);  // from the crossing that fired it
  if (now != 0) residues[event] = 0;
  if (is_coming_back || before == way) return false;
  // On zero itself, it still matters which way it was going. An observer turns nothing round.
  if (along_step && !kEventsObserve && !has_jumped(step, event, value)) {
    residues[event] = now != 0 ? value : Record(-before) / G;
  }
  return true;
}

/// Fires, in order, the events whose model_values have crossed. Returns whether any did.
inline bool fire_crossed(Step& step, bool along_step) {
  bool any = false;
  for (int event = 0; event < kEvents; ++event) {
    if (has_crossed(step, event, along_step) && fire(step, event)) any = true;
  }
  return any;
}

/// Fires the events that have crossed in the step, and then those that these set off.
inline void fire_events_at_end(Step& step) {
  for (bool along_step = true;; along_step = false) {
    load_point();
    model_conditions();
    if (!fire_crossed(step, along_step)) return;
  }
}

/// Whether g, which starts above zero and falls, gets there before it turns round.
inline bool gets_back(Record g) {
  const Record u = digit(g, 0) / -digit(g, -1);
  for (int doublings = 1; doublings <= 5; ++doublings) {  // a flat root is further than it looks
    if (eval(g, scale(u, doublings)) < head(g) / 1024) return true;
  }
  return false;
}

/// An event that has turned the solution round leaves its condition just past zero and heading
/// back. If that turns again before it gets there, the event could never fire again.
inline bool is_heading_back(int event) {
  const Record side = cmp(residues[event], 0);
  const Record g = side * level_series(kSwitches + event);
  const Record depth = digit(g, 0);
  const Record rounding = blurs[kSwitches + event] + mag(margins[kSwitches + event]);
  if (depth > 2 * (side * residues[event]) + rounding || depth < -2 * rounding) return false;
  const bool has_slowed = digit(g, -1) == 0 && digit(g, -2) > 0 && depth > 0;
  if ((has_slowed || model_resets[event] != 0) && side_of(g - depth) > 0 && !has_sunk) {
    has_sunk = true;
    note(
        "this event leaves the solution where its condition is zero, but nothing holds it there, "
        "and it goes on through",
        event_culprit(event));
  }
  if (depth <= 0 || digit(g, -1) >= 0) return false;
  if (!gets_back(g)) blame_pile_up(event);
  return true;
}

/// With a new series: fires the events that jump here, and returns whether the point has changed.
inline bool fire_departure_events(Step& step) {
  for (int event = 0; event < kEvents && !kEventsObserve; ++event) {
    if (residues[event] != 0 && !is_heading_back(event)) residues[event] = 0;
  }
  return fire_crossed(step, false);
}

}  // namespace ode
