// Steps that are shorter than the spacing of times.
//
// A spike on its way to a reset, or a tank about to run dry, does much within one last place of the
// time. For such a step f's time stands still, the step's own times count from zero, and its length
// is owed to the clock until it amounts to something that ode_time can take.
//
// In a burst the solution changes so fast that the rounding of the time so far would decide its
// value. There the clock is held back altogether, so that no row can show such a value.
#pragma once

#include "ode/adaptive/poles.hpp"
#include "ode/adaptive/progress.hpp"
#include "ode/errors/carry.hpp"
#include "ode/errors/witness.hpp"
#include "ode/sensitivity/arrivals.hpp"

namespace ode {

constexpr long kMostFineSteps = 16 * kMaxExponent + 4096;

inline long fine_steps = 0;  // in a row
inline Record owed_time;

/// For a step of 2^stride.
inline void find_burst(Step& step) {
  step.in_burst = false;
  const long blur = expo(ode_time - ode_from) + 7 - kPrecision;  // log2 of the doubt in the time
  if (step.stride >= blur) return;
  for (int i = 0; i < kEquations; ++i) {
    const long rate = expo(digit(series_at(i), -1)) - step.exponent;
    if (rate + blur + 10 < expo(recall(kPeak, i) + floor_of(i))) continue;
    step.in_burst = true;
    suspect = i;
  }
}

/// Whether f depends so little on the time that this can stand still.
inline bool can_hold_time() {
  const long least = least_step();
  find_far_slopes(least + kFar);
  try {
    find_slope_after(0);
    keep_first_slopes();
    find_slope_after(scale(-direction, least - 2));
  } catch (...) {
    return false;
  }
  return slopes_agree(least - 2, least + kFar, true);
}

/// Makes this step a fine one, if it can be.
inline bool go_fine(Step& step) {
  if (++fine_steps >= kMostFineSteps) blame_lack_of_step(step);
  if (kUsesTime && !can_hold_time()) return false;
  step.origin = 0;
  step.is_fine = true;
  return true;
}

/// Outside a burst the clock must see every time that a digit can hold.
inline void set_fine_step(Step& step, long least) {
  const long last_place = least - 2;
  step.stays_fine = step.in_burst || step.stride < last_place;
  const Record duration = step.stays_fine ? scale(step.free, step.exponent) : two_to(last_place);
  end_step_at(step, duration * direction);
}

/// Turns step.end from the length of a fine step into the time after it.
inline void advance_clock(Step& step) {
  owed_time += step.end;
  step.end = ode_time;
  if (step.in_burst) return;
  step.end += owed_time;
  if (beyond(ode_to, step.end) < 0) step.end = ode_to;
  owed_time -= step.end - ode_time;
}

/// Whether the variable is negligible and goes like (t* - t)^n, with t* about 2^soon away at most.
inline bool runs_dry(const Step& step, int i, long soon, Record least_bend = -G) {
  const Record y = point_at(i);
  if (kOrder < 2 || y == 0 || mag(y) >= scale(recall(kPeak, i), kLenient)) return false;
  const Record p = series_at(i);
  const Record rise = digit(p, -1);
  if (cmp(rise, 0) + cmp(y, 0) != 0 || expo(y) - expo(rise) + step.exponent >= soon) return false;
  // y y''/y'^2 is (n - 1)/n, and 1 or more if y never arrives.
  const Record bend = y / rise * (digit(p, -2) / rise);
  return bend < 0.498 && bend > least_bend;
}

/// The check cannot see the last places of an ordinary step. There the polynomial of a variable
/// that runs dry would rise again, and its sensitivities change their sign.
inline bool may_pass_landing(const Step& step) {
  for (int i = 0; i < kBase && !step.is_fine && step.stride < least_step() + kFar; ++i) {
    if (runs_dry(step, i, step.stride + 2)) return true;
  }
  return false;
}

/// A variable that runs dry gets to zero only in endless steps, so it is put there once that is far
/// less than a least step away. With n over 10 it may underflow first, and must land before that.
inline bool is_due(const Step& step, int i) {
  if (step.is_fine && runs_dry(step, i, least_step() - kFar)) return true;
  return mag(point_at(i)) < two_to(kBottom) && !is_ghost(i) &&
         runs_dry(step, i, expo(ode_time - ode_from) + kHalfDigit, 0.45);
}

/// All solutions near this one land too, so the variable and its sensitivities have no error left.
inline void forget_errors(int i) {
  set_degree(1);
  for (; i<kEquations; i += kDirections> 0 ? kBase : kEquations) set_error(i, 0);
}

/// Returns whether any variable was due.
inline bool land_on_zero(const Step& step) {
  if (kPoles > 0 && pole_ahead > 0) return false;  // a wall may yet turn it round
  bool any = false;
  for (int i = 0; i < (kDirections > 0 ? kBase : kEquations); ++i) {
    if (!is_due(step, i)) continue;
    if (kDirections > 0 && !land_sensitivities(step, i, !any)) continue;
    set_point(i, 0);
    if (kJudged && kResumes) forget_errors(i);
    any = true;
  }
  return any;
}

}  // namespace ode
