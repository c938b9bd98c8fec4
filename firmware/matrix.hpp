// Linear algebra on records. docs/linear-algebra.md is the guide.
//
// Define `constexpr int kMatrixSize` before this file is included. Each function works on the first
// n rows and columns, and overwrites its matrix with the factors.
#pragma once

#include <grossone/kernel.hpp>

namespace grossone::kernel {

using Vector = Record[kMatrixSize];
using Matrix = Vector[kMatrixSize];
using Rows = int[kMatrixSize];

/// With false, the results are those of the bare instructions.
inline bool matrix_drops_residue = true;

// Each entry of a factor or a solution is one sum of products. Its residue is judged by the sizes
// of those products, so that it never serves as a pivot, and never leads a result.
namespace sums {

// A digit so many bits below those sizes is in doubt, or damaged.
constexpr int kDoubtBits = machine::kPrecision - machine::kPrecision / 5;
constexpr int kDamageBits = 3 * machine::kPrecision / 8;

/// first - the sum of row[j] column[j], for j from `from` to before `to`.
[[gnu::always_inline]] inline Record remainder(Record first, const Vector& row,
                                               const Vector& column, int from, int to) {
  Record sum = -first;
  for (int j = from; j < to; ++j) sum = mac(sum, row[j], column[j]);
  return -sum;
}

/// Whether no digit of x can be residue of products that are at most so large.
[[gnu::always_inline]] inline bool is_clear(Record x, Record sizes) {
  const Record room = mag(x) - scale(sizes, -kDoubtBits);
  return cmp(exact(room), mag(exact(room))) == 0;
}

// Without the digits that so many roundings can leave, and those in doubt before a sound one. After
// a damaged digit, one that vanishes is more likely lost than zero, so a horizon stands there.
inline Record without_residue(Record x, Record sizes, int roundings) {
  bool has_sound = false;
  bool has_damaged = false;
  for (Record rest = x; has_terms(rest); rest = tail(rest)) {
    const Power power = lead(rest);
    const Record size = mag(digit(rest, power));
    const Record reach = digit(sizes, power);
    if (size <= scale(reach, -machine::kPrecision) * roundings) {
      if (has_damaged) return trunc(x, power);
      x -= head(rest);
      continue;
    }
    if (!has_sound && size > scale(reach, -kDoubtBits)) {
      x -= exact(trunc(x, power));
      has_sound = true;
    }
    if (has_sound && size < scale(reach, -kDamageBits)) has_damaged = true;
  }
  return x;
}

/// x is the `remainder` of the other arguments.
inline Record settled(Record x, Record first, const Vector& row, const Vector& column, int from,
                      int to) {
  if (!matrix_drops_residue || !inexact() || from == to) return x;
  Record sizes = mag(first);
  for (int j = from; j < to; ++j) sizes = mac(sizes, mag(row[j]), mag(column[j]));
  if (is_clear(x, sizes)) return x;
  if (count(trunc(x, horizon(sizes))) != count(x)) x = trunc(x, horizon(sizes));
  return without_residue(x, exact(sizes), to - from + 2);
}

inline Record settled_remainder(Record first, const Vector& row, const Vector& column, int from,
                                int to) {
  return settled(remainder(first, row, column, from, to), first, row, column, from, to);
}

inline Record settled_product(Record a, Record b) {
  const Record product = a * b;
  if (!matrix_drops_residue || !inexact()) return product;
  return without_residue(product, exact(mag(a) * mag(b)), count(b) + 2);
}

/// The first term alone decides, so that two equal series never leave the choice undecided.
inline int pivot_of(const Vector& column, int from, int to) {
  int best = from;
  Record largest = 0;
  for (int i = from; i < to; ++i) {
    if (!has_terms(column[i]) || mag(head(column[i])) <= largest) continue;
    best = i;
    largest = mag(head(column[i]));
  }
  return best;
}

inline void swap_rows(Matrix& a, int first, int second, int n) {
  for (int j = 0; j < n; ++j) {
    const Record kept = a[first][j];
    a[first][j] = a[second][j];
    a[second][j] = kept;
  }
}

/// No term of the determinant lies below this power. It is kExact if an entry has a horizon.
inline Power lowest_power(const Matrix& a, int n) {
  Power total = Power(0);
  for (int i = 0; i < n; ++i) {
    Power lowest = Power(0);
    for (int j = 0; j < n; ++j) {
      if (horizon(a[i][j]) != kExact) return kExact;
      for (Record rest = a[i][j]; has_terms(rest); rest = tail(rest))
        lowest = min(lowest, lead(rest));
    }
    total += lowest;
  }
  return total;
}

}  // namespace sums

/// Leaves U on and above the diagonal, and L below it, with partial pivoting. Row i of L U is row
/// rows[i] of the matrix. Returns the sign of that permutation.
inline int lu(Matrix& a, Rows& rows, int n = kMatrixSize) {
  static Vector column;
  int sign = 1;
  Record all_of_l = 0;  // the sum of the sizes, with which most sums are soon seen to be clear
  for (int i = 0; i < n; ++i) rows[i] = i;
  for (int k = 0; k < n; ++k) {
    Record reach = 0;
    for (int i = 0; i < n; ++i) {
      const Record first = a[i][k];
      Record x = sums::remainder(first, a[i], column, 0, min(i, k));
      if (!sums::is_clear(x, reach + mag(first)))
        x = sums::settled(x, first, a[i], column, 0, min(i, k));
      column[i] = x;
      a[i][k] = x;
      if (i < k && inexact()) reach = mac(reach, mag(x), all_of_l);
    }
    const int best = sums::pivot_of(column, k, n);
    if (best != k) {
      sums::swap_rows(a, k, best, n);
      const int row = rows[k];
      rows[k] = rows[best];
      rows[best] = row;
      sign = -sign;
    }
    for (int i = k + 1; i < n; ++i) {
      if (cmp(a[i][k], 0) != 0) a[i][k] /= a[k][k];
      all_of_l += mag(a[i][k]);
    }
  }
  return sign;
}

/// Replaces b by the solution of A x = b, given what `lu` has made of A.
inline void lu_solve(const Matrix& factors, const Rows& rows, Vector& b, int n = kMatrixSize) {
  static Vector x;
  for (int i = 0; i < n; ++i) x[i] = sums::settled_remainder(b[rows[i]], factors[i], x, 0, i);
  for (int i = n - 1; i >= 0; --i) {
    if (cmp(factors[i][i], 0) == 0) fail("the matrix is singular");
    x[i] = sums::settled_remainder(x[i], factors[i], x, i + 1, n) / factors[i][i];
    b[i] = x[i];
  }
}

/// Replaces b by the solution of A x = b.
inline void solve(Matrix& a, Vector& b, int n = kMatrixSize) {
  static Rows rows;
  lu(a, rows, n);
  lu_solve(a, rows, b, n);
}

inline void inv(Matrix& a, Matrix& inverse, int n = kMatrixSize) {
  static Rows rows;
  static Vector column;
  lu(a, rows, n);
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < n; ++i) column[i] = i == j ? 1 : 0;
    lu_solve(a, rows, column, n);
    for (int i = 0; i < n; ++i) inverse[i][j] = column[i];
  }
}

/// That of exact entries has no horizon, if a record has room for it.
inline Record det(Matrix& a, int n = kMatrixSize) {
  static Rows rows;
  const Power lowest = sums::lowest_power(a, n);
  Record product = lu(a, rows, n);
  for (int k = 0; k < n; ++k) product = sums::settled_product(product, a[k][k]);
  if (lowest <= horizon(product)) return product;
  return exact(trunc(product, lowest - Power(1)));
}

/// Leaves the L of A = L L', with zeros above the diagonal. It reads only the lower triangle.
inline void cholesky(Matrix& a, int n = kMatrixSize) {
  for (int i = 0; i < n; ++i) {
    for (int k = 0; k < i; ++k)
      a[i][k] = sums::settled_remainder(a[i][k], a[i], a[k], 0, k) / a[k][k];
    const Record square = sums::settled_remainder(a[i][i], a[i], a[i], 0, i);
    if (square <= 0) fail("the matrix is not positive definite");
    a[i][i] = sqrt(square);
    for (int k = i + 1; k < n; ++k) a[i][k] = 0;
  }
}

}  // namespace grossone::kernel
