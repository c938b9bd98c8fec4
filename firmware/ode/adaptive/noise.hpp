// A defect that is only the rounding noise of f says nothing about the step, and no shorter step
// would be rid of it. It is let pass, and accounted for.
#pragma once

#include "ode/adaptive/defect.hpp"
#include "ode/errors/witness.hpp"
#include "ode/series/measure.hpp"

namespace ode {

constexpr Entry kDefect = kFirstScratch;  // 0 if it is allowed anyway
constexpr Entry kNoise = kSecondScratch;  // of the slope, over kEpsilon: a sum of samples

inline int noise_samples = 0;
/// It has taken nearly half the digits of some variable in a step, which errors/judge.hpp heeds.
inline bool noise_costs_digits = false;

inline void keep_defects(Record u, Record distance) {
  for (int i = 0; i < kEquations; ++i) {
    const Record fall = eval(weight(series_at(i)), u);
    const Record defect = defect_of(fall, distance, slope_at(i));
    remember(kDefect, i, defect < allowed_defect(i, mag(point_at(i)), mag(fall)) ? 0 : defect);
  }
}

/// Whether some variable is far smaller than its noise, as drowned.hpp finds.
inline bool any_is_drowned = false;

inline void add_noise(bool is_first) {
  find_noisy_slope();
  for (int i = 0; i < kEquations; ++i) {
    remember(kNoise, i, mag(digit(slope_at(i), -1)) + (is_first ? 0 : recall(kNoise, i)));
  }
}

/// A drowned variable hands on what noise does to it in a step, as a speed does to a position.
inline void sample_noise(Record duration) {
  add_noise(noise_samples++ == 0);
  if (!any_is_drowned) return;
  for (int i = 0; i < kEquations; ++i) {
    set_argument(i, argument_at(i) + shift(recall(kNoise, i) * duration, -1));
  }
  add_noise(false);
}

inline bool noise_explains_defects(Record duration) {
  for (int i = 0; i < kEquations; ++i) {
    const Record noise = scale(recall(kNoise, i) * duration, kNoiseMargin + kEpsilon);
    if (recall(kDefect, i) > noise) return false;
  }
  return true;
}

/// No step need be truncated far below its noise.
inline Record slack_for(int i, Record defect) {
  const Record size = eval(trunc(mag(series_at(i)), -2), 1) + floor_of(i);
  return smaller(defect / (16 * ode_tolerance), scale(size, kMostSlack));
}

/// Returns false if a variable that was clean is swamped by this much noise.
inline bool record_noise(int i, Record noise) {
  if (recall(kClean, i) != 0 && noise >= scale(recall(kPeak, i), kNoiseSwamps)) return false;
  if (noise > recall(kWorst, i)) remember(kWorst, i, noise);
  return true;
}

/// `exposure` turns the noise of a slope into a peak that is clean beside it.
inline void account_for_noise(int i, Record exposure) {
  const Record defect = recall(kDefect, i);
  remember(kSlack, i, defect == 0 ? 0 : slack_for(i, defect));
  if (defect == 0) return;
  if (kMayWiden && expo(defect) > expo(point_at(i)) + kNoiseIsClean) noise_costs_digits = true;
  if (recall(kNoise, i) * exposure < recall(kPeak, i)) remember(kClean, i, 1);
  if (record_noise(i, defect) || any_is_drowned || (kMayWiden && is_following)) return;
  blame(i,
        "rounding noise swamps the slope of {name}: large terms cancel in it; rewrite it, or use a "
        "wider digit");
}

/// Traps unless noise explains every defect at u, where f has just been called.
inline void excuse_noise(const Step& step, Record u) {
  keep_defects(u, step.scale * u);
  const Record duration = scale(u, step.exponent);
  if (noise_samples == 0) sample_noise(duration);
  while (!noise_explains_defects(duration)) {
    // The series comes from the start of the step, where there may be more noise, if f has a value.
    if (noise_samples > 1 || step.source != kByScheme) reject_step();
    load_point();
    sample_noise(duration);
  }
  const Record exposure = scale(mag(ode_time - ode_from) + duration, kEpsilon - kNoiseIsClean);
  for (int i = 0; i < kEquations; ++i) account_for_noise(i, exposure);
  slack_step = ode_steps + 1;
}

/// Names the first variable that noise has harmed.
inline void report_noise() {
  if (kMayWiden && is_following) return;
  for (int i = 0; i < kEquations; ++i) {
    const Record noise = recall(kWorst, i);
    const Record peak = recall(kPeak, i);
    if (noise <= scale(peak, kNoiseWarns)) continue;
    return note(
        "rounding noise in the slope of {name} may leave it only {count} right digits, beside its "
        "largest value",
        i, noise < peak ? fix(expo(peak / noise) * exactly("log(2)/log(10)")) : 0);
  }
}

}  // namespace ode
