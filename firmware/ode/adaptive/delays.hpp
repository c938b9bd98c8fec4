// Ends a step where a delay first meets a kink of the past, or the step's own start.
#pragma once

#include "ode/past.hpp"
#include "ode/roots.hpp"

namespace ode {

constexpr int kVaryingLags = kLags - kFixedLags;

extern "C" {
/// The lengths of the delays that follow the time or the states, at (model_time, argument).
void model_lags();
inline Record ode_varying_lags[kVaryingLags];
}

// The piece after the last one is the step that is being planned.

inline Record start_of(long piece) {
  return piece < piece_count ? digit(headers[place_of(piece)], kPieceStart) : ode_time;
}

inline long kink_of(long piece) {
  return piece < piece_count ? fix(digit(headers[place_of(piece)], kPieceKink)) : next_kink;
}

/// The kink at the start of this piece will be passed on to the end of the step.
inline void expect_kink(const Step& step, long piece) {
  kink_time = step.end;
  kink_passes = max(kink_of(piece) - 1, 0L);
}

inline void heed_fixed_delay(Step& step, Record lag) {
  const Record then = ode_time - lag;
  // The start of the run is the first kink.
  for (long piece = then < ode_from ? 0 : find_piece(then) + 1;; ++piece) {
    const Record arrival = start_of(piece) + lag;
    if (arrival > step.end) return;
    if (piece < piece_count && (arrival <= ode_time || kink_of(piece) == 0)) continue;
    if (arrival <= ode_time) fail("a delay is too short to tell one time from the next");
    end_step_at(step, arrival);
    return expect_kink(step, piece);
  }
}

/// Looks for a kink from this piece on, in one direction, as far as the series `then` can get in
/// this step. The step ends if it does get to the first one.
inline void meet_kink(Step& step, Record then, long piece, int way) {
  const Record first = digit(then, 0);
  const Record reach = eval(mag(then - first), step.length);
  for (; piece < piece_count; piece += way) {
    if (piece < max(piece_count - kPiecesKept, 0L) || mag(start_of(piece) - first) > reach) return;
    if (kink_of(piece) != 0) break;
  }
  if (cut_at_root(step, then - start_of(piece)).side != 0) expect_kink(step, piece);
}

/// The time that such a delay reads is a series, and may go either way.
inline void heed_varying_delay(Step& step, Record lag) {
  const Record then = exact(step.moving_time - lag);
  const Record first = digit(then, 0);
  if (first == ode_time && first >= ode_from) {
    fail("a delay in an equation has shrunk to nothing, and no step can be longer than it");
  }
  // A switch of f's own ends the history. A time ahead is in a branch that f does not take.
  if (first < ode_from || first > ode_time) return;
  const long piece = find_piece(first);
  meet_kink(step, then, piece, -1);
  meet_kink(step, then, piece + 1, 1);
}

inline void heed_delays(Step& step) {
  if (kVaryingLags > 0) {
    load_series(step);
    model_lags();
  }
  for (const Record& lag : ode_varying_lags) heed_varying_delay(step, lag);
  for (const Record& lag : ode_lags) heed_fixed_delay(step, lag);
}

}  // namespace ode
