// The polynomials of the last steps, for a model with delays. The run goes forwards.
//
// The piece after the last one is the step that is being planned. A delay that reaches into it
// reads `series` as it stands, so the iteration that finds the series finds the delayed value too.
#pragma once

#include "ode/implicit/method.hpp"
#include "ode/nodes.hpp"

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
inline Record slot_variables[kDelayed];
/// The step that is being planned, or was last taken.
inline Step present_step;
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
    if (lag < 0) refuse_input("a delay in an equation cannot be negative");
  }
  for (int i = 0; i < kEquations; ++i) {
    if (ode_past_slots[i] >= 0) slot_variables[fix(ode_past_slots[i])] = i;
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
  // Draws come so often that their kinks fade far sooner than they are smoothed away.
  if (kNoiseGrid && step.end == ode_node_time) next_kink = max(next_kink, kFreshKink / 3);
}

/// How far rounding can move a delayed time.
inline Record time_rounding(Record time) { return scale(mag(time) + mag(ode_time), 2 + kEpsilon); }

/// The piece that holds a time, which may be a series. Where two meet, it is the one that the time
/// moves into.
inline long find_piece(Record time) {
  const Record first = digit(time, 0);
  const Record rounding = time_rounding(first);
  const Record latest = side_of(time - first) < 0 ? first - rounding : first + rounding;
  if (latest >= past_end && past_end == ode_time) return piece_count;
  long low = max(piece_count - kPiecesKept, 0L);
  if (low > 0 && latest < digit(headers[place_of(low)], kPieceStart)) {
    give_up(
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

inline Record compose(Record p, Record u) {
  if (horizon(u) == kExact && u == digit(u, 0)) return eval(p, u);
  Record value = 0;
  for (Power depth = -kPastOrder * kUnit; depth <= Power(0); depth += kUnit) {
    value = mac(digit(p, depth), u, value);
  }
  return value;
}

inline Record read_piece(long piece, long slot, Record time) {
  if (piece == piece_count) {
    const long i = fix(slot_variables[slot]);
    const Record p = exact(series_at(i));  // the last step's, until the next is begun
    return compose(p - digit(p, 0) + point_at(i), (time - ode_time) / present_step.scale);
  }
  const long place = place_of(piece);
  const Record header = headers[place];
  const Record u = (time - digit(header, kPieceStart)) / digit(header, kPieceScale);
  return compose(past_series[slot][place], u);
}

/// The model calls this for the delayed variable in a slot, at a time that may be a series.
extern "C" inline Record past(Record slot, Record time) {
  if (kDelayed == 0) return 0;
  const Record then = digit(time, 0);
  const Record lag = digit(model_time, 0) - then;
  // One that only touches zero is computed from states that have an error.
  if (lag + time_rounding(then) + scale(present_step.scale, kAllowed / 2) < 0) {
    fail("a delay is negative, and asks for the future");
  }
  const Record value = read_piece(find_piece(time), fix(slot), time);
  if (kStages == 0 || horizon(model_time) != kExact || 4 * lag > present_step.scale) return value;
  // To the Jacobian of a step that is much longer, this is the variable itself.
  const Record variable = argument_at(fix(slot_variables[fix(slot)]));
  return value + (variable - digit(variable, 0));
}

}  // namespace ode
