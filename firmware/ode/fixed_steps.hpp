// Runs a method that is written against method.hpp. The method's own file comes before this one,
// inside the namespace `method`, so that its names cannot hide any of the solver's.
#pragma once

#include <grossone/method.hpp>

#include "ode/rows.hpp"
#include "ode/series/expand.hpp"
#include "ode/start.hpp"

namespace ode {

extern "C" {
inline Record ode_fixed_step;
}

inline Step fixed_step;
inline Span last_span;

/// p(-u)
inline Record mirrored(Record p) {
  Record result = big_o(shift(Record(1), horizon(p)));
  for (int k = 0; k <= kOrder; ++k) {
    const Record term = term_of(p, -k * kUnit);
    result += k % 2 == 0 ? term : -term;
  }
  return result;
}

namespace usual {

/// The cubic through the solution's values and slopes at both ends.
inline void row(const Span& span, Record u, Vector& y) {
  static Vector first;
  static Vector last;
  grossone::kernel::f(span.t, span.start, first);
  grossone::kernel::f(fixed_step.end, span.end, last);
  for (int i = 0; i < kEquations; ++i)
    y[i] = cubic(u, span.start[i], span.h * first[i], span.end[i], span.h * last[i]);
}

}  // namespace usual
}  // namespace ode

namespace grossone::kernel {

void f(Record t, const Vector& y, Vector& slope) {
  if (ode::kUsesTime) ode::model_time = t;
  for (int i = 0; i < kEquations; ++i) ode::argument[i] = y[i];
  ode::find_slope();
  for (int i = 0; i < kEquations; ++i) slope[i] = ode::slope[i];
}

void taylor(Record t, const Vector& y, Vector& series) {
  ode::Step& step = ode::fixed_step;
  const Record start = ode::ode_time;
  ode::ode_time = mag(t - step.end) <= ode::ode_slack ? step.end : t;
  // f need not exist past the end of the run, so there the series comes from Corollary 1.
  step.scale = ode::ode_time == ode::ode_to ? -ode::direction : ode::direction;
  for (int i = 0; i < kEquations; ++i) ode::point[i] = y[i];
  ode::expand_or_fail(step);
  ode::ode_time = start;
  for (int i = 0; i < kEquations; ++i) series[i] = ode::series[i];
  for (int i = 0; step.scale < 0 && i < kEquations; ++i) series[i] = ode::mirrored(series[i]);
}

void jacobian(Record t, const Vector& y, Matrix& result) {
  static Vector moved;
  static Vector slope;
  ++ode::ode_jacobians;
  ode::model_flat = Power(0);
  for (int i = 0; i < kEquations; ++i) moved[i] = y[i];
  for (int k = 0; k < kEquations; ++k) {
    moved[k] = trunc(y[k] + 1 / G, -2);
    f(t, moved, slope);
    moved[k] = y[k];
    for (int i = 0; i < kEquations; ++i) result[i][k] = digit(slope[i], -1);
  }
}

}  // namespace grossone::kernel

// `method::row` names the usual one only if the method has none of its own.
namespace method {
using namespace ode::usual;
}

namespace ode {

/// The solver's own code counts on plain numbers.
inline Record plain(Record y) {
  if (cmp(y, digit(exact(y), 0)) != 0) {
    fail("the method's result has an infinite or infinitesimal part; keep only digit(y, 0)");
  }
  return y;
}

inline void interpolate(const Step& /*step*/, Record time) {
  static Vector y;
  method::row(last_span, (time - last_span.t) / last_span.h, y);
  model_time = time;
  for (int i = 0; i < kEquations; ++i) argument[i] = plain(y[i]);
}

inline void show_point(Step& /*step*/) { load_point(); }

inline void take_step(Span& span) {
  for (int i = 0; i < kEquations; ++i) {
    if (kRowGrid) span.start[i] = point[i];
    span.end[i] = point[i];
  }
  method::step(span.t, span.h, span.end);  // needs void step(Record t, Record h, Vector& y)
  write_rows_inside(fixed_step);
  for (int i = 0; i < kEquations; ++i) point[i] = plain(span.end[i]);
}

inline void solve_in_fixed_steps() {
  start_model();
  start_rows();
  const Grid nodes = make_grid(ode_fixed_step);
  while (!arrive(fixed_step)) {
    limit_steps();
    fixed_step.end = grid_point(nodes, ode_steps + 1);
    last_span.t = ode_time;
    last_span.h = fixed_step.end - ode_time;
    take_step(last_span);
    ode_time = fixed_step.end;
    ++ode_steps;
  }
}

}  // namespace ode

int main() { ode::solve_in_fixed_steps(); }
