// The step that the series suggests.
#pragma once

#include "ode/adaptive/fine.hpp"
#include "ode/adaptive/watches.hpp"
#include "ode/errors/stalls.hpp"
#include "ode/nodes.hpp"

namespace ode {

extern "C" {
extern const Record ode_log_tolerance;  // log2(2 * ode_tolerance)
/// The longest first step and the longest later one, or 0 for any.
extern const Record ode_step_caps[2];
}

/// Ends the step at u, or else at the next stop, and then returns true.
inline bool set_step(Step& step, Record u) {
  const Record duration = scale(u, step.exponent);
  const bool is_last = duration >= mag(next_stop() - ode_time);
  if (is_last) step.in_doubt = true;
  end_step_at(step, is_last ? next_stop() : mac(ode_time, duration, direction));
  return is_last;
}

inline Record capped(const Step& step, Record u) {
  const Record cap = ode_step_caps[ode_steps == 0 ? 0 : 1];
  return cap != 0 && cap < scale(u, step.exponent) ? scale(cap, -step.exponent) : u;
}

/// Sets the step u, and makes it the next one's stride. Returns false if it is too short to take.
inline bool try_step(Step& step, Record u) {
  step.free = kHasStepCaps ? capped(step, u) : u;
  step.stride = expo(step.free) + step.exponent;
  if (step.stride < kBottom) {
    step.stride = kBottom;
    return false;
  }
  find_burst(step);
  const long least = least_step();
  if (!step.is_fine) return !step.in_burst && (set_step(step, step.free) || step.stride >= least);
  set_fine_step(step, least);
  return true;
}

/// log2 of the order-th root of a coefficient, rounded up; hugely negative for 0.
[[gnu::always_inline]] inline Record log_root(Record coefficient, Record inverse) {
  return Record(expo(coefficient) + 1) * inverse;
}

inline const Record kLastInverse = Record(1) / kOrder;
inline const Record kNextToLastInverse = Record(1) / max(kOrder - 1, 1);

/// A division costs several products, and the order is nearly always kOrder.
[[gnu::always_inline]] inline Record inverse_order(const Step& step, int less) {
  if (step.order != kOrder) return Record(1) / (step.order - less);
  return less == 0 ? kLastInverse : kNextToLastInverse;
}

/// log2 of a step that samples the run in 32 to 64 places.
inline long sampling_stride = 0;

/// Bounds the log2 of a step that is much longer than the one before.
inline Record bounded_leap(const Step& step, Record log_u) {
  // The last coefficients vanish, and so say nothing.
  if (log_u >= two_to(20)) log_u = max(sampling_stride, least_step()) - step.exponent;
  return smaller(log_u, kLeap);
}

/// 2^x to 0.5%, and no less than twice the least normal digit.
inline Record rough_power_of_two(Record x) {
  const Record above = larger(x, kMinExponent + 1) - (kMinExponent + 1);
  const long whole = fix(above);
  return scale(eval(exactly("1 + 0.65G^-1 + 0.35G^-2"), above - whole), whole + kMinExponent + 1);
}

/// The last two coefficients give a radius, and the step is radius * (2 tolerance)^(1/order). That
/// alone is wrong wherever they happen to be small, so the step is bounded in two more ways.
inline Record suggested_step(Step& step) {
  const Record norm = step.norm;
  const Record inverse = inverse_order(step, 0);
  Record log_growth = log_root(digit(norm, step.last + kUnit), inverse);
  const Record log_part = ode_log_tolerance * inverse;
  if (kOrder > 1) {
    log_growth =
        larger(log_growth, log_root(digit(norm, step.last + 2 * kUnit), inverse_order(step, 1)));
  }
  Record log_u = log_part - log_growth;
  if (log_u >= 1.5) {
    step.in_doubt = true;
    log_u = bounded_leap(step, log_u);
  }
  Record u = rough_power_of_two(log_u);
  // Large terms that cancel would leave their rounding errors behind. They come early.
  const Record motion = trunc(step.motion, -(kOrder / 2 + 2));
  for (int halvings = 0; eval(motion, u) >= 9 * kEquations && halvings < 10; ++halvings) u /= 2;
  return u;
}

/// Returns as try_step does.
inline bool choose_step(Step& step) {
  const Record u = suggested_step(step);
  if (!try_step(step, kWatches > 0 ? heed_all_watches(step, u) : u)) return false;
  // No series shows how fast the error of a stalled variable changes its pace.
  const bool may_hide = kJudged && (kEquations > 1 || !kResumes);
  if (!may_hide || step.stride <= sampling_stride || !any_has_stalled()) return true;
  return try_step(step,
                  smaller(step.free, two_to(max(sampling_stride, least_step()) - step.exponent)));
}

}  // namespace ode
