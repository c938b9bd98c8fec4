// The implicit midpoint rule, which is Gauss collocation with one stage:
//   grossone solve MODEL.ode --method host/examples/midpoint.cpp --step 0.1
#include <grossone/method.hpp>
using namespace grossone::kernel;

// The middle m of the step solves m = y + h/2 f(t + h/2, m).
void step(Record t, Record h, Vector& y) {
  Vector middle;
  for (int i = 0; i < kEquations; ++i) middle[i] = y[i];

  for (int iteration = 0; iteration < 20; ++iteration) {
    Vector change;
    Matrix a;
    f(t + h / 2, middle, change);
    jacobian(t + h / 2, middle, a);
    for (int i = 0; i < kEquations; ++i) {
      change[i] = y[i] + h / 2 * change[i] - middle[i];
      for (int k = 0; k < kEquations; ++k) a[i][k] = (i == k ? 1 : 0) - h / 2 * a[i][k];
    }
    solve(a, change);

    Record moved = 0;
    Record size = 0;
    for (int i = 0; i < kEquations; ++i) {
      middle[i] += change[i];
      moved += abs(change[i]);
      size += abs(middle[i]);
    }
    // Newton's method doubles the digits that are right, so half of them are enough here.
    if (moved > scale(size, -machine::kPrecision / 2)) continue;
    for (int i = 0; i < kEquations; ++i) y[i] = 2 * middle[i] - y[i];
    return;
  }
  fail("Newton's method does not converge; take a shorter step");
}
