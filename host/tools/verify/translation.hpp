// The fast engine's translated code reports no retirements, so lockstep never meets it. Here it
// runs beside the interpreter that lockstep does check, and the whole state is compared at every
// stop.
#pragma once

#include "emu/fast/fast_device.hpp"
#include "host/tools/verify/random.hpp"

namespace grossone::verify {

/// Runs one program, mostly a hot loop, with budgets that end anywhere. Throws Mismatch.
PathCounts check_translation(const Machine& machine, Random random,
                             Kernels kernels = default_kernels());

}  // namespace grossone::verify
