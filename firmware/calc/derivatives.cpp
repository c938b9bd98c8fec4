// The program of `diff`, which is Theorem 2: s(z + step/G) holds the derivatives of s at z.

#include "calc/series.hpp"

extern "C" {
extern Bounded calc_point;  // z
Bounded calc_results;
void calc_expression();  // calc_results = s(calc_time)
}

// Terms past the order are not wanted, and might overflow. So s first works to that order alone,
// and goes deeper only if a division or a root has cost it some. The last try sets no horizon.
void evaluate_to_order() {
  for (Power spare = kUnit;; spare += spare) {
    const bool is_last = spare > kLength * kUnit;
    try {
      forget(kAssumed);
      Record time = calc_point.digits + kInfinitesimalStep;
      if (!is_last) time = trunc(time, kLastPower - spare);
      calc_time = {time, calc_point.bounds};
      calc_expression();
      digit(calc_results.digits, kLastPower);  // traps unless s has come this far
      return;
    } catch (Trap trap) {
      if (trap != Trap::horizon) calc_expression();  // unguarded, for its own message
    }
    if (is_last) {
      fail_as(
          "a divisor, a root or a switch in the function is zero to every order that a record "
          "holds, or leaves too few for this derivative",
          Failure::other);
    }
  }
}

int main() {
  evaluate_to_order();
  Bounded series;
  try {
    series = require_series(calc_results);
  } catch (Trap) {
    fail_as(
        "the function has no derivatives to this order here: it has a pole or a fractional power",
        Failure::other);
  }
  write_derivatives(series, kStep);
}
