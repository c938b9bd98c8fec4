// The implicit methods of Iavernaro, Mazzia, Mukhametzhanov and Sergeyev (arXiv:1807.10952).
//
// The formula of Euler and Maclaurin corrects the trapezoidal rule by the solution's even
// derivatives at both ends. With its Taylor coefficients c and the Bernoulli numbers B, let
//   w(h) = c[1] h/2 + the sum of B[2k] c[2k] h^2k, for k from 1 to kPairs.
// Then y + w(h) at the start of a step equals y + w(-h) at its end, to the order 2 kPairs + 2.
#include <grossone/method.hpp>
using namespace grossone::kernel;

constexpr int kPairs = 1;
constexpr int kMostIterations = 60;

/// From B[2] on.
const Record kBernoulli[] = {exactly("1/6"),        exactly("-1/30"),     exactly("1/42"),
                             exactly("-1/30"),      exactly("5/66"),      exactly("-691/2730"),
                             exactly("7/6"),        exactly("-3617/510"), exactly("43867/798"),
                             exactly("-174611/330")};

Matrix factors;
Rows order;

void find_w(Record t, Record h, const Vector& y, Vector& w) {
  taylor(t, y, w);
  for (Record& series : w) {
    Record weighted = digit(series, -1) / 2 / G;
    for (int k = 1; k <= kPairs; ++k)
      weighted += shift(kBernoulli[k - 1] * digit(series, -2L * k), -2L * k);
    series = eval(weighted, h);
  }
}

/// Factors the derivative of y + w(-h) by y, as it is where f is linear.
void factor(Record t, Record h, const Vector& y) {
  static Matrix j;
  static Vector term;  // a row of (h j)^n / n!
  static Vector next;
  jacobian(t, y, j);
  for (int i = 0; i < kEquations; ++i) {
    for (int k = 0; k < kEquations; ++k) {
      term[k] = h * j[i][k];
      factors[i][k] = (i == k ? 1 : 0) - term[k] / 2;
    }
    for (int n = 2; n <= 2 * kPairs; ++n) {
      for (int k = 0; k < kEquations; ++k) {
        next[k] = 0;
        for (int m = 0; m < kEquations; ++m) next[k] = mac(next[k], term[m], j[m][k]);
      }
      for (int k = 0; k < kEquations; ++k) {
        term[k] = next[k] * h / n;
        if (n % 2 == 0) factors[i][k] += kBernoulli[n / 2 - 1] * term[k];
      }
    }
  }
  lu(factors, order);
}

Record larger(Record a, Record b) { return a < b ? b : a; }

// Newton's method, until rounding is all that is left. The matrix is renewed where it is slow.
void step(Record t, Record h, Vector& y) {
  static Vector start;
  static Vector start_w;
  static Vector change;
  matrix_drops_residue = false;
  for (int i = 0; i < kEquations; ++i) start[i] = y[i];
  find_w(t, h, y, start_w);
  factor(t + h, h, y);
  Record before = G;
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
    find_w(t + h, -h, y, change);
    for (int i = 0; i < kEquations; ++i) change[i] = (start[i] - y[i]) + (start_w[i] - change[i]);
    lu_solve(factors, order, change);
    Record worst = 0;  // of the changes, each beside its own variable
    Record largest_change = 0;
    Record largest = 0;
    for (int i = 0; i < kEquations; ++i) {
      y[i] += change[i];
      const Record size = mag(start[i]) + mag(y[i]) + mag(change[i]);
      if (has_terms(size)) worst = larger(worst, mag(change[i]) / size);
      largest_change = larger(largest_change, mag(change[i]));
      largest = larger(largest, size);
    }
    const bool is_small = largest_change <= scale(largest, -3 * machine::kPrecision / 4);
    if (worst <= scale(Record(1), -machine::kPrecision) || (is_small && worst >= before)) return;
    if (!is_small && 4 * worst > before) factor(t + h, h, y);
    before = worst;
  }
  fail("Newton's method finds no end for this step; take a shorter one");
}

/// A step of its own, so that a row has the method's order.
void row(const Span& span, Record u, Vector& y) {
  for (int i = 0; i < kEquations; ++i) y[i] = span.start[i];
  step(span.t, u * span.h, y);
}
