// The bits of `bounded_notes`. The host includes this file too.
#pragma once

namespace firmware {

// What a routine has met. The host may set some beforehand, for what its operands have met.
constexpr long kRounded = 1;     // some digit has a bound
constexpr long kAssumed = 2;     // a result holds only if some residue was truly zero
constexpr long kAbsorbed = 4;    // a small part met a far larger one, so residue may hide it
constexpr long kUnderflow = 8;   // a digit or a bound may have been too small for the format
constexpr long kRefused = 16;    // the trap was for want of digits, not the function's own
constexpr long kSwallowed = 32;  // a small part was lost altogether

// What the host asks of it. With none of these, every digit within its bound is residue.
constexpr long kKeepsResidue = 64;  // no digit is taken as zero
constexpr long kKeepsWhole = 128;   // nor as a whole number that it nearly is
constexpr long kCaps = 256;         // the bounds come of so long a computation that they are cut
constexpr long kGuards = 512;       // residue must also be within a few roundings of the operands
constexpr long kDecides = 1024;     // a digit within its bound must not choose the side of a jump

}  // namespace firmware
