// Follows each variable's size: its peak, and its fall out of the digit's range.
//
// A variable at the bottom of the range would soon be zero for good, though the true one may grow
// back. So it is kept alive as a ghost, which rows show as 0. If it grows again because something
// feeds it, it is a variable like any other. Its size is unknown, so the run ends if it grows by
// itself or if that size matters to another variable.
#pragma once

#include "ode/adaptive/shortest.hpp"

namespace ode {

/// Whether a variable is about to become a ghost.
inline bool any_is_sinking = false;

/// Sets the ghosts in `argument` that are smaller than this to zero.
inline void hide_ghosts(Record limit) {
  for (int i = 0; i < kEquations; ++i) {
    if (is_ghost(i) && mag(argument_at(i)) < limit) set_argument(i, 0);
  }
}

/// The variable whose slope shows the size of a ghost, as through a logarithm or a ratio, or -1.
/// The ghosts shrink by different factors, so that their ratios change too.
inline int misled_by_ghosts(const Step& step) {
  for (int i = 0; i < kEquations; ++i) {
    if (is_ghost(i)) set_argument(i, argument_at(i) / Record(i + 2));
  }
  find_slope();
  for (int i = 0; i < kEquations; ++i) {
    const Record doubt = scale(mag(recall(kFirstSlope, i) - slope_at(i)), step.exponent - kMisled);
    if (mag(point_at(i)) >= two_to(kRevived) && doubt > recall(kPeak, i)) return i;
  }
  return -1;
}

struct Haunting {
  bool are_fed = false;
  int misled = -1;
};

/// Compares the slopes with and without the ghosts. These are fed if they have a slope even when
/// they are zero; and a faint variable that they feed is no better known than they are.
inline Haunting examine_ghosts(const Step& step) {
  Haunting found;
  try {
    find_slope_at_point();
    keep_first_slopes();
    found.misled = misled_by_ghosts(step);
    hide_ghosts(G);
    find_slope();
    for (int i = 0; i < kEquations; ++i) {
      const Record rate = slope_at(i);
      const Record size = mag(point_at(i));
      if (is_ghost(i)) {
        if (scale(mag(rate), step.exponent) >= two_to(kGhost + 4)) found.are_fed = true;
      } else if (size < two_to(kRevived - 10) &&
                 scale(mag(recall(kFirstSlope, i) - rate), step.exponent) > scale(size, kHaunted)) {
        remember(kLost, i, 1);
      }
    }
  } catch (...) {
    return found;
  }
  return found;
}

inline void revive_ghosts(const Step& step) {
  const auto [are_fed, misled] = examine_ghosts(step);
  if (misled >= 0) {
    blame(misled,
          "{name} depends on the size of a variable that is below the smallest digit; "
          "use a wider digit");
  }
  for (int i = 0; i < kEquations; ++i) {
    if (!is_ghost(i) || mag(point_at(i)) < (are_fed ? two_to(kFed) : two_to(kRevived))) continue;
    if (!are_fed) {
      blame(i,
            "{name} was below the smallest digit and now grows by itself, so its size is unknown; "
            "use a wider digit");
    }
    if (mag(point_at(i)) > mag(digit(series_at(i), 0))) remember(kLost, i, 0);
  }
}

/// A variable that does not fall is safe unless it is subnormal, and one that came down from afar
/// has only met zero.
inline bool has_underflowed(Record size, Record p) {
  if (size >= two_to(kGhost + 1)) return false;
  if (size >= mag(digit(p, 0)) && (size == 0 || size >= two_to(kMinExponent))) return false;
  return eval(mag(p), 1) < two_to(kBottom);
}

/// Counts the ghosts and keeps them alive. Returns whether any has grown.
inline bool keep_ghosts() {
  bool any_has_grown = false;
  ghosts = 0;
  for (int i = 0; i < kEquations; ++i) {
    const Record y = point_at(i);
    const Record p = series_at(i);
    const Record before = digit(p, 0);
    if (!is_ghost(i) && !has_underflowed(mag(y), p)) {
      if (y != 0 && mag(y) < smaller(mag(before), two_to(kBottom))) any_is_sinking = true;
      continue;
    }
    // Only an event can have made a ghost so large before the step.
    const bool is_lost = kEvents == 0 || mag(before) < two_to(kBottom >> 2);
    remember(kLost, i, is_lost);
    if (!is_lost) continue;
    ++ghosts;
    if (mag(y) >= two_to(kFed)) any_has_grown = true;
    if (mag(y) < two_to(kGhost)) set_point(i, cmp(y != 0 ? y : before, 0) * two_to(kGhost));
  }
  return any_has_grown;
}

/// Near a singular value of a state, steps can be too short to change its digit, and would stay so.
/// Such moves are saved up.
inline void carry_lost_moves(const Step& step) {
  for (int i = 0; i < kEquations; ++i) {
    const Record p = series_at(i);
    const Record y = digit(p, 0);
    if (y != point_at(i)) continue;
    Record move = eval(p - y, step.length);
    const Record saved = recall(kCarry, i);
    // A whole last place would be left from when the variable was larger.
    if (expo(saved) < expo(y) + kEpsilon) move += saved;
    const Record moved = y + move;
    set_point(i, moved);
    remember(kCarry, i, move - (moved - y));
  }
}

/// After a step along `series` to `point`.
inline void track_sizes(const Step& step) {
  // Sensitivities have no slope on a sill such as that of sqrt(h - 0.3), so rest.hpp stops short.
  if ((kDirections > 0 && kLevels > 0) ||
      step.stride < expo(ode_time - ode_from) + kTooShortToMove) {
    carry_lost_moves(step);
  }
  const Record faint = two_to(kBottom);
  any_is_sinking = false;
  bool any_is_faint = ghosts > 0;
  for (int i = 0; i < kEquations; ++i) {
    const Record size = mag(point[i]);
    if (size >= recall(kPeak, i)) remember(kPeak, i, size);
    if (size < faint) any_is_faint = true;
  }
  if (!any_is_faint) return;
  const int known = ghosts;
  if (keep_ghosts() || ghosts > known || (ghosts > 0 && (ode_steps & 7) == 0)) revive_ghosts(step);
}

}  // namespace ode
