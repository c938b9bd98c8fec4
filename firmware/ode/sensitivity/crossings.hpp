// Takes the sensitivities across the events and the switches at a point.
#pragma once

#include "ode/sensitivity/causes.hpp"
#include "ode/slides.hpp"

namespace ode {

/// Takes switches until this condition has left its side.
inline void take_until_crossed(long condition) {
  for (int level = 0;; ++level) {
    read_level(condition);
    if (side_of(model_level[0]) != kept_side(condition) || level == kSwitches) return;
    take_cause(level);
  }
}

/// Before an event fires. Its assignments find the motion of the point in S, and the shifts in
/// `slope`.
inline void meet_event(long level) {
  if (kind_of(level) == kBound) return;
  if (!are_shifts_known && cause_count == 0) add_cause(level, kCrossed);  // by rounding alone
  find_shifts();
  if (level == staller) blame_stall_on_level();
  if (level == grazer) blame_graze();
  if (cause_of(level) == kNoCause) {
    if (kSwitches > 0 && level_apart >= 0) take_until_crossed(level);
    if (is_loose(level)) warn_of_zero(level);
  } else if (level_apart >= 0) {
    set_cause(level, kCrossed);
    take_cause(level);
  }
  warn_of_order();  // an event cannot be tried in both orders
  follow(false);
  passage.is_stale = true;
  has_event_fired = true;
  load_point();
  for (int k = 0; k < kDirections; ++k) slope[k] = ode_shifts[k];
  release_sides();
}

/// For a row. At the start, or just after an event, S must first go with f.
inline void settle_sensitivities(const Step& step) {
  if (!passage.is_stale || !is_shifted()) return;
  if (kRelays > 0) find_slides(step);
  follow_f();
}

/// Where there is no series, the levels at the point itself must do. One that has just reached zero
/// is taken to go on.
inline void guess_levels() {
  for (int level = 0; level < kSwitches; ++level) {
    model_switches[level] = 0;
    if (has_event_fired || cause_of(level) < kCrossed) continue;
    // With the shifts known, it has been taken across already.
    model_sides[level] = are_shifts_known ? passage.held[level] : -passage.held[level];
  }
  if (kSwitches > 0) try_slope();
  for (int level = 0; level < kSwitches; ++level) {
    if (model_sides[level] != 0) model_switches[level] = model_sides[level];
  }
  release_sides();
  for (Record& condition : conditions) condition = 0;
}

inline bool is_sliding(long level) {
  for (long slide = 0; slide < slides; ++slide) {
    if (switch_of(slide) == level) return true;
  }
  return false;
}

/// Settles which causes have crossed, and returns whether any switch has a new side. One that
/// slides has none, and the projection takes it.
inline bool compare_sides() {
  const bool is_explained = are_shifts_known || cause_count > 0;
  bool any = false;
  for (int level = 0; level < kSwitches; ++level) {
    const bool is_slide = kRelays > 0 && is_sliding(level);
    if (is_slide && grazer == level) grazer = -1;
    const int before = kept_side(level);
    const bool is_new = before != (is_slide ? 0 : side_of(level_series(level)));
    const long outcome = !is_new ? kNear : is_slide ? kTaken : kCrossed;
    const long cause = cause_of(level);
    if (is_new) any = true;
    if (cause != kNoCause) {
      if (cause != kTaken) set_cause(level, outcome);
    } else if (is_new && !is_explained && before != 0 && kind_of(level) != kBound) {
      add_cause(level, outcome);  // by rounding alone
    }
  }
  return any;
}

/// Makes S go with the slope that the solution leaves with.
inline void enter_sides(const Step& step) {
  hold_kept_sides();
  if (step.source == kNoSeries) return follow_f();
  if (!try_slope()) {
    for (int i = 0; i < kBase; ++i) slope[i] = digit(series[i], -1) / step.scale;
  }
  follow(true);
  if (kRelays > 0) project_sensitivities();
}

inline Record other_point[kEquations];
inline Record first_shifts[kDirections];

/// Takes the switches that are apart in one order, and then again in the other. If that matters,
/// the solution has a kink in the parameter, and each order gives the derivative on one side.
inline void try_both_orders(const Step& step) {
  const Passage start = passage;
  for (int i = kBase; i < kEquations; ++i) other_point[i] = point_at(i);
  for (int k = 0; k < kDirections; ++k) first_shifts[k] = ode_shifts[k];
  for (int level = 0; level < kSwitches; ++level) take_cause(level);
  enter_sides(step);

  passage = start;
  for (int i = kBase; i < kEquations; ++i) {
    const Record first = point_at(i);
    set_point(i, other_point[i]);
    other_point[i] = first;
  }
  for (int k = 0; k < kDirections; ++k) ode_shifts[k] = first_shifts[k];
  hold_sides();
  for (int level = kSwitches - 1; level >= 0; --level) take_cause(level);
  enter_sides(step);

  for (int i = kBase; i < kEquations; ++i) {
    const Record first = other_point[i];
    if (mag(point_at(i) - first) > scale(usual_size(i, first), kHalfDigit)) return warn_of_order();
  }
}

/// At the start of a step: takes S across whatever has changed. Returns whether that puts a series
/// out of date.
inline bool carry_sensitivities_across(const Step& step) {
  if (step.source == kNoSeries) {
    if (!passage.is_stale && cause_count == 0) return false;
    guess_levels();
  }
  const bool has_changed = compare_sides() || passage.is_stale;
  keep_levels();
  if (!has_changed) return false;
  find_shifts();
  kSwitches > 0 && level_apart >= 0 ? try_both_orders(step) : enter_sides(step);
  passage.is_stale = false;
  doubt_zeros();
  release_sides();
  return step.source != kNoSeries;
}

}  // namespace ode
