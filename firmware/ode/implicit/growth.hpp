// Refuses a step that would damp a growing mode. The error estimate cannot see one that is still
// below the tolerance, as it is after a slow passage through a Hopf bifurcation.
//
// A step follows the eigenvalues of h J that lie within kFollowed of zero. The others in the right
// half-plane are counted by the argument principle: z goes from kFollowed to i kFollowed, and then
// up the imaginary axis, and the turns of det(z - h J) are those of its pivots. The path leans to
// the right, so that a mode which hardly grows in the whole run is not counted.
#pragma once

#include "ode/implicit/jacobian.hpp"

namespace ode {

constexpr int kFollowed = kStages / 2;
/// The steps between two counts, unless they double or span an eighth of the run.
constexpr int kGrowthWait = 16;

inline long count_due = 0;   // the step of the next count
inline long wary_until = 0;  // after a refusal, every step is counted up to this one
inline Record counted_time;  // of the last count, from the start
inline Record counted_part;  // the length of its step, over that of the run

/// The square of the height up to which Gershgorin's discs reach within the right half-plane.
inline Record top_of_discs(Record h) {
  Record top = 0;
  for (const Record& row : ode_rows) {
    const long diagonal = field(row, kRowDiagonal);
    const long end = field(row, kRowEnd);
    Record radius = 0;
    Record depth = 0;  // of the centre, in the left half-plane
    for (long k = field(row, kRowStart); k < end; ++k) {
      const Record rate = digit(ode_entries[k], kEntrySlope) * h;
      if (k == diagonal && rate < 0) {
        depth = -rate;
      } else {
        radius += mag(rate);
      }
    }
    top = larger(top, (radius + depth) * (radius - depth));
  }
  return top;
}

inline void factor_on_path(Record h, Record lean, Record height) {
  clear_factors();
  const Record z = mac(lean, height, 1 / G + two_to(kPathLean));
  factor_system(height <= kFollowed ? z + (kFollowed - height) : z, h, kFirstLane);
}

// On the path, `residuals` keeps the entries with the pivots' reciprocals at the last z.

/// Whether any pivot has turned by a right angle or more.
inline bool has_turned_far() {
  for (int i = 0; i < kEquations; ++i) {
    const Record now = own_entry(i);
    const Record before = residuals[i];
    if (mac(digit(now, 0) * digit(before, 0), digit(now, -1), digit(before, -1)) <= 0) return true;
  }
  return false;
}

/// Half turns: two for each crossing of the negative axis, and -1 for each pivot that starts on it.
inline int follow_pivots(bool is_start) {
  int turns = 0;
  for (int i = 0; i < kEquations; ++i) {
    const Record now = own_entry(i);
    const Record before = residuals[i];
    residuals[i] = now;
    if (digit(now, 0) >= 0) continue;
    if (is_start) {
      --turns;
    } else {
      if (digit(now, -1) > 0) turns += 2;
      if (digit(before, -1) > 0) turns -= 2;
    }
  }
  return turns;
}

struct Modes {
  bool any_grows = false;
  int samples = 0;  // factorisations
};

inline Modes count_growing_modes(Record h, Record lean) {
  const Record discs = top_of_discs(h);
  if (discs < Record(kFollowed * kFollowed) / 4) return {};
  const Record top = larger(discs, kFollowed * kFollowed);
  factor_on_path(h, lean, 0);
  int turns = follow_pivots(true);
  int samples = 1;
  Record stride = Record(kFollowed) / 2;
  for (Record height = 0; height * height < top; ++samples) {
    factor_on_path(h, lean, height + stride);
    if (has_turned_far()) {
      stride /= 4;
      if (height + stride == height) return {true, samples};  // an eigenvalue lies on the path
    } else {
      height += stride;
      stride = smaller(2 * stride, height);
      turns += follow_pivots(false);
    }
  }
  return {turns != 0, samples};
}

/// For the end of a step that has passed its error test, where f's argument still stands.
/// Overwrites J and its factors.
inline void check_growth(Record h, Record end) {
  const Record span = ode_to - ode_from;
  const Record part = h / span;
  const Record time = end - ode_from;
  if (ode_steps < count_due && part <= 2 * counted_part && (time - counted_time) / span < 0.125) {
    return;
  }
  find_jacobian();
  const Modes modes = count_growing_modes(h, part);
  if (modes.any_grows) {
    count_due = 0;
    wary_until = ode_steps + kGrowthWait;
    load_point();
    find_jacobian();
    reject_for_growth();
  }
  counted_time = time;
  counted_part = part;
  if (ode_steps >= wary_until) count_due = ode_steps + modes.samples + kGrowthWait;
}

}  // namespace ode
