// The polynomials of the last steps, for a model with delays. The run goes forwards.
#pragma once

#include "ode/implicit/method.hpp"
#include "ode/step.hpp"

namespace ode {

extern "C" {
/// For each variable, its number among those whose past is kept, or -1.
extern const Record ode_past_slots[kEquations];
inline Record ode_lags[kFixedLags];
}

constexpr int kPiecesKept = 1 << kPastBits;
constexpr int kPastOrder = max(kOrder, kStages);
/// Each pass through a delay makes a kink one order smoother.
constexpr long kFreshKink = kOrder + 1;

// A piece is a step that is kept. These are the digits of its header.
constexpr Power kPieceStart = 0 * kUnit;
constexpr Power kPieceScale = -1 * kUnit;
constexpr Power kPieceKink = -2 * kUnit;  // how often a kink at its start must still be passed on

inline Record headers[kPiecesKept];
inline Record past_series[kDelayed][kPiecesKept];
inline long piece_count = 0;
inline Record past_end;
inline long next_kink = kFreshKink;  // for the next piece's header

/// Where a kink that is passed on will fall, and how often it must be passed on from there.
inline Record kink_time;
inline long kink_passes = 0;

constexpr long place_of(long piece) { return piece & (kPiecesKept - 1); }

/// Adds the series, or else the point as a constant.
inline void add_piece(const Step& step, bool is_constant) {
  const long place = place_of(piece_count++);
  headers[place] = shift(Record(next_kink), kPieceKink) + shift(step.scale, kPieceScale) + ode_time;
  for (int i = 0; i < kEquations; ++i) {
    const long slot = fix(ode_past_slots[i]);
    if (slot >= 0) past_series[slot][place] = is_constant ? point_at(i) : exact(series_at(i));
  }
}

/// The first piece is the initial point.
inline void start_past(const Step& step) {
  if (direction < 0) refuse_input("a model with delays cannot run backwards");
  for (const Record& lag : ode_lags) {
    if (lag <= 0) refuse_input("a delay in an equation must be positive");
  }
  past_end = ode_time;
  add_piece(step, true);
}

/// Keeps the step that has just been planned. A fine one's polynomial does not hold up to its end.
inline void keep_step(const Step& step) {
  past_end = step.end;
  add_piece(step, step.is_fine);
  const bool ends_in_kink = is_cut(step) || step.is_fine || step.source == kNoSeries;
  next_kink = ends_in_kink ? kFreshKink : step.end == kink_time ? kink_passes : 0;
}

/// The last piece that starts by this time, give or take its rounding.
inline long find_piece(Record time) {
  const Record rounding = scale(mag(time) + mag(ode_time), kEpsilon);
  if (time > past_end + rounding) fail("a delay is negative, and asks for the future");
  const Record latest = time + rounding;
  long low = max(piece_count - kPiecesKept, 0L);
  if (low > 0 && latest < digit(headers[place_of(low)], kPieceStart)) {
    fail(
        "a delay reaches back over more steps than data memory keeps; raise --tol, or use a "
        "machine file with more data_records");
  }
  for (long high = piece_count; high - low > 1;) {
    const long middle = (low + high) >> 1;
    if (latest < digit(headers[place_of(middle)], kPieceStart)) {
      high = middle;
    } else {
      low = middle;
    }
  }
  return low;
}

/// The model calls this for the delayed variable in a slot, at a time that may be a series.
extern "C" inline Record past(Record slot, Record time) {
  if (kDelayed == 0) return 0;
  const long place = place_of(find_piece(digit(time, 0)));
  const Record header = headers[place];
  const Record u = (time - digit(header, kPieceStart)) / digit(header, kPieceScale);
  const Record p = past_series[fix(slot)][place];
  Record value = 0;
  for (Power depth = -kPastOrder * kUnit; depth <= Power(0); depth += kUnit) {
    value = mac(digit(p, depth), u, value);
  }
  return value;
}

}  // namespace ode
