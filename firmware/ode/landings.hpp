// What a contact does while the solution is at its surface: it bounces, or it takes hold.
#pragma once

#include "ode/events.hpp"

namespace ode {

/// log2 of the lowest hop over its blur. Below that, rounding feeds a bounce as fast as it fades.
constexpr long kLowestHop = -bits(1, 6);

/// The side of zero on which the solution is held to be, or 0 at first. Rounding, or another
/// contact, can put it a little way past a surface that it is still outside of.
inline Record outsides[kContacts];
inline int changes_in_a_row = 0;
inline bool has_landed = false;

/// Whether the solution is within rounding of the surface, or would fall to it in no time.
inline bool is_at_surface(const Step& step, long event) {
  const long level = kSwitches + event;
  const Record g = mag(trunc(conditions[event], -3));
  const Record moment = least_pause() / step.scale;
  const Record rounding = 2 * (mag(residues[event]) + mag(margins[level])) + blurs[level];
  return digit(g, 0) <= rounding + digit(g, -2) * moment * moment;
}

/// Whether the next hop of g is too low to tell from rounding, or too short to tell from a pile-up.
inline bool has_settled(const Step& step, Record g, Record blur) {
  const Record rise = mag(digit(g, -1));
  const Record fall = mag(digit(g, -2));
  if (rise <= blur || rise * mag(step.scale) <= 4 * least_pause() * fall) return true;
  return fall != 0 && rise / fall * rise <= 16 * mag(digit(g, 0)) + scale(blur, kLowestHop);
}

inline void land(const Step& step, int contact, int side) {
  const long event = event_of(contact);
  const Record rate = digit(conditions[event], -1) / step.scale;
  put_on_surface(contact, rate);
  if (firing_times[event] == ode_time && rate != 0) finish_bounces(contact);
  residues[event] = 0;
  take_hold(contact, side);
  if (has_landed) return;
  has_landed = true;
  note("the solution comes to rest where this event makes it bounce, and stays until f lifts it",
       event_culprit(event));
}

/// Puts the solution just outside the surface, so that the event fires if it sinks after all.
inline void set_clear(int contact, int side) {
  residues[event_of(contact)] = 0;
  take_hold(contact, side);
  lift_off(contact);
  landing_steps[contact] = 0;
}

/// Whether an event that is no contact has fired at this time.
inline bool has_other_fired() {
  int others = 0;
  for (const Record& time : firing_times) others += time == ode_time ? 1 : 0;
  for (int contact = 0; contact < kContacts; ++contact) {
    others -= firing_times[event_of(contact)] == ode_time ? 1 : 0;
  }
  return others > 0;
}

/// The solution is at the surface and has all but stopped. Returns whether it has been moved.
inline bool settle(const Step& step, int contact, int side) {
  const long event = event_of(contact);
  const Record g = side * conditions[event];
  const int pull = side_of(g - exact(trunc(g, -2)));
  const bool is_first = ode_time == ode_from;
  if (pull > 0 && is_first && model_directions[event] == 0) note_start_at_zero(event);
  const bool holds = pull < 0 && landing_steps[contact] != ode_steps + 1;
  if (!holds && (pull == 0 || is_first || margins[kSwitches + event] != 0)) return false;
  if (!is_bounce(contact)) {
    outsides[contact] = 0;
    return false;
  }
  holds ? land(step, contact, side) : set_clear(contact, side);
  return true;
}

/// The solution goes into a surface that it has not left, so there will be no crossing. Returns
/// whether it bounces. What lay there with no force may be sent on, as a lift is from its stop.
inline bool rebound(Step& step, int contact) {
  const long event = event_of(contact);
  if (ode_time == ode_from && model_directions[event] == 0) return false;
  if (margins[kSwitches + event] == 0 && residues[event] == 0 && has_other_fired()) return false;
  if (!is_bounce(contact)) return false;
  run_event(step, event);
  return true;
}

/// Returns whether the contact has changed the point.
inline bool meet_contact(Step& step, int contact) {
  const long event = event_of(contact);
  if (resting_sides[contact] != 0) {
    if (mag(digit(conditions[event], 0)) <= drifts[contact]) return false;
    lift_off(contact);  // the surface has jumped, as at a stair
    landing_steps[contact] = ode_steps + 1;
    return true;
  }
  const int way = cmp(model_directions[event], 0);
  const int side = way != 0 ? -way : outsides[contact] < 0 ? -1 : 1;
  const Record g = side * conditions[event];
  const bool may_have_jumped = (firing_times[event] == ode_time && model_resets[event] != 0) ||
                               (is_cut(step) && step.cut < kSwitches - kContacts) ||
                               has_other_fired();
  const bool has_slipped = digit(g, 0) < 0 && outsides[contact] == side && !may_have_jumped;
  if (!has_slipped && !is_at_surface(step, event)) {
    outsides[contact] = cmp(conditions[event], 0);
    return false;
  }
  outsides[contact] = side;
  if (has_settled(step, g, blurs[kSwitches + event])) {
    if (settle(step, contact, side)) return true;
  } else if (digit(g, -1) < 0) {
    if (rebound(step, contact)) return true;
    outsides[contact] = -side;
  }
  return false;
}

/// With a new series: whether any contact has changed the point.
inline bool meet_contacts(Step& step) {
  for (int contact = 0; contact < kContacts; ++contact) {
    if (!meet_contact(step, contact)) continue;
    // Contacts that jam would move each other for ever.
    if (++changes_in_a_row > 4096 * kContacts) blame_pile_up(event_of(contact));
    return true;
  }
  changes_in_a_row = 0;
  return false;
}

}  // namespace ode
