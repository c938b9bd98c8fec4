// From the intermediate form to the machine's code.
#pragma once

#include "host/compiler/backend/allocate.hpp"
#include "host/device/asm/linkable.hpp"

namespace grossone::ir {

enum class Goal : std::uint8_t {
  speed,
  size,
  debugging,  ///< every variable stays in memory, and every function is called
};

struct Emitted {
  Linkable code;
  /// The address of each object that the code uses.
  std::vector<std::optional<std::uint32_t>> addresses;
};

/// Optimises the module, and uses it up. Throws Refusal.
Emitted generate(Module& module, Goal goal);

/// The last stage of that. The functions come callees first, and have the machine's registers.
Emitted emit(Module& module, std::span<const FunctionId> order, Goal goal);

}  // namespace grossone::ir
