// Ends, in bounded time and with a reason, a run that cannot reach its end.
#pragma once

#include "ode/adaptive/shortest.hpp"
#include "ode/implicit/method.hpp"
#include "ode/levels.hpp"

namespace ode {

constexpr long kProgressWindow = 1 << 12;  // steps between two looks at the progress
constexpr long kBudget = kMaxSteps > 0 ? kMaxSteps : 20'000'000;
constexpr long kMoment = (1 << 20) / (3 + kEquations);  // the steps of a few seconds
constexpr int kMostCreeps = 24 + kEquations;

/// How much longer the steps of kBestOrder would be, up to 100. Past that no solution moves much.
extern "C" const Record ode_gain;

inline int creeps = 0;      // in a row
inline Record marked_time;  // of the last look
inline bool has_warned_of_pace = false;

[[noreturn]] inline void blame_singularity() {
  blame(suspect, "the solution blows up or has a singularity: the step has shrunk to nothing");
}

/// If f is undefined here or just ahead, a call that nothing catches says so, and where.
[[noreturn]] inline void blame_lack_of_step(const Step& step) {
  if (step.in_burst) blame_singularity();
  const long least = least_step();
  for (long exponent = least; exponent <= least + 16; exponent += 4) {
    find_slope_at_point();
    find_slope_along(scale(direction, exponent));
  }
  if (kSwitches > 0 && creeps >= kMostCreeps) {
    find_slope_at_point();
    for (int level = 0; level < kSwitches; ++level) {
      if (model_switches[level] == 0) blame_chatter(level);
    }
  }
  blame_singularity();
}

struct Pace {
  int fastest = 0;     // the variable whose last coefficient is largest, and so kept the step short
  bool moves = false;  // whether the step moved any variable by much of its peak
  Record way;          // the time that the last window has taken
  Record left;         // the time to the end of the run
  Record reach;        // the time that kBudget steps would take
};

/// From the last step's series.
inline Pace find_pace(const Step& step) {
  const Record way = mag(ode_time - marked_time);
  marked_time = ode_time;
  Pace pace{
      .way = way, .left = mag(ode_to - ode_time), .reach = Record(kBudget) / kProgressWindow * way};
  long largest = -(1L << 35);
  for (int i = 0; i < kEquations; ++i) {
    const Record sizes = mag(exact(series_at(i)));
    const Record rise = digit(sizes, -1);
    if (rise >= (recall(kPeak, i) + floor_of(i)) / 64) pace.moves = true;
    const Record size = digit(sizes, 0) + rise + floor_of(i);
    const long last_term = expo(digit(sizes, step.last + kUnit)) - expo(size);
    if (last_term <= largest) continue;
    largest = last_term;
    pace.fastest = i;
  }
  return pace;
}

inline bool order_would_help(const Pace& pace) {
  return ode_gain >= 100 || pace.left < ode_gain * pace.reach;
}

/// Ends a run whose steps hardly move the solution.
[[noreturn]] inline void blame_stall(const Step& step, const Pace& pace) {
  if (is_cut(step)) blame_chatter(step.cut);
  suspect = pace.fastest;
  if (step.stride < least_step() + 4) blame_singularity();
  if (kOrder < kNaturalOrder && order_would_help(pace)) {
    fail(
        "the order is too low for the tolerance, and the steps too short to finish; raise --order "
        "or --tol");
  }
  if (kOrder >= kNaturalOrder && kOrder < kBestOrder && ode_gain > 4 && order_would_help(pace)) {
    fail(
        "the machine's records hold too few terms for the tolerance, and the steps are too short "
        "to finish; raise --tol, or use a machine of greater length");
  }
  if (kStages > 0) {
    blame(suspect,
          "{name} keeps the steps too short to finish, though it hardly moves: f varies very fast, "
          "or the problem is stiff where implicit steps fail");
  } else {
    blame(suspect,
          "{name} keeps the steps too short to finish, though it hardly moves: the problem is "
          "stiff and needs --method implicit, or f varies very fast");
  }
}

/// Whether the run deserves a warning. One whose steps hardly move the solution is stiff. It gets a
/// sixteenth of the budget to come out of that, or only a moment if it is far over the budget. Any
/// run is stopped if it is a thousand times over.
inline bool is_slow(const Step& step, const Pace& pace) {
  const bool is_young = ode_steps < 16 * kProgressWindow;  // a fast start may well slow down
  if (pace.left < pace.reach) {  // within the budget, but long, and far slower than it has been?
    return !is_young && pace.left >= pace.reach / 16 &&
           ode_steps * pace.way / (kProgressWindow / 16) < mag(ode_time - ode_from);
  }
  if (ode_steps < 4 * kProgressWindow) return false;
  const bool is_hopeless = pace.left >= 1024 * pace.reach;
  if (!is_cut(step) && pace.moves) {
    if (is_young || !is_hopeless) return !is_young;
    blame(pace.fastest,
          "{name} changes so fast that the run would take over a thousand times --max-steps steps "
          "(20 million, unless it is given)");
  }
  const bool has_had_moment = ode_steps >= kMoment;
  if (is_hopeless || ode_steps >= kBudget / 16 ||
      (has_had_moment && pace.left >= 16 * pace.reach)) {
    blame_stall(step, pace);
  }
  return has_had_moment;
}

/// Estimates how many steps the run will take, so that none goes on in silence.
inline void watch_progress(const Step& step) {
  const Pace pace = find_pace(step);
  if (!is_slow(step, pace) || has_warned_of_pace) return;
  has_warned_of_pace = true;
  const Record millions = pace.left / pace.way * (Record(kProgressWindow) / 1e6);
  note(
      "{name} keeps the steps so short that, at this pace, the run will take some {count} million "
      "steps",
      pace.fastest, fix(millions) + 1);
}

}  // namespace ode
