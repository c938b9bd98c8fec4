// The trace format: one line for each retirement, the same on every engine but for the cycle.
#pragma once

#include <string>

#include "emu/device.hpp"

namespace grossone {

inline constexpr std::string_view kTraceHeader = "cycle\tpc\tword\tinstruction\tflags\tresult";

/// The last column: what the instruction gave, its trap, or "-".
std::string result_text(Format format, const Retirement& retired);
/// Tab-separated, with no newline.
std::string trace_line(Format format, const Retirement& retired);

}  // namespace grossone
