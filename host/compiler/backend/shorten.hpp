// What saves instructions once the machine's registers are chosen.
#pragma once

#include "host/compiler/backend/ir.hpp"

namespace grossone::ir {

/// Where two paths only give a register different values, gives it one of them before they part.
void preset_registers(Function& function);
/// Where blocks end alike, lets one jump into the other's end. That costs a cycle.
void share_endings(Function& function);

}  // namespace grossone::ir
