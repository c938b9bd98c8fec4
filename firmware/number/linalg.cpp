// The program of `linalg`: a whole task in one run. It outputs each number with its bounds.

// The host sets this.
constexpr int kMatrixSize = 8;

#include "matrix.hpp"
#include "number/request.hpp"

using namespace grossone::kernel;

extern "C" {
long linalg_task = 0;
int linalg_size = 0;
int linalg_sides = 0;
bool linalg_is_rounded = false;  // whether an entry has been
bool linalg_zeroes = true;
Matrix linalg_matrix;
Matrix linalg_other;  // a right-hand side in each row
}

Rows pivot_rows;

// The roundings of a few sums. That is a tolerance, and says nothing of the matrix's condition.
void write(Record x) {
  out(x);
  out(inexact() ? scale(mag(exact(x)), 2 - machine::kPrecision) * linalg_size : Record(0));
}

void write(const Matrix& a, int rows) {
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < linalg_size; ++j) write(a[i][j]);
  }
}

int main() {
  const int n = linalg_size;
  set_inexact(linalg_is_rounded);
  matrix_drops_residue = linalg_zeroes;
  if (linalg_task == firmware::kSolveTask) {
    lu(linalg_matrix, pivot_rows, n);
    for (int i = 0; i < linalg_sides; ++i) lu_solve(linalg_matrix, pivot_rows, linalg_other[i], n);
    write(linalg_other, linalg_sides);
  } else if (linalg_task == firmware::kInverseTask) {
    inv(linalg_matrix, linalg_other, n);
    write(linalg_other, n);
  } else if (linalg_task == firmware::kDeterminantTask) {
    write(det(linalg_matrix, n));
  } else if (linalg_task == firmware::kLuTask) {
    lu(linalg_matrix, pivot_rows, n);
    write(linalg_matrix, n);
    for (int i = 0; i < n; ++i) iout(pivot_rows[i]);
  } else {
    cholesky(linalg_matrix, n);
    write(linalg_matrix, n);
  }
}
