// Chooses the machine's registers. Callees come first, so a caller knows where each wants its
// arguments, and keeps its own values in registers that the call leaves alone.
#pragma once

#include "host/compiler/backend/ir.hpp"

namespace grossone::ir {

/// A bit for each register of each bank.
using RegisterSet = std::array<std::uint64_t, 2>;

/// What a caller must know of a function.
struct Convention {
  /// A register of the machine, or else an address.
  List<Value> parameters;
  List<Reg> results;
  RegisterSet overwritten{};
  /// No function is active twice, so frames are static. Each lies above those of its callees.
  std::array<std::int64_t, 2> frame_end{};
};

/// Afterwards the functions' instructions name the machine's registers, of those that are `usable`.
void allocate_registers(Module& module, std::span<const FunctionId> order, RegisterSet usable);

}  // namespace grossone::ir
