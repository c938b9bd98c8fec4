#include "host/compiler/jitter.hpp"

#include "host/device/asm/capacity.hpp"
#include "host/device/driver/fit.hpp"

namespace grossone::compiler {
namespace {

/// An operation and its twin take three instructions at the least. Where no machine holds those,
/// it would be a waste to compile them.
void require_room_for_twins(const std::vector<bool>& needed, const std::vector<bool>& stepwise) {
  const int most = Target{.may_grow = true}.room().program_words;
  long words = 0;
  for (std::size_t id = 0; id < needed.size(); ++id) words += needed[id] && !stepwise[id] ? 3 : 0;
  if (words > most) throw CapacityError("the model is too large", {{"program_words", most}});
}

/// Rounding must not choose a branch. But a switch still reports its level's twin, which shows how
/// well that is known. `node` is `old` in the new graph.
NodeId stepwise_twin(Rewriter& out, Node node, const Node& old, std::span<const NodeId> twins,
                     const std::vector<bool>& stepwise) {
  for (int i = 0; i < arity(old.op); ++i) {
    const NodeId input = old.inputs.at(i);
    if (stepwise[input] || old.op == Op::report) node.inputs.at(i) = twins[input];
  }
  const NodeId twin = out.add(node);
  if (old.op != Op::side) return twin;
  return out.add({.op = Op::report, .inputs = {twin, twins[old.inputs[0]]}, .index = old.index});
}

}  // namespace

std::vector<Handle> add_jitter(Rewriter& rewriter, std::span<const Handle> roots) {
  const std::vector<bool> needed = rewriter.needed_by(roots);
  const std::vector<bool> stepwise = stepwise_nodes(rewriter.graph());
  require_room_for_twins(needed, stepwise);
  std::vector<NodeId> old_roots;
  for (const Handle root : roots) old_roots.push_back(rewriter[root]);

  std::vector<NodeId> twins;
  rewriter.pass([&, &out = rewriter](NodeId old, const Node& node) {
    const NodeId plain = out.add(node);
    Node twin = out.old()[old];
    if (!needed[old] || out.old().constant(old)) {
      twins.push_back(plain);
      return plain;
    }
    if (stepwise[old]) {
      twins.push_back(stepwise_twin(out, node, twin, twins, stepwise));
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
