// Rewrites the differences and quotients that lose every digit as their argument nears zero.
#pragma once

#include "host/compiler/rewriter.hpp"

namespace grossone::compiler {

/// exp(u) - 1, 1/(1 + u) - 1, sqrt(4 + u) - 2, log(1 + u) and the like become forms that keep the
/// relative accuracy of u, and constants that cancel are folded. u/abs(u) becomes sign(u).
void avoid_cancellation(Rewriter& rewriter);

}  // namespace grossone::compiler
