// The slope of the solution: f, or Filippov's slope on the surfaces that slides.hpp has chosen.
//
// Let F be f with every sliding switch held on its lower side, and D_j what putting switch j on its
// upper side adds. The slope is F + sum(a_j D_j), with the shares a_j that leave each level still.
// All of these are series. Each is a row: the slopes, then a rate and a share for each slide.
// Gauss-Jordan elimination turns D_j into the change that moves level j alone, at unit rate.
#pragma once

#include "ode/contacts.hpp"

namespace ode {

extern "C" {
extern const Record model_relays[kRelays];  // the number of each one's switch
/// Each relay's level, and the level's rate when `argument` moves at `slope`.
void model_rates();
void model_rate_noise();
inline Record model_levels[kRelays];
inline Record model_level_rates[kRelays];
/// For each direction and each relay, the rate of the level's derivative by the parameter.
void model_drifts();
inline Record model_level_drifts[kDirections * kRelays];
}

constexpr int kRowLength = kEquations + 2 * kSlides;
using Row = Record[kRowLength];
constexpr long rate_in_row(long slide) { return kEquations + 2 * slide; }
constexpr long share_in_row(long slide) { return kEquations + 2 * slide + 1; }

inline long slides = 0;
inline long slide_relays[kSlides];
inline Row blend;  // F, and at last the slope
inline Row changes[kSlides];
inline Record grips[kSlides];  // the sum of what each D does to the level's rate

/// After a trap: the slide that its switch does not hold, and its grip if it has no pivot.
inline long unfit_slide = 0;
inline Record unfit_grip;

inline long switch_of(long slide) { return fix(model_relays[slide_relays[slide]]); }
/// Below 0 for a switch.
inline long contact_of(long slide) {
  return kContacts > 0 ? contact_of_relay(slide_relays[slide]) : -1;
}

/// target -= factor * row
inline void subtract_row(Row& target, Record factor, const Row& row) {
  const Record minus_factor = -factor;
  for (long k = rate_in_row(slides) - 1; k >= 0; --k) {
    target[k] = mac(target[k], minus_factor, row[k]);
  }
}

/// Takes this slide's rate out of a row.
inline void eliminate(Row& row, long slide) {
  subtract_row(row, row[rate_in_row(slide)], changes[slide]);
}

inline void put_rates(Row& row, bool noisy) {
  kHasNoise&& noisy ? model_rate_noise() : model_rates();
  for (long k = 0; k < slides; ++k) row[rate_in_row(k)] = model_level_rates[slide_relays[k]];
}

/// What stands for a contact's upper side. Like that of a switch, it lowers the level.
inline void add_force(long contact) {
  find_contact(contact);
  const Record force = -direction * forces[contact];
  for (int i = 0; i < kEquations; ++i) slope[i] = mac(slope[i], force, model_push[i]);
}

/// The row of f, with this slide's switch alone on its upper side; -1 for none.
inline void fill_row(Row& row, long upper, bool noisy) {
  for (long k = 0; k < slides; ++k) {
    model_sides[switch_of(k)] = k == upper ? 1 : -1;
    row[share_in_row(k)] = k == upper ? 1 : 0;
  }
  kHasNoise&& noisy ? model_noise() : f();
  if (upper >= 0 && contact_of(upper) >= 0) add_force(contact_of(upper));
  for (int i = 0; i < kEquations; ++i) row[i] = slope[i];
  put_rates(row, noisy);
}

inline void fill_rows(bool noisy) {
  fill_row(blend, -1, noisy);
  for (long k = 0; k < slides; ++k) grips[k] = 0;
  for (long slide = 0; slide < slides; ++slide) {
    Row& change = changes[slide];
    fill_row(change, slide, noisy);
    ++ode_calls;
    subtract_row(change, 1, blend);
    for (long k = 0; k < slides; ++k) grips[k] += mag(digit(change[rate_in_row(k)], 0));
  }
}

/// Traps unless each switch pushes its level back to zero from both sides.
inline void reduce_rows() {
  for (long slide = 0; slide < slides; ++slide) {
    Row& change = changes[slide];
    const Record pivot = change[rate_in_row(slide)];
    const Record push = digit(pivot, 0) * direction;
    const Record rounding = scale(grips[slide], kDegenerate);
    if (push + rounding >= 0) {
      unfit_slide = slide;
      unfit_grip = push <= rounding ? grips[slide] : 0;
      fail("a switch does not hold the solution");
    }
    for (long k = rate_in_row(slides) - 1; k >= 0; --k) change[k] /= pivot;
    for (long other = 0; other < slides; ++other) {
      if (other != slide) eliminate(changes[other], slide);
    }
  }
}

inline void load_blend() {
  for (int i = 0; i < kEquations; ++i) slope[i] = blend[i];
}

inline void still_levels() {
  for (long slide = 0; slide < slides; ++slide) eliminate(blend, slide);
  load_blend();
}

/// The blend holds each share fixed, but a parameter changes the shares too. It does so in just the
/// way that keeps the level's derivative by the parameter at zero, as the level itself is.
inline void still_drifts() {
  model_drifts();
  for (long slide = 0; slide < slides; ++slide) {
    const Row& change = changes[slide];
    for (long k = 0; k < kDirections; ++k) {
      const Record amount = -model_level_drifts[k * kRelays + slide_relays[slide]];
      const long first = (k + 1) * kBase;
      for (int i = 0; i < kBase; ++i) blend[first + i] = mac(blend[first + i], amount, change[i]);
    }
  }
  load_blend();
}

/// A sliding switch is left with the level a (1 - a) for its share a, so the step ends where the
/// solution leaves the surface. A contact's share has no upper bound.
inline void find_sliding_slope(bool noisy) {
  fill_rows(noisy);
  reduce_rows();
  still_levels();
  put_rates(blend, noisy);  // once more, for a slope that is tiny beside F
  still_levels();
  if (kDirections > 0) still_drifts();
  for (long slide = 0; slide < slides; ++slide) {
    const Record share = blend[share_in_row(slide)];
    const long contact = contact_of(slide);
    model_switches[switch_of(slide)] =
        share * (contact < 0 ? 1 - share : -direction * resting_sides[contact]);
  }
}

/// Sets `slope` for (model_time, argument).
inline void find_slope() {
  ++ode_calls;
  kRelays > 0 && slides > 0 ? find_sliding_slope(false) : f();
}

/// The same, with a sample of its rounding error at G^-1.
inline void find_noisy_slope() {
  kRelays > 0 && slides > 0 ? find_sliding_slope(true) : model_noise();
}

inline void find_slope_at_point() {
  load_point();
  find_slope();
}

}  // namespace ode
