// What a contact does while the solution is at its surface: it bounces, or it takes hold.
#pragma once

#include "ode/events.hpp"

namespace ode {

/// log2 of the lowest hop over its blur. Below that, rounding feeds a bounce as fast as it fades.
constexpr long kLowestHop = -bits(1, 6);

/// What is known of a contact from the points before.
struct Encounter {
  int side = 0;  // that the solution has come from; the positive one stands in for 0
  bool is_touching = false;
};

inline Encounter encounters[kContacts];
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

/// Whether an event that is no contact has fired at this time.
inline bool has_other_fired() {
  int others = 0;
  for (const Record& time : firing_times) others += time == ode_time ? 1 : 0;
  for (int contact = 0; contact < kContacts; ++contact) {
    others -= firing_times[event_of(contact)] == ode_time ? 1 : 0;
  }
  return others > 0;
}

/// Returns whether the contact has changed the point.
inline bool meet_contact(Step& step, int contact) {
  if (resting_sides[contact] != 0) return false;
  const long event = event_of(contact);
  Encounter& encounter = encounters[contact];
  const int way = cmp(model_directions[event], 0);
  const int side = way != 0 ? -way : encounter.side < 0 ? -1 : 1;
  const Record g = side * conditions[event];
  // Another contact can push the solution a little way in.
  encounter.is_touching =
      is_at_surface(step, event) || (encounter.is_touching && g < 0 && !has_other_fired());
  if (!encounter.is_touching) {
    encounter.side = cmp(conditions[event], 0);
    return false;
  }
  const bool has_no_side = way == 0 && ode_time == ode_from;
  if (has_settled(step, g, blurs[kSwitches + event])) {
    const int pull = side_of(g - exact(trunc(g, -2)));
    if (pull > 0 && has_no_side) note_start_at_zero(event);
    if (pull >= 0 || landing_steps[contact] == ode_steps + 1) return false;
    encounter.is_touching = is_bounce(contact);
    if (encounter.is_touching) land(step, contact, side);
  } else {
    if (digit(g, -1) >= 0) return false;
    // It goes into a surface that it has not left, so there will be no crossing. But what lay
    // there with no force may be sent on, as a lift is from a floor at which it has stopped.
    const bool is_sent_on =
        margins[kSwitches + event] == 0 && residues[event] == 0 && has_other_fired();
    encounter.is_touching = !has_no_side && !is_sent_on && is_bounce(contact);
    if (encounter.is_touching) run_event(step, event);
  }
  return encounter.is_touching;
}

/// With a new series: whether any contact has changed the point.
inline bool meet_contacts(Step& step) {
  for (int contact = 0; contact < kContacts; ++contact) {
    if (meet_contact(step, contact)) return true;
  }
  return false;
}

}  // namespace ode
