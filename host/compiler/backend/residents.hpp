// Variables that live in a register of the machine for the whole run. Until registers are chosen,
// they are loaded and stored like any others.
#pragma once

#include "host/compiler/backend/allocate.hpp"
#include "host/compiler/backend/ranges.hpp"

namespace grossone::ir {

/// Those up to here stay free for the functions' own values.
constexpr Reg kLastWorkingInteger = 15;

/// Gives the integer variables and numbers that are named most often the highest of the usable
/// registers, and takes all residents' registers out of that set. Throws Refusal if one has no
/// fixed address.
void choose_residents(Module& module, std::span<const FunctionId> order, RegisterSet& usable);

/// For each register of the function, a resident's that it can share, or 0. It can if it is loaded
/// from the resident or stored there at once, and the resident keeps that value while it is needed.
/// `conventions` say which residents each callee writes.
List<Reg> share_with_residents(const Module& module, Function& function, const Ranges& ranges,
                               std::span<const Convention> conventions);

/// Turns loads and stores of residents into copies, and returns the registers that are written.
RegisterSet bind_residents(const Module& module, Function& function);

}  // namespace grossone::ir
