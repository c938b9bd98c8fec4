// A level that is reached by rounding or underflow is not crossed.
//
// A level's blur is a generous bound on its rounding error. One that ends a step inside its blur,
// and hardly moves, has faded: it gets the blur as a margin on the side that it came from. It keeps
// that until it comes clear again, on either side.
#pragma once

#include "ode/ledger.hpp"
#include "ode/levels.hpp"

namespace ode {

extern "C" {
/// As model_conditions, with a sample of each one's rounding error, as model_noise has.
void model_condition_noise();
/// 1 for each switch at which f jumps. At any other, the side of a faded level does not matter.
extern const Record model_jumps[kSwitches];
}

/// log2 of a blur over a sample of the error. It covers what many steps add up to.
constexpr long kBlurMargin = 6;
/// The margin of an event whose surface the solution rests on. No blur is as large.
constexpr long kRestingMargin = kMaxExponent / 2;

/// What a level has done since it came near its blur.
struct Descent {
  int side = 0;
  int swings = 0;
  bool arrives = false;
  bool is_cut = false;  // the last step has ended at its root
};

inline Descent descents[kLevels];
inline Record blurs[kLevels];
inline Record peaks[kLevels];  // each level's largest size since its blur was found
inline bool are_blurs_stale = true;

inline void set_margin(long level, Record margin) {
  margins[level] = margin;
  if (kHoldsSides && is_switch(level)) free_side(level);
}

/// Adds a move that stands for the rounding of each state, and for the unknown size of a ghost.
/// States that are smaller than `least` are taken as zero.
inline void load_blurred_point(Record least) {
  model_time = ode_time;
  for (int i = 0; i < kEquations; ++i) {
    const Record y = point_at(i);
    const Record doubt = (kHasNoise ? 0 : y) + cmp(y, 0) * two_to(kGhost - kEpsilon);
    const Record move = shift(doubt * (1 + Record(i) / kEquations), -1);
    set_argument(i, (kCloseCalls ? mag(y) <= least : y == 0) ? 0 : trunc(y + move, -2));
  }
}

inline void note_underflow(long level) {
  static bool has_warned = false;
  if (has_warned) return;
  has_warned = true;
  note("underflow hides whether this threshold is crossed; use a wider digit", culprit_of(level));
}

/// Whether only underflow keeps a level from the limit that it has as the faint states vanish.
inline bool is_held_from(long level, Record limit) {
  const Record margin = margins[level];
  return cmp(limit, 0) * cmp(margin, 0) < 0 && mag(limit) <= mag(margin) &&
         mag(margin) < two_to(kRevived);
}

inline void widen_blur(long level, Record sample, Record least) {
  if (kCloseCalls && least != 0 && is_held_from(level, digit(exact(sample), 0)))
    note_underflow(level);
  const Record error = scale(mag(digit(exact(sample), -1)), kEpsilon + kBlurMargin);
  blurs[level] = larger(blurs[level], error + two_to(kGhost + 4));
}

/// Returns whether the levels have values.
inline bool sample_blurs(Record least) {
  try {
    load_blurred_point(least);
    clear_switches();
    if (kSwitches > 0) kHasNoise ? model_noise() : f();
    if (kEvents > 0) kHasNoise ? model_condition_noise() : model_conditions();
    for (int level = 0; level < kLevels; ++level) {
      widen_blur(level, is_switch(level) ? model_switches[level] : model_values[level - kSwitches],
                 least);
    }
  } catch (...) {
    return false;
  }
  return true;
}

/// Before a step. A sample can be small by chance, so there are two. The second is without the
/// states that are about to underflow.
inline void find_blurs() {
  static int known_ghosts = 0;
  if (kCloseCalls) {
    if (ghosts > known_ghosts) are_blurs_stale = true;
    known_ghosts = ghosts;
  }
  if (!are_blurs_stale) return;
  are_blurs_stale = false;
  for (Record& blur : blurs) blur = 0;
  if (!sample_blurs(0) || sample_blurs(two_to(kBottom)) || !kCloseCalls) return;
  // A level that has no value without them, such as a logarithm, may show the size of a ghost.
  for (int level = 0; level < kLevels; ++level) {
    if (peaks[level] > two_to(kRevived) && blurs[level] > scale(peaks[level], kHaunted))
      note_underflow(level);
  }
}

/// Ends or renews a margin, by where its level starts the step. Returns whether the level has gone
/// through it.
inline bool review_margin(long level) {
  const int side = cmp(margins[level], 0);
  const Record margin = mag(margins[level]);
  if (side == 0 || margin == two_to(kRestingMargin)) return false;
  const Record height = side * digit(exact(bare_level(level)), 0);
  const Record blur = blurs[level];
  const bool is_through = height + margin <= 0;
  const bool is_clear = is_through || height > larger(margin, blur);
  // It follows a blur that shrinks, but slowly, and not so as to uncover the level.
  const Record needed = larger(0.875 * margin, 4 * mag(height));
  set_margin(level, is_clear ? 0 : side * larger(blur, smaller(margin, needed)));
  return is_through;
}

/// With a new series. Returns whether a switch was held on the wrong side for it.
inline bool review_margins() {
  bool is_wrong = false;
  for (int level = 0; level < kLevels; ++level) {
    if (review_margin(level) && is_switch(level)) is_wrong = true;
  }
  return is_wrong;
}

/// g g''/g'^2, which is 0 for a line, (n - 1)/n for (t* - t)^n, and 1 for an exponential.
inline Record flatness(Record g) {
  const Record rise = digit(g, -1);
  return rise == 0 ? 0 : 2 * (digit(g, 0) / rise) * (digit(g, -2) / rise);
}

/// Whether g goes like (t* - t)^n, as a line or a tank that runs dry does, and so does reach zero.
inline bool arrives(Record g) {
  const Record first = flatness(g);
  if (mag(first) < two_to(-8)) return 256 * mag(digit(g, -2)) < mag(digit(g, -1));
  return first > 0.25 && first < 0.9 && mag(flatness(minus_derivative(g)) + 1 / first - 2) < 0.01;
}

inline void fade(long level, Record margin) {
  set_margin(level, margin);
  static bool has_warned = false;
  if (descents[level].swings < 2 || has_warned) return;
  has_warned = true;
  note("this swings about its threshold until rounding hides it, and later crossings are missed",
       culprit_of(level));
}

/// The factor on a blur for what a step may overshoot by. An implicit one can do so by its
/// tolerance, but a Taylor step follows each level to its end.
inline Record looseness() {
  return ode_jacobians > 0 ? 1 + scale(ode_tolerance, -kEpsilon - kBlurMargin) : 1;
}

/// Gives a level that is near its blur a margin, if it fades in this step.
inline void watch_fading(const Step& step, long level) {
  const Record g = exact(bare_level(level));
  const int side = cmp(digit(g, 0), 0);
  if (side == 0) return;
  Descent& descent = descents[level];
  if (side + descent.side == 0) descent = {.swings = descent.swings + 1};
  descent.side = side;
  descent.is_cut = false;
  descent.arrives = descent.arrives || arrives(g);
  const Record blur = looseness() * blurs[level];
  const Record u = smaller(step.free, larger(step.length, 1));
  if (mag(eval(g, u)) + mag(eval(weight(g), u)) / 16 < blur / 2 && !descent.arrives) {
    fade(level, side * blur);
  }
}

/// Before a move of some last places that is no step: it must take no level across zero.
inline void guard_near_levels() {
  for (int level = 0; level < kLevels; ++level) {
    const Descent& descent = descents[level];
    if (descent.side == 0 || descent.arrives || descent.is_cut || margins[level] != 0) continue;
    fade(level, descent.side * blurs[level]);
  }
}

inline void update_margins(const Step& step) {
  review_margins();
  const Record nearness = larger(two_to(-bits(1, 3)), 256 * looseness());
  for (int level = kHoldsSides ? 0 : kSwitches; level < kLevels; ++level) {
    if (is_switch(level) && model_jumps[level] == 0) continue;
    const Record size = eval(mag(trunc(bare_level(level), -2)), 1);
    const bool is_near = size < nearness * blurs[level];
    // A blur is found again whenever its level has shrunk by much, and at each step near it.
    if (size != 0 && (is_near || 256 * size < peaks[level])) {
      are_blurs_stale = true;
      peaks[level] = 0;
    }
    peaks[level] = larger(peaks[level], size);
    if (is_near && margins[level] == 0) {
      watch_fading(step, level);
    } else {
      descents[level] = {};
    }
  }
}

}  // namespace ode
