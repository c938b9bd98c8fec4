#include "host/compiler/jitter.hpp"

namespace grossone::compiler {

std::vector<Handle> add_jitter(Rewriter& rewriter, std::span<const Handle> roots) {
  const std::vector<bool> needed = rewriter.needed_by(roots);
  const std::vector<bool> stepwise = stepwise_nodes(rewriter.graph());
  std::vector<NodeId> old_roots;
  for (const Handle root : roots) old_roots.push_back(rewriter[root]);

  std::vector<NodeId> twins;
  rewriter.pass([&, &out = rewriter](NodeId old, const Node& node) {
    const NodeId plain = out.add(node);
    Node twin = out.old()[old];
    if (!needed[old] || stepwise[old]) {
      twins.push_back(plain);
      return plain;
    }
    for (int i = 0; i < arity(twin.op); ++i) twin.inputs.at(i) = twins[twin.inputs.at(i)];
    const bool exact = twin.op == Op::negate || twin.op == Op::select || twin.op == Op::watch ||
                       twin.op == Op::report || twin.op == Op::require;
    twins.push_back(exact ? out.add(twin) : out.make(Op::jitter, out.add(twin)));
    return plain;
  });

  std::vector<Handle> result;
  result.reserve(old_roots.size());
  for (const NodeId root : old_roots) result.push_back(rewriter.keep(twins[root]));
  return result;
}

}  // namespace grossone::compiler
