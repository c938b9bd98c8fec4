// The value of one expression of `calc`.
#pragma once

#include <span>

#include "host/model/graph.hpp"
#include "host/numbers/bounded/answer.hpp"

namespace grossone::calc {

/// `states` are the values of the graph's states. A chain of comparisons is false if one fails, and
/// otherwise undecided if one is. Throws Trapped.
Answer expression_value(Driver& driver, const Site& site, const Graph& graph, NodeId root,
                        std::span<const Answer* const> states);

}  // namespace grossone::calc
