// Checks a step against the equation itself, and halves it until it holds.
//
// One point is at the end, where a missing term shows most. An f that is flat at both ends would
// pass that, so the other is at the golden section, which no round number hits. An autonomous f
// gets the second only when there is doubt: it cannot keep a pulse in store.
#pragma once

#include "ode/adaptive/birth.hpp"
#include "ode/adaptive/noise.hpp"
#include "ode/adaptive/probes.hpp"
#include "ode/adaptive/step_size.hpp"
#include "ode/margins.hpp"

namespace ode {

inline Record golden_section() { return exactly("(sqrt(5) - 1)/2"); }

/// That of the level at step.cut, which the check's calls of f overwrite.
inline Record cut_series;

struct Probe {
  Record u;
  Record time;
};

/// A place at this part of the step, whose time a digit can hold.
inline Probe probe_at(const Step& step, Record part) {
  const Record u = step.length * part;
  if (!kUsesTime) return {u, 0};
  if (step.is_fine) return {u, ode_time};
  const Record time = mac(ode_time, u, step.scale);
  return {scale(mag(time - ode_time), -step.exponent), time};
}

/// The part of the step that is just inside its end. Past the end f may be undefined, and within
/// rounding of a switch it may be on the other branch.
inline Record near_end(const Step& step) {
  long gap = is_cut(step) ? -10 : kHalfDigit;
  if (!step.is_fine)
    gap = max(gap, min(least_step() - (expo(step.length) + step.exponent + 1), 0L));
  return 1 - two_to(gap);
}

/// Traps unless the level that ends the step is what its series says at u. The root would be
/// misplaced otherwise, and by too little for f to show it.
inline void check_cut(const Step& step, Record u) {
  const long level = step.cut;
  const Record value = is_switch(level) ? model_switches[level] : model_values[level - kSwitches];
  const Record error = mag(eval(cut_series, u) - digit(value, 0));
  const Record rounding = blurs[level] + mag(margins[level]);
  if (error > scale(eval(mag(cut_series), step.free), kAllowed + 2) + rounding) reject_step();
}

/// Traps unless each condition is near its series at u, and has its sign. This only has to catch a
/// term that the series lacks, so half the digits will do.
inline void check_conditions(Record u) {
  for (int event = 0; event < kEvents; ++event) {
    const Record g = conditions[event];
    const Record size = eval(mag(g), u);
    const Record expected = eval(g, u);
    const Record error = mag(expected - model_values[event]);
    const int side = cmp(expected, 0);
    const bool is_opposite = side != 0 && side + cmp(model_values[event], 0) == 0;
    if (is_opposite && error < scale(size, kNoisyCondition)) reject_step();
    if (error >= scale(size + 1, min(kAllowed - kHalfDigit, -4L))) reject_step();
  }
}

/// Sets `slope` and the levels at the polynomials' values for u, and model_time.
inline void evaluate_model_at(Record u) {
  load_values(u);
  find_slope();
  if (kEvents > 0) model_conditions();
}

/// Traps if a variable ends far smaller and flatter than it began. It has then lost digits by
/// cancellation, however well the equation holds.
inline void refuse_collapse(int i, Record least) {
  if (mag(argument_at(i)) + floor_of(i) < least) reject_step();
}

/// Traps unless the equation holds at this part of the step.
inline void check_at(const Step& step, Record part) {
  const Probe probe = probe_at(step, part);
  if (kUsesTime) model_time = probe.time;
  evaluate_model_at(probe.u);
  check_conditions(probe.u);
  if (is_cut(step)) check_cut(step, probe.u);
  const Record distance = step.scale * probe.u;
  bool holds = true;
  for (int i = 0; i < kEquations; ++i) {
    const Record size = mag(point[i]);
    const Record fall = eval(weight(series[i]), probe.u);
    const Record rise = mag(fall);
    if (defect_of(fall, distance, slope[i]) >= allowed_defect(i, size, rise)) holds = false;
    if (rise < size / 256) refuse_collapse(i, size / 256);
  }
  if (!holds) kHasNoise ? excuse_noise(step, probe.u) : reject_step();
}

inline bool holds(const Step& step) {
  if (kDirections > 0 && may_pass_landing(step)) return false;
  if (is_cut(step)) cut_series = level_series(step.cut);
  noise_samples = 0;
  try {
    if (kUsesTime || step.in_doubt) check_at(step, golden_section());
    check_at(step, near_end(step));
  } catch (...) {
    return false;
  }
  return true;
}

/// The quick test only says yes: on any doubt the general one decides. Its second point is the very
/// end of the step, so it also gives the next point and f's digits there.
inline bool holds_in_series_memory(const Step& step) {
  if (!kResumes || kEvents > 0 || !is_resumed() || step.is_fine || step.end == ode_to) return false;
  if (is_cut(step) || (kHasNoise && slack_step == ode_steps)) return false;
  resumed_step = -1;  // the probes overwrite the finite digits
  try {
    keep_start();
    if (kUsesTime || step.in_doubt) {
      const Probe probe = probe_at(step, golden_section());
      probe_series(step, probe.u, probe.time);
    }
    probe_series(step, step.length, kUsesTime ? step.end : 0);
    if (any_has_collapsed()) return false;
  } catch (...) {
    return false;
  }
  probed_step = ode_steps;
  return true;
}

/// Returns as try_step does.
inline bool check_step(Step& step) {
  for (bool is_whole = true; !(is_whole && holds_in_series_memory(step)) && !holds(step);) {
    step.in_doubt = true;
    is_whole = kMayHaveChains && try_birth(step);
    if (is_whole) {
      set_scale(step, step.stride);
      expand(step);
      if (!choose_step(step)) return false;
    } else {
      step.cut = kNoCut;
      if (!try_step(step, step.length / 2)) return false;
    }
  }
  step.in_doubt = false;
  return true;
}

}  // namespace ode
