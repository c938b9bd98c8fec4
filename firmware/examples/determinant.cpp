// The determinant of the matrix min(i, j), which is 1, by an LU factorisation.
#include <grossone/kernel.hpp>
using namespace grossone::kernel;

constexpr int kSize = 12;

// Leaves U on and above the diagonal, and L below it. No pivot may be zero.
void factorise(Record (&a)[kSize][kSize]) {
  for (int k = 0; k < kSize; ++k) {
    for (int i = k + 1; i < kSize; ++i) {
      a[i][k] /= a[k][k];
      const Record factor = -a[i][k];
      for (int j = k + 1; j < kSize; ++j) a[i][j] = mac(a[i][j], factor, a[k][j]);
    }
  }
}

int main() {
  Record a[kSize][kSize];
  for (int i = 0; i < kSize; ++i) {
    for (int j = 0; j < kSize; ++j) a[i][j] = min(i, j) + 1;
  }
  factorise(a);
  Record product = 1;
  for (int k = 0; k < kSize; ++k) product *= a[k][k];
  out(product);
}
