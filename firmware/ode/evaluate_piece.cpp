// Dense output: the states at given times, from a piece that pieces.hpp wrote. The host fills in
// the piece and the times, and starts the program again after each halt.

#include <grossone/kernel.hpp>

namespace ode {

using namespace grossone::kernel;

constexpr int kColumns = 2;
constexpr int kMostTimes = 8;

extern "C" {
inline Record piece[2 + kColumns];  // the step's start, its scale, and the series
inline Record times[kMostTimes];
inline long time_count = 0;
}

inline void write_values() {
  for (long k = 0; k < time_count; ++k) {
    const Record u = (times[k] - piece[0]) / piece[1];
    for (int i = 0; i < kColumns; ++i) out(eval(piece[2 + i], u));
  }
}

}  // namespace ode

int main() {
  while (true) {
    ode::write_values();
    ode::halt();
  }
}
