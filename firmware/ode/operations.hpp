// The operations of a model that are neither an instruction nor a routine of math/. The host's
// compiler calls them by these names.
#pragma once

#include <grossone/kernel.hpp>

namespace ode {

using namespace grossone::kernel;

/// A quantity with no terms, and a horizon at or below model_flat, rests at zero.
constexpr Power kOnlyZero = Power(-(1L << 37));
constexpr Power kAnyFlat = Power(-1);
/// For a Jacobian: a root has no derivative at zero, and is given none.
constexpr Power kFlatRoots = kUnit;
inline Power model_flat = kOnlyZero;

/// -1, 0 or 1. Traps with Trap::horizon if that is not known.
[[gnu::always_inline]] inline int settled_sign(Record level) {
  if (!has_terms(level) && horizon(level) > model_flat) head(level);
  return cmp(exact(level), 0);
}

/// A root's argument, which is exact if it rests at 0, or at 1 or -1 as an arc's may.
inline Record model_settled(Record x) {
  if (count(x) > 1 || horizon(x) > model_flat) return x;
  if (lead(x) < Power(0) && (!has_terms(x) || model_flat == kFlatRoots)) return 0;
  return mag(exact(x)) == 1 ? exact(x) : x;
}

inline Record model_sign(Record x) { return settled_sign(x); }
inline Record model_heav(Record x) { return (settled_sign(x) >> 1) + 1; }
inline Record model_nonzero(Record x) { return settled_sign(x) & 1; }

/// The sign of a switch, unless sliding or a sensitivity holds it on a side.
inline Record model_held_side(Record level, Record side) {
  return has_terms(side) ? side : model_sign(level);
}

/// The size of the first digit, or 1 if there is none.
inline Record model_leading(Record x) { return has_terms(x) ? mag(digit(x, lead(x))) : 1; }

/// log2 of the size of the first digit, rounded away from zero; 0 if there is none.
inline Record model_size(Record x) {
  if (!has_terms(x)) return 0;
  const long exponent = expo(x);
  return exponent < 0 ? exponent : exponent + 1;
}

/// The least infinite power stands in for log(G), which is infinite but below every other.
inline Record model_limit_log(Record x) {
  if (!has_terms(x) || lead(x) == Power(0)) return log(x);
  const Record power = Record(long(lead(x))) / long(kUnit);
  return log(shift(x, -lead(x))) + shift(power, Power(1));
}

/// An exponent of 2^kHuge or more could overflow in a product of a few exponentials. This is
/// floor(log2) of an eighth of the largest digit's logarithm, but at least 4.
constexpr int kHuge = machine::kDigitBits == 128 ? 10 : machine::kDigitBits == 64 ? 6 : 4;

[[gnu::always_inline]] inline bool model_is_huge(Record exponent) {
  return expo(exponent) - kHuge >= 0 && lead(exponent) == Power(0);
}

// The rest serve f where it is compiled for series memory.

[[noreturn]] inline void cannot_resume() { fail("f needs the general path"); }

inline void model_require_moderate(Record exponent) {
  if (model_is_huge(exponent)) cannot_resume();
}

inline const Record kRootScales[] = {1, exactly("sqrt(1/2)")};

/// The g for which x g^2 is from 1 to 2.
inline Record model_root_scale(Record x) {
  if (x <= 0) cannot_resume();
  const long exponent = expo(x);
  return scale(kRootScales[exponent & 1], -(exponent >> 1));
}

}  // namespace ode
