// Finds the parts of f that can have a pole or a branch point, however faint they are beside the
// rest.
#pragma once

#include "host/compiler/rewriter.hpp"

namespace grossone::compiler {

/// Puts a pair of Op::watch, numbered from `first`, on each quotient, root, logarithm and tangent
/// that `roots` need: one on what can vanish in it, and one on its whole term. Returns how many
/// pairs.
std::size_t watch_poles(Rewriter& rewriter, std::span<const Handle> roots, std::size_t first);

}  // namespace grossone::compiler
