// Derivatives of a graph, for functions and points that hold G. No power of G can be their step.
#pragma once

#include "host/model/graph.hpp"

namespace grossone::calc {

inline constexpr const char* kOnJump =
    "the point lies on a jump or a branch of the function, so it may have no derivative there";

/// Adds the derivative of `root` by state number `state`. At a kink it is the one from the right if
/// `side` is 1, and from the left if that is -1. At a jump it fails, but its own derivative may
/// not.
NodeId add_derivative(Graph& graph, NodeId root, std::uint32_t state, int side);

/// Whether the two sides of a derivative may differ anywhere.
bool has_kinks(const Graph& graph);

}  // namespace grossone::calc
