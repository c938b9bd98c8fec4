// Bounces that pile up, and the rest on the surface that follows.
//
// A contact is an event that turns the rate of its own condition round, as a floor does. Ever lower
// bounces tend to a steady force in the direction of the event's jump, which is just strong enough
// to keep that rate at zero. So the rate is a relay of slope.hpp, with that force in the place of a
// switch's upper side, and the solution lifts off when its share is 0.
#pragma once

#include "ode/margins.hpp"

namespace ode {

constexpr int kContacts = 1;  // the host replaces this; they are the last of the relays

extern "C" {
extern const Record model_contact_events[kContacts];
/// At (model_time, argument), for a contact: sets the entries of the next three that are not 0.
void model_contact(long contact);
inline Record model_push[kContacts > 0 ? kEquations : 0];    // adds 1 to the condition's rate
inline Record model_normal[kContacts > 0 ? kEquations : 0];  // adds 1 to the condition
inline Record model_restitution;  // the rate after a bounce over that before, and so at most 0
/// An event's assignments, which set `point` from `argument`.
void model_assign(long event);
}

inline Record resting_sides[kContacts];  // the side of zero that each one guards, while it holds
inline Record forces[kContacts];         // the unit of each one's share
inline Record
    drifts[kContacts];  // how far a step can take the solution off, unless the surface jumps
inline long landing_steps[kContacts];  // the step after each one last took hold or let go
inline long resting = 0;

constexpr long contact_of_relay(long relay) { return relay - (kRelays - kContacts); }
inline long event_of(long contact) { return fix(model_contact_events[contact]); }
inline long level_of_contact(long contact) { return kSwitches + event_of(contact); }

inline void find_contact(long contact) {
  for (Record& part : model_push) part = 0;
  for (Record& part : model_normal) part = 0;
  model_contact(contact);
}

inline Record normal_size() {
  Record sum = 0;
  for (const Record& part : model_normal) sum += mag(part);
  return sum;
}

/// Whether the event would turn the solution round at the point, or stop it. The root must not be
/// flat: its condition would then look still, however fast the solution moves.
inline bool is_bounce(long contact) {
  try {
    load_point();
    model_conditions();
    find_contact(contact);
    if (model_restitution > two_to(kAllowed / 2)) return false;
    const Record size = normal_size();
    const Record height = mag(model_values[event_of(contact)]) + blurs[level_of_contact(contact)];
    for (int i = 0; i < kEquations; ++i) set_argument(i, mac(point_at(i), height, model_normal[i]));
    find_contact(contact);
    return mag(normal_size() - size) < size / 64;
  } catch (...) {
    return false;
  }
}

/// Makes the condition zero, and takes this much from its rate.
inline void put_on_surface(long contact, Record rate) {
  load_point();
  model_conditions();
  find_contact(contact);
  Record height = model_values[event_of(contact)];
  if (resting_sides[contact] != 0 && mag(height) > drifts[contact]) height = 0;
  for (int i = 0; i < kEquations; ++i) {
    set_point(i, point_at(i) - height * model_normal[i] - rate * model_push[i]);
  }
}

inline void take_hold(long contact, int side) {
  resting_sides[contact] = side;
  ++resting;
  drifts[contact] = G;
  landing_steps[contact] = ode_steps + 1;
  margins[level_of_contact(contact)] = side * two_to(kRestingMargin);
  last_conditions[event_of(contact)] = side;
}

inline void lift_off(long contact) {
  if (resting_sides[contact] == 0) return;
  put_on_surface(contact, 0);
  const long level = level_of_contact(contact);
  margins[level] = resting_sides[contact] * blurs[level];
  resting_sides[contact] = 0;
  --resting;
}

/// The bounces that are passed over may change other variables too, as friction does. Each goes to
/// the limit of its geometric series. One that has none, such as a count, is left as it is.
inline void finish_bounces(long contact) {
  for (int bounce = 0; bounce < 2; ++bounce) {
    for (int i = 0; i < kEquations; ++i) (bounce == 0 ? model_normal : model_push)[i] = point_at(i);
    load_point();
    model_assign(event_of(contact));
  }
  static bool has_warned = false;
  for (int i = 0; i < kEquations; ++i) {
    const Record start = model_normal[i];
    const Record first = model_push[i] - start;
    const Record second = point_at(i) - model_push[i];
    const bool settles = mag(second) < mag(first) - scale(mag(first), kHalfDigit);
    set_point(i, settles ? start + first * (first / (first - second)) : start);
    if (settles || has_warned || mag(first) <= scale(mag(start), kHalfDigit) ||
        cmp(first, 0) != cmp(second, 0)) {
      continue;
    }
    has_warned = true;
    note("endless bounces would change {name} without limit; it has only those that were followed",
         i);
  }
}

}  // namespace ode
