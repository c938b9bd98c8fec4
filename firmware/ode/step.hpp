// A step: the polynomials in `series`, and the stretch over which they hold.
#pragma once

#include "ode/vectors.hpp"

namespace ode {

/// How the series was found, in the order of the attempts.
enum Source : int { kByScheme, kFromConstant, kFromBeside, kNoSeries };
constexpr long kNoCut = -1;

/// The polynomial at u is the solution at the time origin + u * scale.
struct Step {
  Record origin;  // ode_time, or 0 in a fine step
  Record scale = 1;
  long exponent = 0;  // the scale of a Taylor series is direction * 2^exponent

  Source source = kByScheme;
  int order = 0;
  Power last = Power(0);  // the horizon of the series, -(order + 1)
  Record moving_time;     // ode_time + scale / G
  Record norm;            // order by order, the sum of the relative sizes of all coefficients
  Record motion;          // the same for the states alone

  Record length;      // u at the end
  Record end;         // the time there
  Record free;        // the length before any switch or the end of the run cut it
  long cut = kNoCut;  // the level that ends the step

  long stride = 0;        // log2 of the time that the next step should take
  bool in_doubt = false;  // the series alone does not vouch for this step
  bool is_fine = false;   // these three are for adaptive/fine.hpp
  bool stays_fine = false;
  bool in_burst = false;
  long implicit_run = 0;  // implicit steps in a row
};

constexpr bool is_cut(const Step& step) { return kLevels > 0 && step.cut >= 0; }

/// Of the run: 1 or -1.
inline Record direction = 1;

/// How far the time a lies beyond b, along the run.
[[gnu::always_inline]] inline Record beyond(Record a, Record b) { return (a - b) * direction; }

/// log2 of the shortest step that the time can follow: four of its last places.
inline long least_step() { return max(expo(ode_time) + 3 - kPrecision, kBottom); }

inline void set_scale(Step& step, long exponent) {
  step.exponent = exponent;
  step.scale = scale(direction, exponent);
}

[[gnu::always_inline]] inline void set_order(Step& step, int order) {
  step.order = order;
  step.last = -(order + 1) * kUnit;
}

/// The length is the difference of two times, so none is lost.
inline void end_step_at(Step& step, Record time) {
  step.end = time;
  step.length = (time - step.origin) / step.scale;
}

/// The same, unless the step ends sooner.
inline void end_step_by(Step& step, Record time) {
  if (beyond(step.end, time) > 0) end_step_at(step, time);
}

/// Gives f the time that goes with states that are known down to `depth`.
inline void load_time(const Step& step, Power depth) {
  if (kUsesTime) model_time = trunc(step.moving_time, depth);
}

/// Makes the series of the time and the states f's argument.
inline void load_series(const Step& step) {
  load_time(step, step.last);
  for (int i = 0; i < kEquations; ++i) argument[i] = trunc(series[i], step.last);
}

}  // namespace ode
