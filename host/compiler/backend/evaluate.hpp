// Runs a function while the program is built, for constants and initial values.
#pragma once

#include "host/compiler/backend/ir.hpp"

namespace grossone::ir {

/// Runs `function`, which has no parameters, and makes what it stores in `targets` their initial
/// values. Returns false, with nothing changed, if the result could differ from the machine's or
/// depend on when it runs: if it rounds, traps, has an output, uses another variable, or does not
/// end within `budget`, from which its instructions are taken.
bool evaluate(Module& module, const Function& function, std::span<const ObjectId> targets,
              long& budget);

}  // namespace grossone::ir
