// The program of `taylor`: the derivatives of orders 0 to kOrder, a row for each order.

#include "ode/series/expand.hpp"
#include "ode/start.hpp"

namespace ode {

constexpr bool kBackward = false;  // the infinitesimal step is -1/G
constexpr bool kAdvances = false;  // the derivatives are the polynomial's, at ode_advance

extern "C" {
inline Record ode_advance;
}

inline Step step;

/// It has a label, so that a benchmark can call it alone.
extern "C" inline void ode_expand() { expand_or_fail(step); }

/// Section 4.2: the polynomial at H + 1/G holds its own derivatives at H. Each order adds its term
/// c_j (H + 1/G)^j to what the lower orders gave.
inline Record advanced(Record p, Record u, Power last) {
  Record sum = digit(p, 0);
  Record power = 1;
  for (Power depth = -kUnit; depth > last; depth -= kUnit) {
    power *= u;
    sum = mac(sum, digit(p, depth), power);
  }
  return sum;
}

inline void write_derivative(int i, Power depth, Record derivative, Record sign) {
  // Theorem 1 gave the derivative itself, which dividing by j! and back would round.
  if (kEulerScheme && !kAdvances && step.source == kByScheme && depth < Power(0)) {
    derivative = digit(derivative_digits[i], depth);
  }
  derivative *= sign;
  if (!kErrorControl) return out(derivative);
  const Record error = depth < Power(0) ? digit(error_digits[i], depth) * sign : 0;
  out(derivative + error);
  out(derivative);
  out(error);
}

inline void write_derivatives() {
  start_model();
  step.scale = kBackward ? -1 : 1;
  ode_expand();
  if (kErrorControl && step.source != kByScheme) {
    fail("error control needs Euler steps, and f is 0/0, loses orders or stands on a switch here");
  }
  if (kAdvances) {
    const Record u = (ode_advance + 1 / G) * step.scale;
    for (int i = 0; i < kEquations; ++i) set_series(i, advanced(series_at(i), u, step.last));
  }
  Record factorial = 1;
  Record sign = 1;
  Power depth = Power(0);
  for (int order = 0; order <= kOrder; ++order, depth -= kUnit) {
    for (int i = 0; i < kColumns; ++i) {
      write_derivative(i, depth, digit(series[i], depth) * factorial, sign);
    }
    factorial *= order + 1;
    if (kBackward && !kAdvances) sign = -sign;
  }
}

}  // namespace ode

int main() { ode::write_derivatives(); }
