// The baselines, on finite numbers: Euler's method, Heun's, and the classical Runge-Kutta method.
// `series` holds the weighted sum of the slopes.

#include "ode/fixed_steps.hpp"

namespace ode {

constexpr int kSlopes = 4;  // in a step: 1, 2 or 4

/// The slope where the last one leads to in the time h.
inline void find_slope_ahead(Record h) {
  if (kUsesTime) model_time = ode_time + h;
  for (int i = 0; i < kEquations; ++i) argument[i] = point[i] + h * slope[i];
  find_slope();
}

inline void add_slope_twice() {
  for (int i = 0; i < kEquations; ++i) series[i] += 2 * slope[i];
}

inline void take_step(Step& /*step*/, Record h) {
  find_slope_at_point();
  for (int i = 0; i < kEquations; ++i) {
    if (kRowGrid) spans[i].first_rise = h * slope[i];
    if (kSlopes > 1) series[i] = slope[i];
  }
  if (kSlopes == 4) {
    find_slope_ahead(h / 2);
    add_slope_twice();
    find_slope_ahead(h / 2);
    add_slope_twice();
  }
  if (kSlopes > 1) find_slope_ahead(h);
  const Record part = kSlopes > 1 ? h / (2 * (kSlopes - 1)) : h;
  for (int i = 0; i < kEquations; ++i) {
    if (kRowGrid) spans[i].first_value = point[i];
    point[i] += part * (kSlopes > 1 ? series[i] + slope[i] : slope[i]);
    if (kRowGrid) spans[i].last_value = point[i];
    if (kRowGrid) spans[i].last_rise = h * slope[i];
  }
}

inline void show_point(Step& /*step*/) { load_point(); }

}  // namespace ode

int main() { ode::solve_in_fixed_steps(); }
