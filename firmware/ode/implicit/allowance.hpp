// The error that an implicit step may leave in each variable: the tolerance, and what rounding
// costs whatever the step.
#pragma once

#include "ode/implicit/sums.hpp"
#include "ode/ledger.hpp"

namespace ode {

constexpr Entry kUnavoidable = kFirstScratch;
constexpr Entry kSlopeRounding = kSecondScratch;  // in h f

/// The last change of each polynomial; then its size, or the error's.
inline Record corrections[kEquations];

/// The largest of `corrections` over its allowance. A variable's size is that of its value and its
/// rise at the end of the step.
inline Record weigh_corrections(Record tolerance) {
  const Record relative = two_to(5 + kEpsilon) + tolerance;
  Record worst = 0;
  for (int i = 0; i < kEquations; ++i) {
    const Record size = mag(eval(weight(series[i]), 1)) + mag(eval(series[i], 1));
    const Record allowed =
        mac(mac(recall(kUnavoidable, i), relative, size), tolerance, floor_of(i));
    if (corrections[i] > worst * allowed) worst = corrections[i] / allowed;
  }
  return worst;
}

/// How much the step damps an error in this variable.
inline Record damping_of(int i, Record h) {
  return kStages + mag(digit(own_entry(i), kEntrySlope) * h);
}

/// From the last places of the variables that each slope depends on.
inline void allow_for_rounding(Record h) {
  for (int i = 0; i < kEquations; ++i) work[i] = scale(mag(point[i]), 4 - kPrecision);
  for (int i = 0; i < kEquations; ++i) {
    const Record row = ode_rows[i];
    const long end = field(row, kRowEnd);
    Record rounding = 0;
    for (long k = field(row, kRowStart); k < end; ++k) {
      const Record entry = ode_entries[k];
      rounding =
          mac(rounding, mag(digit(entry, kEntrySlope) * h), work[field(entry, kEntryColumn)]);
    }
    remember(kSlopeRounding, i, rounding);
    if (kSums > 0) residuals[i] = rounding;
    remember(kUnavoidable, i, rounding / damping_of(i, h));
  }
  if (kSums > 0) choose_own_variables();
}

/// A ghost has no digits to keep, and nor has the part of it that the step hands on to others.
inline void allow_for_ghosts() {
  for (int i = 0; i < kEquations; ++i) residuals[i] = is_ghost(i) ? kStages * point_at(i) : 0;
  substitute(kFirstLane);
  for (int i = 0; i < kEquations; ++i) {
    const Record own = is_ghost(i) ? mag(point_at(i)) : two_to(kGhost);
    remember(kUnavoidable, i, mac(recall(kUnavoidable, i), 16, own + size_of_work(i)));
  }
}

/// Allows for the noise that a variable shows in `corrections`, if that is no more than `most`, and
/// accounts for it as adaptive/noise.hpp does. Traps if it swamps the variable, which a Taylor step
/// then reports.
inline void admit_noise(int i, Record most) {
  const Record noise = corrections[i];
  if (noise > most) return;
  remember(kUnavoidable, i, smaller(most, 16 * noise) + recall(kUnavoidable, i));
  if (recall(kClean, i) * noise > scale(recall(kPeak, i), kNoiseSwamps)) {
    fail("rounding noise swamps a variable");
  }
  if (noise > recall(kWorst, i)) remember(kWorst, i, noise);
}

/// Newton's changes have stopped shrinking. They are allowed for as far as the noise in f can
/// explain them, wherever the equations carry it.
inline void allow_for_noise(Record h) {
  if (kHasNoise) model_noise();
  const Record unit = scale(h, kEpsilon);
  for (int i = 0; i < kEquations; ++i) {
    residuals[i] = 64 * (mag(digit(slope_at(i), -1) * unit) + recall(kSlopeRounding, i));
  }
  if (kSums > 0) conserve_residuals(0, 0);
  substitute(kFirstLane);
  for (int i = 0; i < kEquations; ++i) admit_noise(i, size_of_work(i));
}

/// The same for the error. Shorter steps would lessen that, so only the noise in a variable's own
/// slope excuses it, and what one sample of all the noise does to it over the step.
inline void allow_for_own_noise(Record h) {
  model_noise();
  const Record unit = scale(h, kNoiseMargin + kEpsilon);
  for (int i = 0; i < kEquations; ++i) residuals[i] = digit(slope[i], -1) * unit;
  if (kSums > 0) conserve_residuals(0, 0);
  substitute(kFirstLane);
  for (int i = 0; i < kEquations; ++i) {
    admit_noise(i, size_of_work(i) + mag(residuals[i]) / damping_of(i, h));
  }
}

}  // namespace ode
