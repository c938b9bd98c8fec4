// The baselines, on finite numbers: Euler's method, Heun's, and the classical Runge-Kutta method.
#include <grossone/method.hpp>
using namespace grossone::kernel;

constexpr int kSlopes = 4;  // in a step: 1, 2 or 4

Vector first;
Vector last;

/// Replaces `slope` by the one where it leads to in the time h.
[[gnu::always_inline]] inline void look_ahead(Record t, Record h, const Vector& y, Vector& slope) {
  Vector ahead;
  for (int i = 0; i < kEquations; ++i) ahead[i] = y[i] + h * slope[i];
  f(t + h, ahead, slope);
}

void step(Record t, Record h, Vector& y) {
  Vector slope;
  Vector sum;
  f(t, y, slope);
  for (int i = 0; i < kEquations; ++i) sum[i] = first[i] = slope[i];
  for (int stage = 0; kSlopes == 4 && stage < 2; ++stage) {
    look_ahead(t, h / 2, y, slope);
    for (int i = 0; i < kEquations; ++i) sum[i] += 2 * slope[i];
  }
  if (kSlopes > 1) look_ahead(t, h, y, slope);
  const Record part = kSlopes > 1 ? h / (2 * (kSlopes - 1)) : h;
  for (int i = 0; i < kEquations; ++i) {
    y[i] += part * (kSlopes > 1 ? sum[i] + slope[i] : slope[i]);
    last[i] = slope[i];
  }
}

/// The method's own continuous extension, which costs no call of f.
void row(const Span& span, Record u, Vector& y) {
  for (int i = 0; i < kEquations; ++i)
    y[i] = cubic(u, span.start[i], span.h * first[i], span.end[i], span.h * last[i]);
}
