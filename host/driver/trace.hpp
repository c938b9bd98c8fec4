// The trace format: one line for each retirement, the same on every engine but for the cycle.
#pragma once

#include <string>

#include "emu/device.hpp"

namespace grossone {

inline constexpr std::string_view kTraceHeader = "cycle\tpc\tword\tinstruction\tflags\tresult";

/// Tab-separated, with no newline.
std::string trace_line(Format format, const Retirement& retired);

}  // namespace grossone
