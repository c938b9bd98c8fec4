// What the tools need to explain a compiled program in the terms of its source.
#pragma once

#include "host/compiler/cpp/debug_variable.hpp"
#include "host/compiler/cpp/lowering.hpp"

namespace grossone::cpp {

std::vector<DebugVariable> debug_variables(std::span<const Watchable> watchables,
                                           std::span<Function* const> functions,
                                           const ir::Emitted& emitted);

/// Puts a label such as `heron.1` wherever, within a routine, the code of another function begins.
void label_inlined_code(Program& program, std::span<Function* const> functions);

}  // namespace grossone::cpp
