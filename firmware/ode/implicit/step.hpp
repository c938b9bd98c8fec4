// Plans one implicit step. Its polynomial goes to `series`, and f is called on that, so rows,
// switches, events and watches are dealt with as in a Taylor step.
#pragma once

#include "ode/adaptive/check.hpp"
#include "ode/adaptive/delays.hpp"
#include "ode/implicit/growth.hpp"
#include "ode/implicit/newton.hpp"
#include "ode/switches.hpp"

namespace ode {

constexpr int kMostAttempts = 12;
constexpr int kLookOrder = max(kStages + 2, kLevels > 0 ? kOrder : 0);
/// No node may lie past a switch. So the nodes stop short of one, and the polynomial is used beyond
/// them by at most one part in so many of the step.
constexpr int kOverhang = kStages * kStages;
/// log2 of the most that a step grows by. A polynomial of high degree is a poor guess far ahead.
constexpr int kMostGrowth = kStages < 12 ? 2 : 1;

struct Aim {
  Record reach;        // the time that the step should take
  Record least_reach;  // under this, Taylor steps are cheaper
  Record last_node;    // its time
};

inline Record new_powers[kStages];

/// Puts a line in the place of u in each polynomial, and the point in the place of its first term.
inline void recast(Record line) {
  new_powers[0] = line;
  for (int j = 1; j < kStages; ++j) new_powers[j] = line * new_powers[j - 1];
  for (int i = 0; i < kEquations; ++i) {
    const Record p = exact(series_at(i));
    Record sum = 0;
    for (int j = kStages; j > 0; --j) sum = mac(sum, digit(p, -j), new_powers[j - 1]);
    set_series(i, sum - digit(sum, 0) + point_at(i));
  }
}

/// Changes the scale, and makes u = step.length the start of the polynomials.
inline void rescale(Step& step, Record new_scale) {
  const Record line = shift(new_scale / step.scale, -1) + step.length;
  step.scale = new_scale;
  step.length = 0;
  recast(line);
}

/// Makes u = 1 the end of a step of aim.reach, or of the run. Returns false if that is too short.
inline bool take_aim(Step& step, Aim& aim) {
  const Record reach = aim.reach;
  if (expo(reach) < least_step() + kFar || reach < aim.least_reach) return false;
  // Rounding must not leave a sliver of the run.
  const bool is_last = reach / 4096 + reach >= mag(ode_to - ode_time);
  aim.last_node = is_last ? ode_to : mac(ode_time, reach, direction);
  rescale(step, aim.last_node - ode_time);
  return true;
}

/// Finds the levels and the watches along the polynomials.
inline void expand_along_polynomials(const Step& step) {
  model_time = trunc(shift(step.scale, -1) + ode_time, step.last);
  load_polynomials(step.last);
  clear_switches();
  if (kSwitches + kWatches > 0) find_slope();
  if (kEvents > 0) expand_conditions();
}

/// Sets the step as far as the last node, or as the watches and levels allow. A level that ends it
/// may lie in the overhang. Returns false if there is no room for a step.
inline bool look_ahead(Step& step, Record last_node) {
  step.exponent = expo(step.scale);
  rescale(step, scale(direction, step.exponent));
  set_order(step, kLookOrder);
  if (kLevels + kWatches > 0) expand_along_polynomials(step);
  measure(step);
  step.motion = 0;  // a variable that is all noise has large terms, and is none the worse for them
  if (!try_step(step, heed_watches(step, suggested_step(step)))) return false;
  if (kLevels > 0) {
    end_step_by(step, mac(last_node, last_node - ode_time, Record(1) / kOverhang));
    if (kLags > 0) heed_delays(step, true);
    cut_at_levels(step);
    if (is_cut(step) || ends_at_kink(step)) return true;
  }
  end_step_by(step, last_node);
  return true;
}

/// Aims again, short of any switch that the first guess meets.
inline bool aim_short_of_switches(Step& step, Aim& aim) {
  if (!look_ahead(step, aim.last_node)) return false;
  aim.reach = mag(step.end - ode_time);
  if (is_cut(step) || ends_at_kink(step)) aim.reach *= Record(2 * kOverhang - 1) / (2 * kOverhang);
  step.length = 0;
  return take_aim(step, aim);
}

/// Traps unless the level that ends the step follows its series.
inline void confirm_cut(const Step& step) {
  cut_series = level_series(step.cut);
  model_time = mac(ode_time, near_end(step), step.end - ode_time);
  const Record u = (model_time - ode_time) / step.scale;
  evaluate_model_at(u);
  check_cut(step, u);
}

/// The factor on the step that makes the next error about a quarter of what is allowed.
inline Record growth_for(Record error, bool may_grow) {
  const long most = may_grow ? kMostGrowth * (kStages + 1) : 0;
  const long room = max(min(-expo(error) - 2, most), -2L * (kStages + 1));
  return eval(exactly("1 + G^-1 + G^-2/2 + G^-3/6 + G^-4/24"), room * radau_log_growth);
}

/// A ghost that does not grow keeps its value, and so has no say in the length of the step.
inline void still_ghosts() {
  for (int i = 0; i < kEquations; ++i) {
    if (is_ghost(i) && mag(eval(series_at(i), 1)) <= mag(point_at(i))) set_series(i, point_at(i));
  }
}

/// Solves for the polynomials and adapts the reach. Returns whether they are accurate.
inline bool solve_stages(const Step& step, Aim& aim, bool is_first_attempt) {
  const Record h = step.scale;
  allow_for_rounding(h);
  factor(h);
  if (ghosts > 0) allow_for_ghosts();
  const bool is_quick = collocate(h) < 2 * kMostNewtonIterations / 3;
  const Record error = estimate_error(h);
  aim.reach = growth_for(error, is_quick && is_first_attempt) * mag(h);
  return error <= 1;
}

inline long next_leap = 0;  // a step

/// A strong delayed term defeats Newton's iteration in steps a few times its lag, to which it is
/// neither known nor the variable itself. So now and then a failure there asks for a far longer
/// one.
inline bool should_leap(Record failed_reach) {
  if (kLags == 0 || ode_steps < next_leap) return false;
  if (failed_reach < shortest_lag || failed_reach > 64 * shortest_lag) return false;
  next_leap = ode_steps + 64;
  return true;
}

/// Takes the polynomials beyond u = step.length as its first guess. Returns whether it finds a
/// step.
inline bool plan_implicit_step(Step& step, Aim& aim) {
  bool has_leapt = false;
  for (int attempt = 0; attempt < kMostAttempts; ++attempt) {
    try {
      if (!take_aim(step, aim) || (kSwitches > 0 && !aim_short_of_switches(step, aim))) break;
      if (has_leapt) {
        load_point();
        find_jacobian();
      }
      if (solve_stages(step, aim, attempt == 0)) {
        check_growth(step.scale, aim.last_node);
        if (ghosts > 0) still_ghosts();
        if (!look_ahead(step, aim.last_node)) break;
        if (is_cut(step)) confirm_cut(step);
        aim.reach = smaller(aim.reach, scale(mag(step.end - ode_time), kMostGrowth));
        return true;
      }
    } catch (...) {
      const Record reach = mag(aim.last_node - ode_time);
      const bool leaps = should_leap(reach);
      has_leapt = has_leapt || leaps;
      aim.reach = leaps ? 256 * shortest_lag : reach * 0.375;
      recast(0);
    }
    step.length = 0;
  }
  return false;
}

}  // namespace ode
