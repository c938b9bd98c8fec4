// Rewrites comparisons, logic, abs, min and max in terms of heav and sign.
#pragma once

#include "host/compiler/rewriter.hpp"

namespace grossone::compiler {

/// Makes the node `op(argument)`, for Op::heav, Op::sign or Op::nonzero, on behalf of the old
/// graph's node `old`.
using SwitchMaker = std::function<NodeId(NodeId old, Op op, NodeId argument)>;

/// An equality holds at a point and not over a step, so it becomes Op::nonzero.
void lower_logic(Rewriter& rewriter, const SwitchMaker& make_switch = {});

}  // namespace grossone::compiler
