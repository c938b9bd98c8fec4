// Events. switches.hpp ends a step at a condition's root; whether the event fires is decided by the
// condition's sign at the new point, so that rounding can neither repeat nor lose one. A condition
// can also jump as the solution leaves a point, which the first term of its series shows.
#pragma once

#include "ode/contacts.hpp"
#include "ode/rows.hpp"
#include "ode/sensitivity/crossings.hpp"

namespace ode {

extern "C" {
/// If kEventsObserve: the firings of each that are left until it ends the run, or 0 for no limit.
extern Record ode_stops[kEvents];
/// 1 for each event that assigns a state of its own condition.
extern const Record ode_resets[kEvents];
}

/// A root belongs to a row if it is this near, beside the run so far: a sum of some thousand
/// intervals is off by less.
constexpr long kOnRow = 9 - kPrecision;
/// log2 of the lowest hop over its blur. Below that, rounding feeds a bounce as fast as it fades.
constexpr long kLowestHop = -bits(1, 6);

inline Record firing_times[kEvents];
/// How far past zero each condition was when its event fired, until it is back.
inline Record residues[kEvents];
inline bool has_sunk = false;
inline bool has_landed = false;

inline bool has_stopped() { return kEventsObserve && ode_stopped; }
constexpr long event_culprit(long event) { return culprit_of(kSwitches + event); }

[[noreturn]] inline void blame_pile_up(int event) {
  blame(event_culprit(event),
        "an event fires ever faster, and the time between two firings has shrunk to nothing");
}

/// Two firings of an event that are nearer than this have piled up.
inline Record least_pause() {
  return scale(mag(ode_time), 4 - kPrecision) + scale(mag(ode_time - ode_from), kPiledUp);
}

/// The event's number as a contact, or -1.
inline int contact_of_event(int event) {
  for (int contact = 0; contact < kContacts; ++contact) {
    if (kContactEvents[contact] == event) return contact;
  }
  return -1;
}

/// Runs the event and returns true, unless it has just run.
inline bool fire(Step& step, int event) {
  const Record pause = mag(firing_times[event] - ode_time);
  if (pause == 0) return false;
  firing_times[event] = ode_time;
  if (pause < least_pause()) blame_pile_up(event);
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

/// A condition that starts at zero has crossed nothing as it leaves. But a floor holds even so.
inline bool fires_on_leaving(int event) {
  const int contact = contact_of_event(event);
  if (contact >= 0 && is_bounce(contact)) return true;
  note(
      "this event's condition starts at zero, which is no crossing, so the event does not fire as "
      "it leaves",
      event_culprit(event));
  return false;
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
    return !kEventsObserve && now == way && ode_time == ode_from && fires_on_leaving(event);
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

/// An event whose root is this near to a row belongs to that row.
inline Record row_rounding(Record time) {
  return scale(mag(time), 3 - kPrecision) + scale(mag(time - ode_from), kOnRow);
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
inline void bring_events_forward(const Step& step) {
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
    if (side != cmp(last_conditions[event], 0) || side == cmp(later[event], 0)) continue;
    if (side != fix(model_directions[event])) margins[kSwitches + event] -= 2 * value;
  }
}

/// Fires the events that have crossed in the step, and then those that these set off.
inline void fire_events_at_end(Step& step) {
  const bool is_at_row = ode_time == ode_to || (kRowGrid && ode_time == row_time);
  if (is_at_row && !kEventsObserve) bring_events_forward(step);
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
  if (depth > 2 * (side * residues[event]) || depth < -2 * blurs[kSwitches + event]) return false;
  const bool has_slowed = digit(g, -1) == 0 && digit(g, -2) > 0 && depth > 0;
  if ((has_slowed || ode_resets[event] != 0) && side_of(g - depth) > 0 && !has_sunk) {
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

/// The side that a contact guards, if the solution is at its surface, and else 0.
inline int guarded_side(int event) {
  const long level = kSwitches + event;
  const Record height = mag(digit(conditions[event], 0));
  const Record residue = residues[event];
  if (height > 2 * (mag(residue) + mag(margins[level])) + blurs[level]) return 0;
  const int way = cmp(model_directions[event], 0);
  return way != 0 ? -way : residue != 0 ? -cmp(residue, 0) : cmp(margins[level], 0);
}

/// Whether g, a condition on its guarded side, is pressed to zero, and its next hop is too low to
/// tell from rounding or too short to tell from a pile-up.
inline bool has_settled(const Step& step, Record g, Record blur) {
  const Record rise = mag(digit(g, -1));
  const Record fall = mag(digit(g, -2));
  if (side_of(g - exact(trunc(g, -2))) >= 0) return false;
  if (rise * mag(step.scale) <= 4 * least_pause() * fall) return true;
  return fall != 0 && rise / fall * rise <= 16 * mag(digit(g, 0)) + scale(blur, kLowestHop);
}

/// Puts the solution to rest on a contact, if its bounces there are over. Returns whether it has.
inline bool land(const Step& step, int contact) {
  if (resting_sides[contact] != 0 || landing_steps[contact] == ode_steps + 1) return false;
  const int event = kContactEvents[contact];
  const int side = guarded_side(event);
  const Record g = conditions[event];
  if (side == 0 || !has_settled(step, side * g, blurs[kSwitches + event])) return false;
  if (!is_bounce(contact)) return false;
  const Record rate = digit(g, -1) / step.scale;
  put_on_surface(contact, rate);
  if (residues[event] != 0 && rate != 0) finish_bounces(contact);
  residues[event] = 0;
  take_hold(contact, side);
  if (!has_landed) {
    note("the solution comes to rest where this event makes it bounce, and stays until f lifts it",
         event_culprit(event));
  }
  has_landed = true;
  return true;
}

/// With a new series: fires the events that jump here, and returns whether the point has changed.
inline bool fire_departure_events(Step& step) {
  for (int contact = 0; contact < kContacts; ++contact) {
    if (land(step, contact)) return true;
  }
  for (int event = 0; event < kEvents && !kEventsObserve; ++event) {
    if (residues[event] != 0 && !is_heading_back(event)) residues[event] = 0;
  }
  return fire_crossed(step, false);
}

}  // namespace ode
