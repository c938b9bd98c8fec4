// What the host and the programs of number/ say to each other. The host includes this file too.
#pragma once

namespace firmware {

// Where the fields of a request start. The first three are cells, and the last is an address.
constexpr int kFirstField = 0;
constexpr int kSecondField = 10;
constexpr int kResultField = 20;
constexpr int kNotesField = 30;
constexpr int kShortCutField = 41;
constexpr int kRoutineField = 44;

// The operations of number/quick.hpp.
constexpr long kNoShortCut = 0;
constexpr long kMultiply = 1;
constexpr long kAdd = 2;
constexpr long kSubtract = 3;
constexpr long kDivide = 4;
constexpr long kCompare = 5;

// The notes of an answer, beside those of bounded/note_bits.hpp.
constexpr long kTrapped = 2048;
constexpr long kCapped = 4096;
constexpr long kOverflows = 8192;  // the horizon stands at a digit that is too large

// The tasks of number/linalg.cpp.
constexpr long kSolveTask = 0;
constexpr long kInverseTask = 1;
constexpr long kDeterminantTask = 2;
constexpr long kLuTask = 3;
constexpr long kCholeskyTask = 4;

}  // namespace firmware
