// Carries a sample of the solution's error along, to see how it grows.
//
// The sample e is an infinitesimal: digit 1 of a series for each variable. With e in the states,
// one pass of f_extend at degree 1 gives J e, and five such products stand in for exp(h J) e. This
// is crude, so it only raises doubts, which judge.hpp settles.
#pragma once

#include "ode/ledger.hpp"
#include "ode/series/resume.hpp"

namespace ode {

// Digit 1 of these series is free, and digit 0 is between two steps.
constexpr int kErrors = kRises;
constexpr int kShakes = kLeastSizes;  // what each step adds to the error, over the variable
constexpr int kTerms = kDefects;
constexpr int kSpan = kDistance;  // the time that one carry takes
constexpr int kFactor = kStrictDistance;
constexpr int kUnity = kHorner + 4;

/// log2 of the most that an error grows by in a carry that follows it.
constexpr long kMostRise = 4;
/// A step that takes many carries is judged by the first ones: a few settle in, and the others go
/// on until the errors have risen or fallen clearly.
constexpr int kSettling = 8;
constexpr int kMostCarries = 512;
constexpr long kClearRise = 3 * kMostRise;
/// Each step earns one credit, and a carry past its first costs so many.
constexpr long kCarryPrice = 4;

inline long error_size = 0;  // log2 of the sum of the sizes of the errors
inline long carry_credit = (1024 + 65536 / kEquations) * kCarryPrice;
/// log2 of the parts into which every step is split, once an error of a still variable is in doubt.
inline long least_split = 0;

/// For each variable, whether it is known to be more than the noise of the others, however small.
constexpr bool kKnowsSizes = kEquations > 1 && kEquations <= 256;
inline bool has_own_size[kKnowsSizes ? kEquations : 0];
/// log2 of the largest peak, and whether a variable with a size of its own is dwarfed by that.
inline long largest_size = 0;
inline bool has_dwarfs = false;

inline void start_carrying() {
  set_degree(0);
  sput(Record(0.04797), kHorner);
  sput(Record(0.1446), kHorner + 1);
  sput(Record(1) / 3, kHorner + 2);
  sput(Record(0.5), kHorner + 3);
  sput(Record(1), kUnity);
}

// All of these work at degree 1.

/// states = e + factor J states
[[gnu::noinline]] inline void multiply_by_jacobian() {
  f_extend();
  for (int i = 0; i < kEquations; ++i) sterm(kTerms + i, kSlopeSeries[i], kFactor);
  for (int i = 0; i < kEquations; ++i) sadd(kStates + i, kErrors + i, kTerms + i);
}

/// In a plain sum, the error of a dwarf could grow unseen.
inline long measure_beside_peaks() {
  long size = kMinExponent - 1;
  for (long i = 0; i < kEquations; ++i) {
    const long peak = has_own_size[i] ? expo(recall(kPeak, i)) : largest_size;
    size = max(size, expo(sdigit(kStates + i)) - peak);
  }
  return size;
}

/// Of the errors in the states.
inline long measure_errors() {
  if (kKnowsSizes && has_dwarfs) return measure_beside_peaks();
  for (int i = 0; i < kEquations; ++i) smag(kTerms + i, kStates + i);
  for (int gap = 1; gap < kEquations; gap *= 2) {
    for (int i = 0; i + gap < kEquations; i += 2 * gap)
      sadd(kTerms + i, kTerms + i, kTerms + i + gap);
  }
  return expo(sdigit(kTerms));
}

inline void load_errors() {
  for (int i = 0; i < kEquations; ++i) sscale(kStates + i, kErrors + i, kUnity);
}

inline void measure_kept_errors() {
  load_errors();
  error_size = measure_errors();
}

/// Leaves the errors after this time in the states, and returns log2 of their size. The polynomial
/// has order 3, and is stable as far down the real axis as a Taylor step is.
inline long carry(Record span) {
  sput(shift(span, -1), kSpan);
  load_errors();
  try {
    for (int k = 0; k < 5; ++k) {
      sscale(kFactor, kSpan, kHorner + k);
      multiply_by_jacobian();
    }
    return measure_errors();
  } catch (...) {
    return error_size + kMaxExponent / 4;
  }
}

inline void keep_errors(long size) {
  for (int i = 0; i < kEquations; ++i) sscale(kErrors + i, kStates + i, kUnity);
  error_size = size;
}

inline Record error_of(long i) { return sdigit(kErrors + i); }
inline void set_error(long i, Record error) { sput(shift(error, -1), kErrors + i); }

inline void scale_errors(long exponent) {
  const long bounded = max(min(exponent, kMaxExponent / 2 - error_size), kMinExponent / 2L);
  for (int i = 0; i < kEquations; ++i) set_error(i, scale(error_of(i), bounded));
  measure_kept_errors();
}

/// Takes carries of 2^-split of the span, and goes by their rate for those that are left. Returns
/// 0, or by how much more it must be split.
inline long carry_in_parts(Record span, long split) {
  const Record parts = two_to(split);
  long settled = 0;
  int taken = 0;
  for (; taken < 3 * kSettling || abs(error_size - settled) < kClearRise; ++taken) {
    if (taken == parts || taken == kMostCarries || error_size < kMinExponent) return 0;
    if (taken == kSettling) settled = error_size;
    carry_credit -= kCarryPrice;
    const long size = carry(span / parts);
    if (size > error_size + kMostRise) return 2 + ((size - error_size) >> 2);
    keep_errors(size);
  }
  const long rise = error_size - settled;
  if (error_size < kMinExponent) return 0;
  if (rise > 0 && least_split == 0) {  // it may be the carry that is unstable
    scale_errors(-rise);
    least_split = 2;
    return 2;
  }
  const Record rest = smaller((parts - taken) / (taken - kSettling), kMaxExponent);
  scale_errors(fix(rest * rise));
  return 0;
}

/// Over a Taylor step, with f's finite digits in series memory. Returns false if the step was too
/// long for one carry, as it is where the solution hardly stirs the modes of J.
inline bool carry_errors(Record span) {
  set_degree(1);
  if (kUsesTime) sscale(kClock, kZeros, kZeros);
  for (int i = 0; i < kEquations; ++i) sscale(kTerms + i, kShakes + i, kStates + i);
  for (int i = 0; i < kEquations; ++i) sadd(kErrors + i, kErrors + i, kTerms + i);
  ++carry_credit;
  if (least_split == 0) {
    const long size = carry(span);
    if (size <= error_size + kMostRise) {
      keep_errors(size);
      return true;
    }
  }
  measure_kept_errors();
  for (long split = least_split; carry_credit > 0 && split < kMaxExponent;) {
    const long more = carry_in_parts(span, split);
    if (more == 0) break;
    split += more;
  }
  return false;
}

}  // namespace ode
