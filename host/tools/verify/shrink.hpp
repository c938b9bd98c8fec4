// Makes a failing program small.
#pragma once

#include <functional>

#include "host/device/asm/program.hpp"

namespace grossone::verify {

/// Removes instructions, data and terms for as long as `fails` holds, with at most `tries` calls.
Program shrink(Program program, const std::function<bool(const Program&)>& fails, int tries = 1500);

}  // namespace grossone::verify
