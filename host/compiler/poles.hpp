// Finds the parts of f that can have a pole or a branch point, however faint they are beside the
// rest.
#pragma once

#include "host/compiler/rewriter.hpp"

namespace grossone::compiler {

/// The pairs of watches come by kind: poles in the argument of an exponential, other poles, roots
/// and logarithms, and arcs. These are the numbers at which the last three start, and the end.
struct PoleWatches {
  std::size_t first_quotient, first_root, first_arc, end;
};

/// Puts a pair of Op::watch, numbered from `first`, on each quotient, root, logarithm and tangent
/// that `roots` need: one on what can vanish in it, and one on its whole term.
PoleWatches watch_poles(Rewriter& rewriter, std::span<const Handle> roots, std::size_t first);

}  // namespace grossone::compiler
