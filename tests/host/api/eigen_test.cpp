#include "host/numbers/number/eigen.hpp"

#include <gtest/gtest.h>

#include <Eigen/LU>

namespace grossone {
namespace {

using NumberMatrix = Eigen::Matrix<Number, Eigen::Dynamic, Eigen::Dynamic>;
using NumberVector = Eigen::Matrix<Number, Eigen::Dynamic, 1>;

TEST(Eigen, SolvesASystemThatIsSingularButForAnInfinitesimal) {
  NumberMatrix a(2, 2);
  a << 1, 1, 1, 1 + 1 / G;
  NumberVector b(2);
  b << 1, 2;
  const Eigen::FullPivLU<NumberMatrix> lu(a);
  const NumberVector x = lu.solve(b);
  EXPECT_EQ(lu.rank(), 2);
  EXPECT_TRUE((x[0] - (1 - G)).is_infinitesimal()) << x;
  EXPECT_TRUE((x[1] - G).is_infinitesimal()) << x;
  EXPECT_EQ(lu.determinant().leading_term(), 1 / G);
  EXPECT_EQ((2.0 * a).sum(), 8 + 2 / G);
}

TEST(Eigen, KeepsItsAccuracyInALargeSystem) {
  constexpr int kSize = 40;
  NumberMatrix a(kSize, kSize);
  NumberVector x(kSize);
  for (int i = 0; i < kSize; ++i) {
    for (int j = 0; j < kSize; ++j) a(i, j) = std::sin(1.0 + i * i + 3.7 * i * j + j * j * j);
    x[i] = i + 1 + 1 / G;
  }
  const NumberVector found = a.fullPivLu().solve(NumberVector(a.lazyProduct(x)));
  for (int i = 0; i < kSize; ++i) {
    EXPECT_NEAR(static_cast<double>(found[i].digit(0)), i + 1, 1e-10);
    EXPECT_NEAR(static_cast<double>(found[i].digit(-1)), 1, 1e-11);
  }
}

}  // namespace
}  // namespace grossone
