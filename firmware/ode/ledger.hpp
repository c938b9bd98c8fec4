// What the adaptive solver remembers of each variable. Each entry is a digit at a power of its own,
// so that one record usually holds them all.
#pragma once

#include "ode/vectors.hpp"

namespace ode {

using Entry = Power;
constexpr Entry kPeak = 0 * kUnit;    // the largest size so far
constexpr Entry kLost = -1 * kUnit;   // 1 once it has underflowed
constexpr Entry kWorst = -2 * kUnit;  // the largest defect that was put down to noise
constexpr Entry kClean = -3 * kUnit;  // 1 once it has stood far above its noise
constexpr Entry kSlack = -4 * kUnit;  // what its noise adds to its size in the next step
constexpr Entry kCarry = -5 * kUnit;  // what it has moved by that its digit could not take
// These two are scratch space, to which each file gives names of its own.
constexpr Entry kFirstScratch = -6 * kUnit;
constexpr Entry kSecondScratch = -7 * kUnit;

constexpr int kLedgerPages = (8 + kLength - 1) / kLength;
inline Record ledger[kLedgerPages * kEquations];

constexpr long page_of(Entry entry) {
  return kLedgerPages == 1 || entry > -kLength * kUnit ? 0
         : entry > -2L * kLength * kUnit               ? kEquations
                                                       : 2 * kEquations;
}

[[gnu::always_inline]] inline Record recall(Entry entry, long i) {
  return digit(ledger[page_of(entry) + i], entry);
}

inline void remember(Entry entry, long i, Record value) {
  const long place = page_of(entry) + i;
  const Record all = ledger[place];
  ledger[place] = all - shift(digit(all, entry), entry) + shift(value, entry);
}

inline int ghosts = 0;  // the variables that have underflowed

[[gnu::always_inline]] inline bool is_ghost(long i) { return recall(kLost, i) != 0; }

}  // namespace ode
