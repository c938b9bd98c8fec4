// Extends a model with its sensitivities, as further states and columns.
#pragma once

#include "host/solver/solver.hpp"

namespace grossone::sensitivity {

/// For Model::perturbations, if there are any. The slopes of the new states are left at 0, since
/// they are best found once the compiler has found the switches: see equations.hpp. Throws
/// InputError where the sensitivities could not be right.
void extend(Model& model, const SolveOptions& options);

}  // namespace grossone::sensitivity
