// Decoding ahead: each program word becomes a handler and the addresses of its operands.
#pragma once

#include "emu/fast/core.hpp"

namespace grossone::fast {

/// Fills `ops` from the core's program, and points the core at them.
void decode_program(std::vector<Op>& ops, Core& core, const Machine& machine, Handlers& handlers);

}  // namespace grossone::fast
