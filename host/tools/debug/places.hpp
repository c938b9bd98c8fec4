// The places in a program at which the debugger stops.
#pragma once

#include "host/tools/debug/subject.hpp"

namespace grossone {

/// Whether a step ends before this instruction. In C++, that is where a line's statement begins.
bool ends_step(const Subject& subject, std::uint32_t pc);

/// For a label, FILE:LINE or a number. In C++ a number is a line of the program's own file, and
/// otherwise an address. Throws InputError.
std::vector<std::uint32_t> code_addresses(const Subject& subject, const std::string& place);

}  // namespace grossone
