// Between nested values and plain records. G^p is the scale with the exponent p log G.
#pragma once

#include "nested/scales.hpp"

// The size of a power is below 2^22, and that of its count of units below 2^39.
constexpr int kPowerBits = 22;
constexpr int kUnitsBits = 39;

inline Bounded exponent_of(Power power) {
  set_inexact(false);
  const Record p = Record(long(power)) / long(kUnit);
  const bool is_rounded = inexact();
  Bounded exponent{shift(p, rank_of_log_g())};
  if (is_rounded) exponent.bounds = scale(mag(exponent.digits), 1 - kPrecision);
  return exponent;
}

// Residue ends the value in a horizon if it follows a damaged digit, or stands for one that has
// underflowed.
inline Value value_of(Bounded x) {
  const Power end = horizon(x.digits);
  x = {exact(x.digits), exact(x.bounds)};
  bool is_damaged = false;
  Writer out = write_to(new_slot());
  while (out.is_open) {
    const Power power = max(max(lead(x.digits), lead(x.bounds)), end);
    if (power == kExact) break;
    Bounded next{kUnknown};
    if (power > end) {
      next = {digit(x.digits, power), digit(x.bounds, power)};
      if (has_terms(next.bounds)) x.bounds = tail(x.bounds);
      if (has_terms(next.digits)) {
        x.digits = tail(x.digits);
        if (!holds(next.digits, next.bounds, kSoundBits)) is_damaged = true;
      } else {
        if (!is_damaged && expo(next.bounds) >= kMinExponent && drops_residue()) continue;
        next = {kUnknown};
      }
    }
    out = append(out, {next, exponent_of(power)});
  }
  return finish(out);
}

// The power of G with this exponent, or kExact if there is none that a record holds.
inline Power power_of(Bounded exponent) {
  if (!has_terms(exponent.digits)) return kFinite;
  const Power rank = rank_of_log_g();
  if (lead(exponent.digits) != rank || count(exponent.digits) > 1) return kExact;
  if (expo(exponent.digits) >= kPowerBits) return kExact;
  Bounded units =
      Bounded{digit(exponent.digits, rank), digit(exponent.bounds, rank)} * Bounded{long(kUnit)};
  const long before = bounded_notes;
  units = snap(units);
  bounded_notes = before;  // G^(1/3) comes back as it went in, with nothing assumed
  if (has_terms(units.bounds) || expo(units.digits) >= kUnitsBits) return kExact;
  const long whole = fix(units.digits);
  return units.digits == whole ? Power(whole) : kExact;
}

struct Plain {
  bool exists = false;
  Bounded value{};
};

// The record that holds it, if one does.
inline Plain as_plain(Value a) {
  Bounded sum;
  for (long i = a.first; !is_end(i); ++i) {
    const Power power = power_of(term(i).exponent);
    if (power == kExact) return {};
    sum.digits += shift(term(i).digit.digits, power);
    sum.bounds += shift(term(i).digit.bounds, power);
  }
  return {true, sum};
}

// The operation that the host has asked for, and its operands as far as they are plain.
extern "C" {
inline long nested_plain_routine = 0;
inline long nested_kinds = 0;  // bit i is set if operand i is nested
inline Bounded nested_operands[2];
}

[[gnu::always_inline]] inline bool operands_are_plain() { return nested_kinds == 0; }

// That operation, on plain records.
inline Bounded plain_operation(Bounded a, Bounded b) {
  return bounded_apply(a, b, nested_plain_routine);
}

inline Bounded plain_result() { return plain_operation(nested_operands[0], nested_operands[1]); }
