// The check of `taylor`: Picard iteration, y <- y0 + the integral of f(t0 + step/G, y), on bounded
// numbers. Outputs each column's derivatives, with their bounds.
//
// In the first attempt the horizon of y is at its first unknown order, which serves wherever f is
// smooth. At a 0/0 or on a switch, later attempts guess the unknown orders and let f work deeper.
// They count only if no pass changes what the passes before it gave. If that is why none does, as
// with a term y/t, the program halts with no output.

#include "calc/series.hpp"

// The host sets these.
constexpr int kEquations = 2;
constexpr int kColumns = 1;       // the states that are shown
constexpr bool kAdvances = true;  // whether the derivatives are wanted at a distance from t0

// For each attempt, the orders that f gets to spare.
constexpr int kAttempts = 5;
constexpr Power kSpares[kAttempts] = {0 * kUnit, 4 * kUnit, 4 * kUnit, 16 * kUnit, 16 * kUnit};

struct Given {
  Bounded start;
  Bounded distance;
  Bounded initial[kEquations];
};

extern "C" {
Given calc_given;
Bounded calc_states[kEquations];
Bounded calc_results[kEquations];
void calc_setup();   // fills calc_given
void calc_slopes();  // calc_results = f(calc_time, calc_states)
}

Bounded solution[kEquations];

// State i as f gets it, with the horizon `depth`. Past the power `known`, odd attempts guess zeros.
// Even ones move off the point, each equation at its own rate, for a 0/0 in the states themselves.
Record guess(int i, int attempt, Power known, Power depth) {
  Record y = solution[i].digits;
  if ((attempt & 1) != 0) {
    if (digit(y, 0) == y) return y;  // a constant stays exact, so that a root can take it at zero
  } else if (attempt != 0) {
    y += shift(Record(2 * i + 2), known - kUnit);
  }
  return trunc(y, depth);
}

// To integrate is to multiply by -step/G and divide each digit by its new power.
Bounded integrate(int i, Power known) {
  Bounded slope = calc_results[i];
  digit(slope.digits, known);  // traps unless f has come this far
  slope = commit({trunc(slope.digits, known - kHair), slope.bounds}, kFinite);
  const Bounded change = unweight(slope * Bounded{-kInfinitesimalStep});
  const Bounded y = require_series(change + calc_given.initial[i]);
  return {exact(y.digits), y.bounds};
}

// Adds the order after the power `known`. False if that changes an earlier one.
bool pass(int attempt, Power known) {
  const Power depth = known - kSpares[attempt] - kUnit;
  calc_time = {trunc(calc_given.start.digits + kInfinitesimalStep, depth), calc_given.start.bounds};
  for (int i = 0; i < kEquations; ++i) {
    calc_states[i] = {guess(i, attempt, known, depth), solution[i].bounds};
  }
  calc_slopes();
  for (int i = 0; i < kEquations; ++i) {
    const Bounded y = integrate(i, known);
    if (attempt != 0) {
      const Bounded change = Bounded{trunc(y.digits, known - kHair), y.bounds} - solution[i];
      if (has_terms(change.digits)) return false;
    }
    solution[i] = y;
  }
  return true;
}

// False if an order of the series feeds back into itself.
bool iterate(int attempt) {
  horizon_is_flat = attempt != 0;
  for (int i = 0; i < kEquations; ++i) solution[i] = calc_given.initial[i];
  // After guesses, one more pass confirms the last order.
  const Power end = attempt == 0 ? kLastPower : kLastPower - kUnit;
  Power known = kFinite;
  do {
    if (!pass(attempt, known)) return false;
    known -= kUnit;
  } while (known > end);
  return true;
}

// Section 4.2: the polynomial at H + 1/G holds its own derivatives at H. By Horner's rule.
Bounded advance(Bounded series) {
  const Bounded distance = calc_given.distance;
  const Bounded point = Bounded{distance.digits + 1 / G, distance.bounds} / Bounded{kStep};
  Bounded sum;
  for (Power power = kLastPower; power <= kFinite; power += kUnit) {
    sum = sum * point;
    sum = sum + Bounded{digit(series.digits, power), known_digit(series.bounds, power)};
  }
  return sum;
}

// Whether some attempt has found the series.
bool solve() {
  bool feeds_back = false;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    try {
      if (iterate(attempt)) return true;
      feeds_back = true;
    } catch (Trap) {
      if (is_noted(kRefused)) refuse();
    }
  }
  if (!feeds_back) {
    fail_as(
        "the solution has no Taylor series here: f has a pole or a fractional power, or is not "
        "defined",
        Failure::other);
  }
  return false;
}

int main() {
  calc_setup();
  if (!solve()) return 0;
  for (int i = 0; i < kColumns; ++i) {
    write_derivatives(kAdvances ? advance(solution[i]) : solution[i], kAdvances ? 1 : kStep);
  }
}
