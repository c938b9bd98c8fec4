// The machine's number, independent of any digit format.
#pragma once

#include <cstdint>
#include <vector>

namespace grossone {

/// A grossdigit as its IEEE 754 encoding, in the low bits.
using Bits = __uint128_t;

/// A grosspower, counted in units of 1/kPowerUnit.
using Power = std::int64_t;

/// 10^4 * 3 * 7: four decimal places, thirds and sevenths are exact.
inline constexpr Power kPowerUnit = 210000;
inline constexpr int kPowerBits = 40;
inline constexpr Power kMaxPower = (Power{1} << (kPowerBits - 1)) - 1;
/// The horizon of an exact record. It is the one 40-bit value below every power.
inline constexpr Power kNoHorizon = -kMaxPower - 1;
inline constexpr int kMaxLength = 64;

constexpr bool power_fits(Power power) { return power >= -kMaxPower && power <= kMaxPower; }

struct Term {
  Bits digit = 0;
  Power power = 0;
  bool operator==(const Term&) const = default;
};

/// Terms + O(G^horizon). In normal form the powers strictly decrease and lie above the horizon,
/// and every digit is finite and not zero.
struct Record {
  std::vector<Term> terms;
  Power horizon = kNoHorizon;

  bool operator==(const Record&) const = default;
  [[nodiscard]] bool exact() const { return horizon == kNoHorizon; }
  [[nodiscard]] bool exact_zero() const { return terms.empty() && exact(); }
  /// The highest power, or the horizon if there are no terms.
  [[nodiscard]] Power lead() const { return terms.empty() ? horizon : terms.front().power; }
  /// The digit at a power; 0 where there is no term.
  [[nodiscard]] Bits digit_at(Power power) const {
    for (const Term& term : terms) {
      if (term.power == power) return term.digit;
    }
    return 0;
  }
  void clear(Power new_horizon = kNoHorizon) {
    terms.clear();
    horizon = new_horizon;
  }
};

/// The outcome of a comparison, as `cmp` writes it.
enum class Order : std::int8_t { less = -1, equal = 0, greater = 1, undecided = 2 };

}  // namespace grossone
