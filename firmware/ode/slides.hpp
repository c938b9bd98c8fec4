// Chooses, before each step, the surfaces that the solution slides along.
//
// Every relay that stands at zero is tried. Those that do not hold the solution are let go, one at
// a time, until each share lies between 0 and 1. The choice is made afresh at each step, so it
// needs no rule for an event or for a jump in f.
#pragma once

#include "ode/slope.hpp"

namespace ode {

inline Record idle_grips[kRelays];  // of the relays that were let go for want of a pivot
inline bool has_slid = false;

inline void free_relays() {
  for (const Record& level : model_relays) free_side(fix(level));
}

/// Whether the solution rests on a contact, and nothing but the error of a step has moved it off.
inline bool stays_in_contact(const Step& step, long relay) {
  const long contact = contact_of_relay(relay);
  if (resting_sides[contact] == 0) return false;
  const Record force = larger(forces[contact], mag(model_level_rates[relay]));
  forces[contact] = force != 0 ? force : 1;
  Record size = scale(force, 2 * step.stride);
  for (int any = 0; any < kContacts; ++any) size += scale(blurs[level_of_contact(any)], -kEpsilon);
  drifts[contact] = scale(size, kAllowed);
  const Record span = two_to(step.stride) + mag(ode_time - ode_from);
  return mag(model_levels[relay]) <= scale(force * span, kAllowed / 2);
}

/// Makes a slide of each relay that is at zero.
inline void gather_slides(const Step& step) {
  find_slope_at_point();
  model_rates();
  const long moment = max(step.stride + kReached, least_step());
  long found = 0;
  for (int k = 0; k < kRelays; ++k) {
    // The contacts come first, since a switch on the same surface has to give way.
    const int relay = k < kContacts ? k + kRelays - kContacts : k - kContacts;
    idle_grips[relay] = 0;
    const Record reach = scale(mag(model_level_rates[relay]), moment);
    const bool is_contact = kContacts > 0 && contact_of_relay(relay) >= 0;
    const bool is_at_zero =
        is_contact ? stays_in_contact(step, relay) : mag(model_levels[relay]) <= reach;
    if (is_at_zero && found < kSlides) slide_relays[found++] = relay;
  }
  slides = found;
}

/// The slide whose share lies furthest outside (0, 1), or -1.
inline long worst_slide() {
  long worst = -1;
  Record least = 0;
  for (long slide = 0; slide < slides; ++slide) {
    const Record inside = model_switches[switch_of(slide)];
    if (inside > least) continue;
    least = inside;
    worst = slide;
  }
  return worst;
}

inline void let_go(long slide, int side) {
  model_sides[switch_of(slide)] = side;
  if (contact_of(slide) >= 0) landing_steps[contact_of(slide)] = ode_steps + 1;
  slide_relays[slide] = slide_relays[--slides];
}

/// Whether all slides hold the solution. If not, one is let go.
inline bool try_slides() {
  unfit_slide = slides - 1;  // the last one goes if f itself traps
  unfit_grip = 0;
  try {
    find_slope();
    const long worst = worst_slide();
    if (worst < 0) {
      model_rates();
      return true;
    }
    let_go(worst, blend[share_in_row(worst)] > 0 ? 1 : -1);
  } catch (...) {
    idle_grips[slide_relays[unfit_slide]] = unfit_grip;
    let_go(unfit_slide, 0);
  }
  return false;
}

/// A relay that stays at zero through another's sliding would take its side from rounding.
inline void refuse_twin_relays() {
  for (int relay = 0; relay < kRelays; ++relay) {
    if (mag(model_level_rates[relay]) >= scale(idle_grips[relay], kDegenerate)) continue;
    blame(culprit_of(fix(model_relays[relay])),
          "the solution slides on a surface that two switches describe in different ways; write "
          "both with the same expression");
  }
}

/// Puts the point back on the surfaces, as the switches themselves would.
inline void project_point() {
  for (long slide = 0; slide < slides; ++slide) {
    const Record amount = -model_levels[slide_relays[slide]];
    const Row& change = changes[slide];
    for (int i = 0; i < kEquations; ++i) point[i] = mac(point[i], amount, change[i]);
    if (contact_of(slide) >= 0) put_on_surface(contact_of(slide), 0);
  }
}

inline void leave_idle_contacts() {
  for (int contact = 0; contact < kContacts; ++contact) {
    bool holds = false;
    for (long slide = 0; slide < slides; ++slide) holds = holds || contact_of(slide) == contact;
    if (!holds) lift_off(contact);
  }
}

inline void find_slides(const Step& step) {
  slides = 0;
  if (kRelays == kContacts && resting == 0) return;
  free_relays();
  try {
    gather_slides(step);
  } catch (...) {
    slides = 0;
  }
  while (slides > 0 && !try_slides()) {
  }
  free_relays();
  leave_idle_contacts();
  if (slides == 0) return;
  if (resting == 0) refuse_twin_relays();
  project_point();
  // The last step may have ended just short of a root, which the projection then passes.
  if (kEvents > 0) restate_conditions(step.cut);
  if (has_slid || contact_of(0) >= 0) return;
  has_slid = true;
  note("the solution slides along a switch, and follows Filippov's solution there",
       culprit_of(switch_of(0)));
}

}  // namespace ode
