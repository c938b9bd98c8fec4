// The three things that the regression does to a device. A lockstep device does the checking.
#pragma once

#include "emu/device.hpp"
#include "host/device/asm/program.hpp"
#include "host/tools/verify/random.hpp"

namespace grossone::verify {

/// Runs this many instructions, going on after every halt and trap, and then reads the state back.
/// Sometimes it first resets the core in the middle of an instruction.
void run_program(Device& device, const Program& program, std::uint64_t instructions, Random random);

/// Random reads, writes and commands, legal and not, between short runs of a random program.
void run_bus_traffic(Device& device, const Machine& machine, Random random);

/// The start of an ODE run with a random model and method: the compiler's code and the firmware.
void run_firmware(Device& device, const Machine& machine, Random random);

/// Resets the core while the digit of a dot product is on its way to series memory.
void reset_during_dot(Device& device, const Machine& machine);

}  // namespace grossone::verify
