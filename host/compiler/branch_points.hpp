// Lets a root take an argument that rests at its branch point.
#pragma once

#include "host/compiler/rewriter.hpp"

namespace grossone::compiler {

/// Puts Op::settled on the argument of each function that has no series at 0, or at 1 and -1.
void settle_branch_points(Rewriter& rewriter);

}  // namespace grossone::compiler
