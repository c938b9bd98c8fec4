// The steps of Collatz's sequence from each prime below 200, added up.
#include <grossone/kernel.hpp>
using namespace grossone::kernel;

constexpr int kEnd = 200;
bool composite[kEnd];

int collatz(long n) {
  int steps = 0;
  for (; n != 1; ++steps) n = n % 2 == 0 ? n >> 1 : 3 * n + 1;
  return steps;
}

int main() {
  int total = 0;
  for (int n = 2; n < kEnd; ++n) {
    if (composite[n]) continue;
    for (int m = 2 * n; m < kEnd; m += n) composite[m] = true;
    total += collatz(n);
  }
  iout(total);
}
