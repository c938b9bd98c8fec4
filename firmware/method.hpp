// What an ODE method can use. docs/your-methods.md is the guide.
//
// A method is a file that defines this function, which moves y from the time t to t + h:
//   void step(Record t, Record h, Vector& y);
// It may also define how a row inside a step is found, at the time span.t + u * span.h:
//   void row(const Span& span, Record u, Vector& y);
#pragma once

#include <grossone/kernel.hpp>

namespace grossone::kernel {

// The host replaces these two: the model's size, and the order of `taylor`.
constexpr int kEquations = 4;
constexpr int kOrder = 12;
constexpr int kMatrixSize = kEquations;

}  // namespace grossone::kernel

// Vector, Matrix, and `solve`, `lu` and `lu_solve` for linear systems.
#include <grossone/matrix.hpp>

namespace grossone::kernel {

/// The model's right-hand side. Its arguments may have infinitesimal parts.
void f(Record t, const Vector& y, Vector& slope);

/// The Taylor polynomials of the solution through (t, y), of order kOrder. The digit at G^-k is the
/// k-th derivative over k!, and eval(series[i], s) is the value at t + s.
void taylor(Record t, const Vector& y, Vector& series);

/// result[i][k] is the derivative of f[i] by y[k].
void jacobian(Record t, const Vector& y, Matrix& result);

/// The step that has just been taken.
struct Span {
  Record t;
  Record h;
  Vector start;
  Vector end;
};

/// The cubic with these values at u = 0 and 1. A rise is a slope there, times h.
inline Record cubic(Record u, Record first, Record first_rise, Record last, Record last_rise) {
  const Record chord = last - first;
  const Record early = mac(mac(first, u, chord), u * (1 - u) * (1 - u), first_rise - chord);
  return mac(early, u * (1 - u) * u, chord - last_rise);
}

}  // namespace grossone::kernel
