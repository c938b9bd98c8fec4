// The fast engine: instruction-level, with no timing.
#pragma once

#include "emu/device.hpp"

namespace grossone {

std::unique_ptr<Device> make_fast_device(const Machine& machine);

}  // namespace grossone
