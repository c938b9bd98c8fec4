// The Lorenz system from (1, 1, 1) to t = 1, by the classical Runge-Kutta method.
#include <grossone/kernel.hpp>
using namespace grossone::kernel;

struct Point {
  Record x, y, z;
};

Point operator+(const Point& a, const Point& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
Point operator*(const Record& k, const Point& a) { return {k * a.x, k * a.y, k * a.z}; }

Point slope(const Point& p) {
  return {10 * (p.y - p.x), p.x * (28 - p.z) - p.y, p.x * p.y - exactly("8/3") * p.z};
}

Point step(const Point& p, const Record& h) {
  const Point k1 = slope(p);
  const Point k2 = slope(p + h / 2 * k1);
  const Point k3 = slope(p + h / 2 * k2);
  const Point k4 = slope(p + h * k3);
  return p + h / 6 * (k1 + 2 * (k2 + k3) + k4);
}

int main() {
  Point p{1, 1, 1};
  for (int n = 0; n < 100; ++n) p = step(p, 0.01);
  out(p.x);
  out(p.y);
  out(p.z);
}
