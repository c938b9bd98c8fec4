// The series of y' = y^2 with y(0) = 1/2, digit by digit, and its value at 1/4 by Horner's rule.
#include <grossone/kernel.hpp>
using namespace grossone::kernel;

constexpr int kOrder = 20;

int main() {
  Record y = 0.5;
  for (int k = 0; k < kOrder; ++k) {
    Record sum = 0;
    for (int j = 0; j <= k; ++j) sum += digit(y, -j) * digit(y, j - k);
    y += shift(sum / (k + 1), -(k + 1));
  }
  Record value = 0;
  for (int k = kOrder; k >= 0; --k) value = value * 0.25 + digit(y, -k);
  out(value);
}
