// Constrained-random programs.
#pragma once

#include "emu/machine.hpp"
#include "host/device/asm/program.hpp"
#include "host/tools/verify/random.hpp"

namespace grossone::verify {

/// An endless loop over random instructions, which meet new operands in each round. It also halts
/// and traps: whoever runs it goes on with the next instruction.
Program random_program(Random& random, const Machine& machine);

}  // namespace grossone::verify
