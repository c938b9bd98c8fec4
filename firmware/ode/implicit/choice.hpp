// Chooses between Taylor steps and implicit ones. Taylor steps start the run, leave every switch
// and event, and take over at any trouble.
#pragma once

#include "ode/implicit/step.hpp"
#include "ode/slides.hpp"

namespace ode {

// Taylor steps between two looks for stiffness.
constexpr long kLeastWait = kPrefersImplicit ? 1 : 16;
constexpr long kMostWait = 1024;
/// Of an implicit step, in Taylor steps.
constexpr int kImplicitCost = kResumes ? 12 + kFactoringCost : 2;
/// Taylor steps that cost less than a first change of method.
constexpr int kShortRun = kResumes ? 2048 : 0;
/// So many implicit steps in a row earn so many tries that need no sign of stiffness.
constexpr int kWorthwhileRun = 4;
constexpr int kFreeTries = 6;

inline long next_implicit_try = kLeastWait;  // a step
inline long wait_after_failure = kLeastWait;
inline int free_tries = 0;
inline long taylor_stride = 0;
inline Record taylor_limit;  // the last Taylor step, times the stiffness there
inline Aim implicit_aim;

/// Terms that fall evenly to the tolerance are near its square root halfway. If all are far smaller
/// there, only stability has kept the last Taylor step short.
inline bool looks_stiff(const Step& step) {
  constexpr Power kMiddle = -((kOrder + 1) / 2) * kUnit;
  for (int i = 0; i < kEquations; ++i) {
    if (is_ghost(i)) continue;
    const Record sizes = mag(exact(series_at(i)));
    const Record middle = eval(term_of(sizes, kMiddle), step.length);
    const Record noise = scale(recall(kWorst, i), kNoiseMargin);
    if (middle > mac(noise, eval(sizes, step.length) + floor_of(i), ode_stiff_term)) return false;
  }
  return true;
}

/// After a Taylor step.
inline bool is_worth_a_try(const Step& step) {
  if (step.in_burst || creeps > 0) return false;
  if (kPrefersImplicit) return true;
  if (kLags > 0 && shortest_lag < scale(step.free, step.exponent - 3)) return true;
  if (free_tries > 0) {
    --free_tries;
    return true;
  }
  if (ode_method_changes == 0 && mag(ode_to - ode_time) < scale(Record(kShortRun), step.stride)) {
    return false;
  }
  // A long run is tried now and then in any case.
  return looks_stiff(step) || (ode_steps & (4 * kMostWait - 1)) < kLeastWait;
}

/// The time that a Taylor step would take.
inline Record taylor_reach(Record stiffness) {
  return kLags > 0 ? smaller(taylor_limit / stiffness, shortest_lag) : taylor_limit / stiffness;
}

/// After Taylor steps: a constant, over a step that would pay and that the time can follow.
inline void make_first_guess(const Step& step, Record stiffness) {
  // A step that something else kept shorter than stability does will grow again.
  taylor_limit = larger(stiffness * scale(step.free, step.exponent), 1);
  implicit_aim.reach =
      2 * kImplicitCost * taylor_reach(stiffness) + two_to(least_step() + kFar + 2);
  recast(0);
}

enum class Trial : int { skipped, failed, planned };

inline Trial attempt_implicit_step(Step& step) {
  // An event may have fired if there is doubt.
  if (is_cut(step) || (kEvents > 0 && step.in_doubt)) return Trial::skipped;
  if (step.implicit_run == 0) {
    taylor_stride = step.stride;
    try {
      if (!is_worth_a_try(step)) return Trial::skipped;
    } catch (...) {
      return Trial::failed;
    }
  }
  if (kRelays > 0) find_slides(step);
  try {
    load_point();
    find_jacobian();
    const Record stiffness = find_stiffness();
    if (step.implicit_run == 0) make_first_guess(step, stiffness);
    if (!kPrefersImplicit) implicit_aim.least_reach = taylor_reach(stiffness) * kImplicitCost;
  } catch (...) {
    return Trial::failed;
  }
  step.is_fine = false;
  step.origin = ode_time;
  return plan_implicit_step(step, implicit_aim) ? Trial::planned : Trial::failed;
}

inline void go_back_to_taylor(Step& step, long wait) {
  if (step.implicit_run > 0) {
    ++ode_method_changes;
    if (is_cut(step) || step.implicit_run >= kWorthwhileRun) {
      free_tries = kFreeTries;
      wait_after_failure = kLeastWait;
      wait = kLeastWait;
    }
  }
  step.implicit_run = 0;
  next_implicit_try = ode_steps + wait;
}

/// Plans an implicit step and returns true, if that is the better kind.
inline bool try_implicit(Step& step) {
  const Trial trial = attempt_implicit_step(step);
  if (trial != Trial::skipped) step.stride = taylor_stride;
  if (trial == Trial::planned) {
    if (step.implicit_run++ == 0) ++ode_method_changes;
    step.source = kByScheme;
    step.in_doubt = false;
    step.stays_fine = false;
    fine_steps = 0;
    return true;
  }
  long wait = kLeastWait;
  if (trial == Trial::failed) {
    step.cut = kNoCut;
    step.in_doubt = true;
    wait = wait_after_failure;
    // With delays, a try often fails only because a kink lies just ahead.
    if (wait < (kLags > 0 ? 2 * kLeastWait : kMostWait)) wait_after_failure *= 2;
  }
  go_back_to_taylor(step, wait);
  return false;
}

}  // namespace ode
