#include "host/compiler/branch_points.hpp"

#include "host/model/literal.hpp"

namespace grossone::compiler {
namespace {

/// How many of the node's inputs, from the first, can be at a branch point.
int branching_inputs(const Graph& graph, const Node& node) {
  if (node.op == Op::atan2) return 2;
  if (node.op != Op::power)
    return node.op == Op::sqrt || node.op == Op::asin || node.op == Op::acos;
  const std::optional<mpq_class> exponent = literal_value(graph, node.inputs[1]);
  return !exponent || (*exponent > 0 && exponent->get_den() != 1);
}

}  // namespace

void settle_branch_points(Rewriter& rewriter) {
  rewriter.pass([&out = rewriter](NodeId, Node node) {
    for (NodeId& input : std::span(node.inputs).first(branching_inputs(out.graph(), node))) {
      if (!out.graph().constant(input)) input = out.make(Op::settled, input);
    }
    return out.add(std::move(node));
  });
}

}  // namespace grossone::compiler
