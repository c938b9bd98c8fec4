// The paper's Methods 1.0 to 1.3: order 2 at each finite step, and three ways to use a correction.
//
// Let y be the polynomial at the step's start, and z the one at its end, where y arrives. The blend
// r has the coefficients tau y + (1 - tau) z, but for its constant term y(0) + (1 - tau)(y(0) -
// z(0)). At the step's end that leaves r - y = 2 (1 - tau)(y(0) - z(0)), the correction.
//   1.1 sums the corrections and shows y plus the sum, but goes on from y.
//   1.2 goes on from r, with fresh derivatives.
//   1.3 goes on from r, with the derivatives of z.

#include "ode/fixed_steps.hpp"
#include "ode/series/expand.hpp"

namespace ode {

constexpr int kVariant = 1;

extern "C" {
inline Record ode_weight = 0.5;  // tau
}

inline Record starts[kEquations];  // y(0)
inline Record corrections[kEquations];

/// Follows y to u.
inline void predict(Record u) {
  for (int i = 0; i < kEquations; ++i) {
    if (kVariant > 0) starts[i] = point[i];
    if (kRowGrid) {
      spans[i].first_value = kVariant == 1 ? point[i] + corrections[i] : point[i];
      spans[i].first_rise = digit(series[i], -1) * u;
      spans[i].last_rise = -eval(weight(series[i]), u);
    }
    point[i] = eval(series[i], u);
    if (kRowGrid) spans[i].last_value = point[i];
  }
}

/// Finds z. f need not exist past the end of the run, so there it takes Corollary 1.
inline void expand_at_end(Step& step) {
  const Record start = ode_time;
  ode_time = step.end;
  if (step.end == ode_to) step.scale = -direction;
  expand_or_fail(step);
  ode_time = start;
}

/// Follows z back to u, the start of the step.
inline void correct(Record u) {
  const Record share = 2 * (1 - ode_weight);
  for (int i = 0; i < kEquations; ++i) {
    const Record correction = share * (starts[i] - eval(series[i], u));
    if (kVariant == 1) {
      corrections[i] += correction;
    } else {
      point[i] += correction;
      series[i] += correction;
    }
    if (kRowGrid) spans[i].last_value = kVariant == 1 ? point[i] + corrections[i] : point[i];
  }
}

inline void take_step(Step& step, Record h) {
  if (kVariant == 0 || kVariant == 2 || ode_steps == 0) {
    step.scale = direction;
    expand_or_fail(step);
  }
  predict(h * step.scale);
  if (kVariant == 0) return;
  expand_at_end(step);
  correct(-(h * step.scale));
}

inline void show_point(Step& /*step*/) {
  model_time = ode_time;
  for (int i = 0; i < kEquations; ++i) {
    argument[i] = kVariant == 1 ? point[i] + corrections[i] : point[i];
  }
}

}  // namespace ode

int main() { ode::solve_in_fixed_steps(); }
