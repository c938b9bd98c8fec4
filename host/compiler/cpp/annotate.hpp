// What the tools need to explain a compiled program in the terms of its source.
#pragma once

#include "host/compiler/cpp/debug_variable.hpp"
#include "host/compiler/cpp/lowering.hpp"

namespace grossone::cpp {

std::vector<DebugVariable> debug_variables(std::span<const Watchable> watchables,
                                           const std::deque<Function>& functions,
                                           const ir::Emitted& emitted);

/// Puts a label such as `heron.1` wherever, within a routine, the code of another function begins.
void label_inlined_code(Program& program, const std::deque<Function>& functions);

}  // namespace grossone::cpp
