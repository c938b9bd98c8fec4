// A program as assembly text.
#pragma once

#include "host/device/asm/program.hpp"

namespace grossone {

/// One instruction; an illegal word comes out as `.code 0x...`.
std::string disassemble(std::uint64_t word);

/// Text that assembles to the same code, data and entry point.
std::string disassemble(const Program& program);

}  // namespace grossone
