#include "host/compiler/poles.hpp"

#include <algorithm>

#include "host/model/exact_values.hpp"
#include "host/model/literal.hpp"

namespace grossone::compiler {
namespace {

/// The input at whose zero the node is singular. A tangent stands for its own cosine.
std::optional<int> singular_input(const Graph& graph, const Node& node) {
  if (node.op == Op::divide) return 1;
  if (node.op == Op::power) {
    const mpq_class exponent = literal_value(graph, node.inputs[1]).value_or(-1);
    return exponent < 0 || exponent.get_den() != 1 ? std::optional(0) : std::nullopt;
  }
  const bool branches = node.op == Op::sqrt || node.op == Op::log || node.op == Op::log10;
  return branches ? std::optional(0) : std::nullopt;
}

/// For each node, whether no step can pass a zero of it unawares: it has none, as 1 + exp(u), or
/// another watch tells of them. A constant that the host cannot work out is taken to be positive.
std::vector<bool> clear_of_zero(const Graph& graph) {
  model::ExactValues values(graph);
  std::vector<bool> positive(graph.size());
  std::vector<bool> clear = stepwise_nodes(graph);
  for (NodeId id = 0; id < graph.size(); ++id) {
    const Op op = graph[id].op;
    const auto [a, b, c] = graph[id].inputs;
    const auto is_positive = [&](NodeId input) {
      return graph.constant(input) ? values.of(input).value_or(1) > 0 : bool{positive[input]};
    };
    if (clear[id]) continue;
    const bool is_product = op == Op::multiply || op == Op::divide;
    const bool is_power = op == Op::power || op == Op::sqrt || op == Op::watch;
    const bool has_positive_part = positive[a] || (!is_power && positive[b]);
    positive[id] =
        op == Op::exp || op == Op::cosh || (op == Op::power && is_positive(a)) ||
        (has_positive_part &&
         (is_power || ((is_product || op == Op::add) && is_positive(a) && is_positive(b))));
    clear[id] = positive[id] || (op == Op::watch && graph[a].op == Op::add) ||
                (is_product && clear[a] && clear[b]) ||
                ((is_power || op == Op::negate) && clear[a]);
  }
  return clear;
}

}  // namespace

std::size_t watch_poles(Rewriter& rewriter, std::span<const Handle> roots, std::size_t first) {
  std::vector<bool> chosen = rewriter.needed_by(roots);
  const std::vector<bool> clear = clear_of_zero(rewriter.graph());
  for (NodeId id = 0; id < chosen.size(); ++id) {
    const Node& node = rewriter.graph()[id];
    const std::optional<int> input = singular_input(rewriter.graph(), node);
    chosen[id] = chosen[id] && !rewriter.graph().constant(id) &&
                 (node.op == Op::tan || (input && !clear[node.inputs.at(*input)]));
  }
  if (std::ranges::count(chosen, true) == 0) return 0;

  auto next = static_cast<std::uint32_t>(first);
  const auto watch = [&](NodeId value) {
    return rewriter.add({.op = Op::watch, .inputs = {value}, .index = next++});
  };
  rewriter.pass([&](NodeId old, Node node) {
    if (!chosen[old]) return rewriter.add(std::move(node));
    const std::optional<int> input = singular_input(rewriter.graph(), node);
    if (input) node.inputs.at(*input) = watch(node.inputs.at(*input));
    const NodeId value = rewriter.add(std::move(node));
    return watch(input ? value : watch(value));
  });
  return (next - first) / 2;
}

}  // namespace grossone::compiler
