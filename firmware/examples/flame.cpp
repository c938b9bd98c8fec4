// A ball of flame, y' = y^2 - y^3, by the implicit Euler method. The radius grows from 0.01 to 1.
#include <grossone/kernel.hpp>
using namespace grossone::kernel;

Record growth(const Record& y) { return y * y * (1 - y); }

// Solves z = y + h growth(z) by Newton's method. One evaluation at z + 1/G gives the residual as
// its finite digit, and the residual's derivative as the digit of 1/G.
Record step(const Record& y, const Record& h) {
  Record z = y;
  for (int k = 0; k < 20; ++k) {
    const Record near = z + exactly("G^-1 + O(G^-2)");
    const Record residual = near - y - h * growth(near);
    const Record change = digit(residual, 0) / digit(residual, -1);
    z -= change;
    if (abs(change) < 1e-6) return z;
  }
  fail("Newton's method does not converge");
}

int main() {
  Record y = 0.01;
  for (int row = 0; row < 4; ++row) {
    for (int n = 0; n < 40; ++n) y = step(y, 1.25);
    out(y);
  }
}
