#include <grossone/kernel.hpp>
using namespace grossone::kernel;

Record heron(Record y) {
  Record r = 1;
  for (int k = 0; k < 8; ++k) r = (r + y / r) / 2;
  return r;
}

int main() {
  for (int n = 1; n <= 9; ++n) out(heron(n));
}
