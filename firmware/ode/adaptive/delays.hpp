// Ends a step where a delay first meets a kink of the past, or a piece that is much shorter than
// the step and could hide a pulse. A Taylor series comes from one piece, so it also ends where a
// delay meets the step's own start. An implicit step can go on.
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

/// As of the last step that was planned, and infinite if no delay bounds a Taylor step.
inline Record shortest_lag = G;

inline Record start_of(long piece) {
  return piece < piece_count ? digit(headers[place_of(piece)], kPieceStart) : ode_time;
}

inline long kink_of(long piece) {
  return piece < piece_count ? fix(digit(headers[place_of(piece)], kPieceKink)) : next_kink;
}

inline bool ends_at_kink(const Step& step) { return kLags > 0 && step.end == kink_time; }

/// Whether a step must end at the start of this piece, which a delay meets after this distance.
inline bool bars_step(long piece, Record distance, bool is_implicit) {
  if (kink_of(piece) != 0) return true;
  if (piece == piece_count) return !is_implicit;
  return distance > 32 * digit(headers[place_of(piece)], kPieceScale);
}

/// The kink at the start of this piece will be passed on to the end of the step.
inline void expect_kink(const Step& step, long piece) {
  kink_time = step.end;
  kink_passes = max(kink_of(piece) - 1, 0L);
}

inline void heed_fixed_delay(Step& step, Record lag, bool is_implicit) {
  const Record then = ode_time - lag;
  const Record rounding = time_rounding(then);
  // The start of the run is the first kink.
  for (long piece = then < ode_from ? 0 : find_piece(then) + 1; piece <= piece_count; ++piece) {
    shortest_lag = smaller(shortest_lag, lag);
    const Record arrival = start_of(piece) + lag;
    if (arrival > step.end + rounding) return;
    if (arrival <= ode_time || !bars_step(piece, arrival - ode_time, is_implicit)) continue;
    if (arrival < step.end - rounding) end_step_at(step, arrival);
    return expect_kink(step, piece);
  }
}

/// Looks for a kink from this piece on, in one direction, as far as the series `then` can get in
/// this step. The step ends if it does get to the first one.
inline void meet_kink(Step& step, Record then, long piece, int way, bool is_implicit) {
  const Record first = digit(then, 0);
  const Record reach = eval(mag(then - first), step.length);
  for (; piece >= max(piece_count - kPiecesKept, 0L) && piece <= piece_count; piece += way) {
    const Record distance = mag(start_of(piece) - first);
    if (distance > reach) return;
    if (!bars_step(piece, distance, is_implicit)) continue;
    const Record level = distance > time_rounding(first) ? then - start_of(piece) : then - first;
    if (cut_at_root(step, level).side != 0) expect_kink(step, piece);
    return;
  }
}

/// The time that such a delay reads is a series, and may go either way.
inline void heed_varying_delay(Step& step, Record lag, bool is_implicit) {
  const Record then = exact(step.moving_time - lag);
  // A switch of f's own ends the history. A time ahead is in a branch that f does not take.
  if (digit(then, 0) < ode_from || digit(lag, 0) + scale(step.scale, kAllowed / 2) < 0) return;
  const long piece = find_piece(then);
  if (piece < piece_count) shortest_lag = smaller(shortest_lag, mag(digit(lag, 0)));
  meet_kink(step, then, piece, -1, is_implicit);
  meet_kink(step, then, piece + 1, 1, is_implicit);
}

inline void heed_delays(Step& step, bool is_implicit) {
  if (kVaryingLags > 0) {
    step.moving_time = ode_time + shift(step.scale, -1);
    load_series(step);
    model_lags();
  }
  shortest_lag = G;
  for (const Record& lag : ode_varying_lags) heed_varying_delay(step, lag, is_implicit);
  for (const Record& lag : ode_lags) heed_fixed_delay(step, lag, is_implicit);
}

}  // namespace ode
