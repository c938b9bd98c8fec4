// Ends a step at the first sign change of a polynomial g.
//
// With B a bound on |g''| up to its end, a piece of length d holds no root if both ends lie more
// than B d^2/8 above zero, and g is monotonic on it if the ends differ by more than B d^2. Pieces
// are halved until one of these holds, so two roots in one step are not missed. A root is then
// bisected among the times that a digit can hold, and the step ends at the first that is on or past
// it.
#pragma once

#include "ode/step.hpp"

namespace ode {

/// After so many pieces, the step ends where the search has got to.
constexpr int kMostPieces = 400;

/// Moves u to the nearest time that a digit can hold.
inline Record snapped(const Step& step, Record u) {
  return (mac(step.origin, u, step.scale) - step.origin) / step.scale;
}

/// Whether the values at its ends tell if g has a root in a piece, with `bend` as B.
inline bool is_resolved(Record at_low, Record at_high, Record width, Record bend) {
  const Record sag = bend * width * width;
  return mag(at_low - at_high) >= sag || (sag / 8 < at_high && sag / 8 < at_low);
}

/// The first u with g(u) <= 0, where g(low) > 0 >= g(high).
inline Record bisect(const Step& step, Record g, Record low, Record high) {
  for (int round = 0; round < 2 * kPrecision; ++round) {
    const Record middle = snapped(step, (low + high) / 2);
    if (middle <= low || middle >= high) break;
    if (eval(g, middle) > 0) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return high;
}

struct Stop {
  Record u;  // 0 if there is no need to stop
  bool is_root = false;
};

/// Rounding blurs a root where g is flat. Stop short of it: the next series, from nearer, is
/// sharper.
inline Stop stop_for_root(const Step& step, Record g, Record root) {
  const Record rise = weight(g);
  if (mag(eval(rise, root)) >= scale(eval(mag(rise), root), kBlurred)) return {root, true};
  const Record before = snapped(step, 0.875 * root);
  if (before == 0 || before >= root) return {root, true};
  return {before, false};
}

/// For g(0) > 0.
inline Stop search(const Step& step, Record g) {
  const Record bends = mag(minus_derivative(minus_derivative(g)));
  Record low = 0;
  Record at_low = head(g);
  Record piece = step.length;
  for (int pieces = 0; pieces < kMostPieces || low == 0; ++pieces) {
    const Record high = smaller(snapped(step, low + piece), step.length);
    if (high != low) {
      const Record at_high = eval(g, high);
      const Record width = high - low;
      if (width >= scale(step.length, kResolution) &&
          !is_resolved(at_low, at_high, width, eval(bends, high))) {
        piece = width / 2;
        const Record middle = snapped(step, low + piece);
        if (middle != low && middle != high) continue;
      }
      if (at_high <= 0) return stop_for_root(step, g, bisect(step, g, low, high));
      if (high == step.length) return {};
      low = high;
      at_low = at_high;
    }
    piece *= 2;
  }
  return {low, false};
}

struct Cut {
  bool is_made = false;
  int side = 0;  // the side of zero that the step leaves; 0 if it stops short
};

inline Cut cut_at_root(Step& step, Record level) {
  const Record terms = exact(level);
  if (!has_terms(tail(terms))) return {};
  const Record ahead = shift(terms, -lead(terms));  // a root at u = 0 is behind us
  const int side = cmp(ahead, 0);
  const Record g = side * ahead;
  if (eval(mag(tail(g)), step.length) < head(g)) return {};
  const Stop stop = search(step, g);
  if (stop.u == 0) return {};
  if (stop.u != step.length) end_step_at(step, mac(step.origin, stop.u, step.scale));
  return {true, stop.is_root ? side : 0};
}

}  // namespace ode
