// Looks after the errors that the equations magnify: a run gets its digits back from a wider one,
// or says from what time it has none.
//
// The errors of carry.hpp raise a doubt, and a witness settles it. A variable that rounding has
// brought to a standstill is the exception. Its witness stands just as still, so there the carried
// error is believed.
#pragma once

#include "ode/adaptive/check.hpp"
#include "ode/errors/implicit.hpp"
#include "ode/errors/stalls.hpp"

namespace ode {

// These are log2 of an error beside a variable's peak.

/// What a step adds. No peer checks the wider witness, so that counts nearly all that it may.
constexpr long kShake = max(kAllowed - (kIsWitness ? 4L : 10L), kEpsilon - 1);
/// The digits are lost.
constexpr long kLoss = kAllowed > -20 ? -3 : -7;
/// It is time to turn to a wider digit, if the peer shows at least the second.
constexpr long kWorthWidening = -18;
constexpr long kShown = -32;
/// The same for a variable that stands still, whose carried error is all but the true one.
constexpr long kStillWorthWidening = -26;
/// The wider witness is of no more use.
constexpr long kSpent = -12;
constexpr long kMostLag = 20;
/// At the end of the run, a variable is judged by what is left of it, down to this much of its
/// peak. Below that, errors that have not grown at all would count.
constexpr long kLowestFall = min(kShake + 37, 0L);
/// A fast jump turns a slight delay into a large error, for a moment. So what a variable would
/// cover at its speed in part of an average step is added to its peak; or, before a wider digit is
/// called on, in this much of the run so far.
constexpr long kJumpTime = -12;
/// No peak counts as less than this beside the largest, or a variable that is only ever noise would
/// be lost from the start. One with a size of its own is exempt.
constexpr long kDwarfed = -28;
constexpr long kLeastPeak = kIsWitness ? kLowestFall : kDwarfed;
/// log2 of how far the wider witness overrates its errors, at the least. It allows for that before
/// it calls a value lost that has only fallen.
constexpr long kOverrating = kIsWitness ? 10 : 0;

constexpr long kReviewWindow = 8;  // steps
/// The steps of a wide digit are too long for one carry.
constexpr int kParts = kOrder > 24 ? 2 : 1;
/// Noise in f is worth a wider digit in a small model and a short run. Not with sensitivities,
/// which must see for themselves how a variable runs dry.
constexpr bool kHeedsNoise = kEquations <= 16 && kDirections == 0;
constexpr long kLongestWidened = 512;
/// After so many doubts that came to nothing, they are heeded ever more seldom.
constexpr int kMostFalseAlarms = 2;
/// No error is carried through a delay or an event. Such steps are counted, an event as several,
/// and the peer is asked as the count grows from the first of these to the second.
constexpr long kFirstBlindLook = 256;
constexpr long kLastBlindLook = 1 << 15;
constexpr long kEventBlindness = 8;

inline Record least_peak;
inline long peak_step = -1;     // in which that was found
inline Record carried_ahead;    // the time by which the errors are ahead of the solution
inline long reviewed_size = 0;  // error_size at the last review
inline long reviewed_stride = 0;
inline long dwarfing_size = -(1L << 36);  // the error_size at which to look for dwarfs again
inline int false_alarms = 0;
inline long next_hearing = 0;  // a step
inline long blindness = 0;
inline long next_blind_look = kFirstBlindLook;

struct Doubt {
  long variable = -1;
  long size = kMinExponent;
};

inline bool is_last(const Step& step) { return step.end == ode_to; }

/// Keeps the larger of a doubt and this error.
inline void weigh_error(const Step& step, Doubt& doubt, long i, Record error) {
  const Record now = mag(point_at(i)) + mag(digit(series_at(i), -1));
  const Record peak = larger(recall(kPeak, i), now);
  const Record own = is_last(step)
                         ? smaller(larger(scale(now, kOverrating), scale(peak, kLowestFall)), peak)
                         : peak;
  const Record speed = eval(tail(mag(trunc(series_at(i), -3))), 1) / mag(step.scale);
  const Record part = has_wider ? two_to(kJumpTime) : Record(0.25) / (ode_steps + 1);
  const Record jump = speed * mag(ode_time - ode_from) * part;
  const Record allowed = scale(floor_of(i) * ode_tolerance, -2 * kLoss) + two_to(kBottom);
  const Record least = kKnowsSizes && has_dwarfs && has_own_size[i] ? Record(0) : least_peak;
  const long size = expo(error) - expo(own + jump + allowed + least);
  if (size > doubt.size) doubt = {i, size};
}

inline void find_least_peak() {
  if (peak_step == ode_steps) return;
  peak_step = ode_steps;
  for (int i = 0; i < kEquations; ++i) {
    least_peak = larger(least_peak, scale(recall(kPeak, i), kLeastPeak));
  }
}

inline void report_loss(long variable) {
  note(
      "from about {time} on, {name} may have no right digits: the equations magnify small errors, "
      "as chaotic ones do",
      variable);
  ode_has_witnesses = false;
}

/// Returns by how much the peer differs inside the step, and makes that the error.
inline Doubt hear_peer(const Step& step) {
  const Record time = mac(ode_time, golden_section(), step.end - ode_time);
  Doubt gap;
  ode_has_witnesses = ask(kToPeer, time);
  if (!ode_has_witnesses) return gap;
  find_least_peak();
  if (kResumes) set_degree(1);
  for (int i = 0; i < kEquations; ++i) {
    const Record error = ode_answer[i] - eval(series_at(i), (time - ode_time) / step.scale);
    weigh_error(step, gap, i, error);
    if (kResumes && !is_still(i)) set_error(i, error);
  }
  // A wider digit comes too late for rows that are lost, but the last one is still to come.
  is_following = has_wider && gap.size >= kShown && (gap.size < kLoss || is_last(step));
  if (gap.size >= kLoss && !ask_wider(ode_time)) report_loss(gap.variable);
  return gap;
}

/// In a step that is all but rounding, a witness that is a little early would differ by much.
inline bool can_hear(const Step& step) {
  return ode_has_witnesses && !is_following && !step.is_fine &&
         expo(step.end - ode_time) > expo(ode_time - ode_from) + kHalfDigit;
}

/// Over many steps of chaos, the carried error falls behind the true one by about a bit in 64.
inline long least_doubt(bool is_still) {
  if (has_wider) return is_still ? kStillWorthWidening : kWorthWidening;
  return (kIsWitness ? kSpent : kLoss - 3) - (is_still ? 0 : min(ode_steps >> 6, kMostLag));
}

inline void doubt_still_variable(const Doubt& doubt) {
  least_split = 2;
  is_following = has_wider;
  if (has_wider || doubt.size < kLoss) return;
  ode_asked_time = ode_time;
  report_loss(doubt.variable);
}

inline void doubt_moving_variable(const Step& step, const Doubt& doubt) {
  if (is_following || ode_steps < next_hearing) {
    for (int i = 0; i < kEquations; ++i) {
      if (!is_still(i)) set_error(i, 0);
    }
  } else if (can_hear(step) && hear_peer(step).size < doubt.size + kHalfDigit / 2) {
    if (++false_alarms > kMostFalseAlarms) next_hearing = 4 * ode_steps;
  }
}

/// An absolute tolerance lets a step add more.
inline Record with_floor(Record shake, long i) {
  const Record absolute = floor_of(i) * ode_tolerance;
  if (absolute < two_to(kBottom)) return shake;
  return shake + scale(shake, -kShake - 4) * absolute / (mag(point_at(i)) + absolute);
}

inline void sample_noise() {
  load_point();
  find_noisy_slope();
}

/// What that sample would add to a variable in this step.
inline Record noise_over(const Step& step, long i) {
  return scale(digit(slope_at(i), -1) * (step.end - ode_time), kEpsilon);
}

/// What a variable has, or gains in the first step.
inline Record first_size(long i) { return mag(point_at(i)) + mag(digit(series_at(i), -1)); }

/// A variable has a size of its own if it starts with one that is clear of the noise in its slope.
inline void find_own_sizes(const Step& step) {
  Record largest = 0;
  for (long i = 0; i < kEquations; ++i) largest = larger(largest, first_size(i));
  bool has_noise = false;
  for (long i = 0; i < kEquations; ++i) {
    const Record size = first_size(i);
    has_own_size[i] = size > scale(largest, kDwarfed);
    if (!kHasNoise || has_own_size[i] || size == 0) continue;
    if (!has_noise) sample_noise();
    has_noise = true;
    has_own_size[i] = expo(noise_over(step, i)) < expo(size) + kShown;
  }
}

inline void look_for_dwarfs() {
  long least = kMaxExponent;
  largest_size = kMinExponent;
  for (long i = 0; i < kEquations; ++i) {
    const long size = expo(recall(kPeak, i));
    largest_size = max(largest_size, size);
    if (has_own_size[i] && size > kMinExponent) least = min(least, size);
  }
  dwarfing_size = error_size + 8;
  if (has_dwarfs || least >= largest_size + kDwarfed) return;
  has_dwarfs = true;
  measure_kept_errors();
}

/// Weighs the errors. Only a variable that moves gets new ones, each by a factor of its own; the
/// error of one that is still must not underflow, since nothing would bring it back.
inline void review_errors(const Step& step) {
  const long least = min(least_doubt(true), least_doubt(false));
  const long unseen = is_last(step) ? least + kLowestFall : least;
  // Unless it starts as one, a dwarf has seen the largest error grow with the largest variable.
  if (kKnowsSizes && (has_dwarfs || error_size > dwarfing_size)) look_for_dwarfs();
  Doubt moving;
  Doubt still;
  Record shake = two_to(kShake);
  for (int i = 0; i < kEquations; ++i) {
    const Record error = error_of(i);
    const long size = expo(error) - expo(recall(kPeak, i));
    if (is_still(i)) {
      if (size < kMinExponent / 2 && error != 0)
        set_error(i, scale(error, kMinExponent / 2 - size));
      sput(Record(0), kShakes + i);
    } else {
      sput(shift(kMayWiden ? shake : with_floor(shake, i), -1), kShakes + i);
    }
    shake = scale(shake * -0.7, expo(shake) < kShake ? 1 : 0);
    if (size < unseen) continue;
    find_least_peak();
    weigh_error(step, is_still(i) ? still : moving, i, error);
  }
  const bool doubts_still = still.size >= least_doubt(true);
  const bool doubts_moving = moving.size >= least_doubt(false);
  if (kIsWitness && (doubts_still || doubts_moving)) give_up("its own digits are lost");
  if (doubts_still) doubt_still_variable(still);
  if (doubts_moving) doubt_moving_variable(step, moving);
  reviewed_size = error_size;
  reviewed_stride = step.stride;
}

/// A variable whose slope is lost in the rounding of f never starts to move, and fails no check.
inline void doubt_still_start(const Step& step) {
  bool any = false;
  for (int i = 0; i < kEquations; ++i) any = any || (is_still(i) && point_at(i) != 0);
  if (!any) return;
  sample_noise();
  set_degree(1);
  for (int i = 0; i < kEquations; ++i) {
    const Record noise = noise_over(step, i);
    if (!is_still(i) || point_at(i) == 0 || expo(noise) < expo(point_at(i)) + kShown) continue;
    set_error(i, noise);
    noise_costs_digits = true;
  }
}

/// J is that at one end of the step, and is best used from the middle of the step before that point
/// to the middle of the one after. So the errors are kept `ahead` of the solution, or behind it.
inline Record centred(Record span, Record ahead) {
  const Record gain = ahead - carried_ahead;
  carried_ahead = ahead;
  return expo(gain) < expo(span) - 1 ? span + gain : span;
}

/// Returns whether the errors need a look now.
inline bool follow_errors(const Step& step) {
  const Record length = step.length * step.scale;
  if (kKnowsSizes && ode_steps == 0) find_own_sizes(step);
  if (kHasNoise && ode_steps == 0) doubt_still_start(step);
  if (kStages > 0 && step.implicit_run > 0) {
    if (mag(length) * find_stiffness() > two_to(kStiffestCarry)) return false;
    carry_errors_implicitly(length, centred(length, -length / 2));
    return true;
  }
  if (probed_step == ode_steps) {
    set_degree(0);
    f_prepare();
    prepared_step = ode_steps;
  } else if (!is_resumed()) {
    ++blindness;
    return false;
  }
  const Record span = centred(length, (probed_step == ode_steps ? length : -length) / 2);
  bool is_plain = true;
  for (int part = 0; part < kParts; ++part) is_plain = carry_errors(span / kParts) && is_plain;
  return !is_plain || error_size > reviewed_size + kMostRise ||
         (ode_steps & (kReviewWindow - 1)) == 0 || step.stride > reviewed_stride + 1 ||
         is_last(step);
}

inline void look_blindly(const Step& step) {
  if (kIsWitness || !can_hear(step)) return;
  const bool is_calm = hear_peer(step).size < kShake + 10;
  next_blind_look = blindness + (is_calm ? 2 * blindness : blindness >> 3);
  if (next_blind_look > kLastBlindLook) next_blind_look = 1L << 36;
}

inline void doubt_stalls(const Step& step) {
  find_near_stalls(step);
  if (!any_is_near_stall) return;
  // The rows would lose digits before the variable stands quite still.
  if (kMayWiden && ode_steps < kFirstBlindLook) is_following = has_wider;
  Doubt doubt;
  for (long i = 0; i < kEquations; ++i) {
    const long size = follow_stall(step, i);
    if (size > doubt.size) doubt = {i, size};
  }
  if (doubt.size < least_doubt(true)) return;
  if (kIsWitness) give_up("its own digits are lost");
  doubt_still_variable(doubt);
}

inline void weigh_step(const Step& step) {
  if (kResumes && can_resume && follow_errors(step)) review_errors(step);
  if (kFollowsStalls) doubt_stalls(step);
  if (!kResumes && ++blindness < kFirstBlindLook && is_last(step)) next_blind_look = 0;
  if (kEvents > 0 && is_cut(step) && !is_switch(step.cut) && step.length > step.free / 1024) {
    blindness += kEventBlindness;
  }
  if (blindness >= next_blind_look) look_blindly(step);
  if (kMayWiden && wider_is_spent && can_hear(step)) {
    wider_is_spent = false;
    hear_peer(step);
  }
  if (kMayWiden && noise_costs_digits) {
    noise_costs_digits = false;
    if (kHeedsNoise && ode_steps < kLongestWidened) is_following = has_wider;
  }
}

/// Between the planning of a step and its rows. An overflow here is no failure of the run.
inline void judge_step(const Step& step) {
  try {
    if (kIsWitness || ode_has_witnesses) weigh_step(step);
  } catch (...) {
    return;
  }
}

/// The wider witness has failed in the last step, so no later one can ask the peer about that.
inline void judge_end(const Step& step) {
  if (!wider_is_spent || !ode_has_witnesses || !ask(kToPeer, ode_time)) return;
  Doubt gap;
  try {
    find_least_peak();
    for (int i = 0; i < kEquations; ++i) weigh_error(step, gap, i, ode_answer[i] - point_at(i));
  } catch (...) {
    return;
  }
  if (gap.size >= kLoss) report_loss(gap.variable);
}

}  // namespace ode
