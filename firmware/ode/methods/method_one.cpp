// The paper's Methods 1.0 to 1.3: order 2 at each finite step, and three ways to use a correction.
//
// Let y be the polynomial at the step's start, and z the one at its end, where y arrives. The blend
// r has the coefficients tau y + (1 - tau) z, but for its constant term y(0) + (1 - tau)(y(0) -
// z(0)). At the step's end that leaves r - y = 2 (1 - tau)(y(0) - z(0)), the correction.
//   1.1 sums the corrections and shows y plus the sum, but goes on from y.
//   1.2 goes on from r, with fresh derivatives.
//   1.3 goes on from r, with the derivatives of z.
#include <grossone/method.hpp>
using namespace grossone::kernel;

constexpr int kVariant = 1;

extern "C" {
Record ode_weight = 0.5;  // tau
}

bool has_started = false;
Vector series;
Vector values;  // from which the method goes on
Vector corrections;
Vector first_rises;
Vector last_rises;

void step(Record t, Record h, Vector& y) {
  if (kVariant != 1 || !has_started) {
    for (int i = 0; i < kEquations; ++i) values[i] = y[i];
  }
  if (kVariant == 0 || kVariant == 2 || !has_started) taylor(t, values, series);
  has_started = true;
  for (int i = 0; i < kEquations; ++i) {
    first_rises[i] = digit(series[i], -1) * h;
    last_rises[i] = -eval(weight(series[i]), h);
    y[i] = eval(series[i], h);
  }
  if (kVariant == 0) return;

  taylor(t + h, y, series);
  const Record share = 2 * (1 - ode_weight);
  for (int i = 0; i < kEquations; ++i) {
    const Record correction = share * (values[i] - eval(series[i], -h));
    if (kVariant == 1) {
      values[i] = y[i];
      corrections[i] += correction;
      y[i] += corrections[i];
    } else {
      y[i] += correction;
      series[i] += correction;
    }
  }
}

void row(const Span& span, Record u, Vector& y) {
  for (int i = 0; i < kEquations; ++i)
    y[i] = cubic(u, span.start[i], first_rises[i], span.end[i], last_rises[i]);
}
