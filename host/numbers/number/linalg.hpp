// Linear algebra on numbers. Each call is one run of the device.
#pragma once

#include "host/numbers/number/number.hpp"

// A matrix is square, with at most 256 rows and no nested entry; anything else throws InputError. A
// pivot of which no term is known throws Undecided.
namespace grossone::linalg {

/// The x of A x = b. A singular matrix throws NumberError.
std::vector<Number> solve(const NumberRows& a, const std::vector<Number>& b);
/// The same for each column of b.
NumberRows solve_columns(const NumberRows& a, const NumberRows& b);
NumberRows inv(const NumberRows& a);
Number det(const NumberRows& a);

/// Row i of lower * upper is row rows[i] of the matrix. The diagonal of `lower` is 1.
struct Lu {
  std::vector<std::size_t> rows;
  NumberRows lower;
  NumberRows upper;
};

/// With partial pivoting.
Lu lu(const NumberRows& a);
/// The lower triangular L of A = L L', from the lower triangle of A. Throws NumberError unless the
/// matrix is positive definite.
NumberRows cholesky(const NumberRows& a);

}  // namespace grossone::linalg
