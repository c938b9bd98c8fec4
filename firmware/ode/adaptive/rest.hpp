// Brings variables that have all but stopped to a true rest.
//
// One that hovers a few last places from its equilibrium keeps the steps as short as stability
// asks, however long the run. Moved to a neighbouring digit where its slope is exactly zero, it has
// no series, and the steps can grow. Ghosts become zero if the whole of an autonomous system rests.
#pragma once

#include "ode/margins.hpp"
#include "ode/slope.hpp"

namespace ode {

constexpr long kRestWindow = 64;  // steps between two tries
constexpr int kRestRounds = 32;
constexpr Entry kRestlessValue = kFirstScratch;
constexpr Entry kQuiet = kSecondScratch;

/// log2 of the first move, in last places. It grows while tries fail.
inline long rest_reach = 0;

/// Goes by the series of the step before.
inline bool hardly_moves(int i) {
  return mag(digit(series_at(i), -1)) <= scale(mag(point_at(i)), 10 - kPrecision);
}

/// Whether nothing but the ghosts moves. What does may owe that to them, as through x != 0.
inline bool ghosts_are_alone() {
  for (int i = 0; i < kEquations; ++i) {
    if (!is_ghost(i) && !hardly_moves(i)) return false;
  }
  return true;
}

/// Returns whether any variable is worth a try.
inline bool find_quiet_variables() {
  const bool may_vanish = !kUsesTime && ghosts_are_alone();
  bool any = false;
  for (int i = 0; i < kEquations; ++i) {
    const Record y = point_at(i);
    const Record rise = mag(digit(series_at(i), -1));
    const bool vanishes = may_vanish && is_ghost(i);
    const bool is_quiet = !vanishes && rise != 0 && hardly_moves(i);
    remember(kRestlessValue, i, y);
    remember(kQuiet, i, is_quiet);
    if (vanishes) set_point(i, 0);
    if (vanishes || is_quiet) any = true;
  }
  return any;
}

/// Moves each quiet variable the way of its slope, and returns whether any has one. In every other
/// round only one moves, or two that meet could step over each other for ever.
inline bool move_quiet_variables(int round) {
  const long reach = max(rest_reach - (round >> 2), 0L);
  bool any = false;
  for (int i = 0; i < kEquations; ++i) {
    const int way = cmp(slope_at(i), 0);
    if (way == 0 || recall(kQuiet, i) == 0) continue;
    const Record y = point_at(i);
    set_point(i, y + scale(scale(way * direction, expo(y)), reach + kEpsilon));
    any = true;
    if ((round & 1) != 0) break;
  }
  return any;
}

/// Returns false if f has no value on the way.
inline bool seek_rest() {
  try {
    for (int round = 0;; ++round) {
      find_slope_at_point();
      if (round == kRestRounds || !move_quiet_variables(round)) return true;
    }
  } catch (...) {
    return false;
  }
}

inline void come_to_rest() {
  if (!find_quiet_variables()) {
    rest_reach = 0;
    return;
  }
  guard_near_levels();
  const bool is_defined = seek_rest();
  bool all_rest = true;
  for (int i = 0; is_defined && i < kEquations; ++i) {
    if (slope_at(i) != 0) all_rest = false;
  }
  for (int i = 0; i < kEquations; ++i) {
    const bool has_vanished = is_ghost(i) && point_at(i) == 0;
    if (!is_defined || slope_at(i) != 0 || (has_vanished && !all_rest)) {
      set_point(i, recall(kRestlessValue, i));
    } else if (has_vanished) {
      remember(kLost, i, 0);
    }
  }
  if (is_defined) rest_reach = (rest_reach + 2) & 7;
}

}  // namespace ode
