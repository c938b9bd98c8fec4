#include "host/compiler/poles.hpp"

#include <array>
#include <map>

#include "host/base/text/rational.hpp"
#include "host/model/exact_values.hpp"
#include "host/model/literal.hpp"

namespace grossone::compiler {
namespace {

/// log2 of a factor that the solver allows for by itself, and of one that every format can hold.
constexpr long kSmallGain = -16;
constexpr long kLeastGain = -120;

bool is_arc(Op op) { return op == Op::asin || op == Op::acos; }

/// The input at whose zero the node is singular, or at whose 1 and -1 if it is an arc.
std::optional<int> singular_input(const Graph& graph, const Node& node) {
  if (node.op == Op::divide) return 1;
  if (node.op == Op::power) {
    const mpq_class exponent = literal_value(graph, node.inputs[1]).value_or(-1);
    return exponent < 0 || exponent.get_den() != 1 ? std::optional(0) : std::nullopt;
  }
  const bool branches = node.op == Op::sqrt || node.op == Op::log || node.op == Op::log10;
  return branches || is_arc(node.op) ? std::optional(0) : std::nullopt;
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

/// These have no input that vanishes there, and stand in for one themselves.
bool is_own_divisor(Op op) { return op == Op::tan || op == Op::log1p; }

/// For each node, the whole term that it is a factor of, as far as only one thing uses it.
std::vector<NodeId> whole_terms(const Graph& graph, const std::vector<bool>& needed) {
  std::vector<NodeId> terms(graph.size());
  std::vector<NodeId> user(graph.size());
  std::vector<bool> is_shared(graph.size());
  for (NodeId id = graph.size(); id-- > 0;) {
    const Node& above = graph[user[id]];
    const bool is_factor =
        above.op == Op::multiply || above.op == Op::negate ||
        ((above.op == Op::divide || above.op == Op::power) && above.inputs[0] == id);
    terms[id] = user[id] != 0 && !is_shared[id] && is_factor ? terms[user[id]] : id;
    for (int i = 0; needed[id] && i < arity(graph[id].op); ++i) {
      const NodeId input = graph[id].inputs.at(i);
      if (user[input] != 0 && user[input] != id) is_shared[input] = true;
      user[input] = id;
    }
  }
  return terms;
}

/// For each node, log2 of the least constant factor on its way to a root.
std::vector<long> gains_of(const Graph& graph, const std::vector<bool>& needed) {
  model::ExactValues values(graph);
  std::vector<std::optional<long>> least(graph.size());
  std::vector<long> gains(graph.size());
  for (NodeId id = graph.size(); id-- > 0;) {
    const Node& node = graph[id];
    gains[id] = least[id].value_or(0);
    for (int i = 0; needed[id] && !graph.constant(id) && i < arity(node.op); ++i) {
      long gain = gains[id];
      if (node.op == Op::multiply || (node.op == Op::divide && i == 0)) {
        const mpq_class factor = abs(values.of(node.inputs.at(1 - i)).value_or(0));
        if (factor != 0) gain += (node.op == Op::divide ? -1 : 1) * binary_exponent(factor);
      }
      std::optional<long>& input = least[node.inputs.at(i)];
      input = std::min(input.value_or(gain), gain);
    }
  }
  return gains;
}

/// For each node, whether it is the argument of an exponential, but for constants that are added.
std::vector<bool> exponents_of(const Graph& graph, const std::vector<bool>& needed) {
  std::vector<bool> exponents(graph.size());
  for (NodeId id = graph.size(); id-- > 0;) {
    if (!needed[id]) continue;
    const Op op = graph[id].op;
    const auto [a, b, c] = graph[id].inputs;
    const bool is_sum = exponents[id] && (op == Op::add || op == Op::subtract);
    if (op == Op::exp || op == Op::expm1 || (exponents[id] && op == Op::watch)) exponents[a] = true;
    if (op == Op::power) exponents[b] = true;
    if (is_sum && graph.constant(b)) exponents[a] = true;
    if (is_sum && graph.constant(a)) exponents[b] = true;
  }
  return exponents;
}

/// The nodes that need watching, by the kinds of PoleWatches.
std::array<std::vector<NodeId>, 4> singular_nodes(const Graph& graph,
                                                  const std::vector<bool>& needed,
                                                  const std::vector<NodeId>& terms) {
  const std::vector<bool> clear = clear_of_zero(graph);
  const std::vector<bool> exponents = exponents_of(graph, needed);
  std::array<std::vector<NodeId>, 4> kinds;
  auto& [in_exponents, quotients, roots, arcs] = kinds;
  for (NodeId id = 0; id < graph.size(); ++id) {
    if (!needed[id] || graph.constant(id)) continue;
    const Node& node = graph[id];
    const std::optional<int> input = singular_input(graph, node);
    if (is_arc(node.op)) {
      arcs.push_back(id);
    } else if (input ? !clear[node.inputs.at(*input)] : is_own_divisor(node.op)) {
      const bool is_whole_power =
          node.op == Op::power && literal_value(graph, node.inputs[1]).value_or(0.5).get_den() == 1;
      const bool is_pole = !input || node.op == Op::divide || is_whole_power;
      (!is_pole ? roots : exponents[terms[id]] ? in_exponents : quotients).push_back(id);
    }
  }
  return kinds;
}

}  // namespace

PoleWatches watch_poles(Rewriter& rewriter, std::span<const Handle> roots, std::size_t first) {
  const Graph& graph = rewriter.graph();
  const std::vector<bool> needed = rewriter.needed_by(roots);
  const std::vector<NodeId> terms = whole_terms(graph, needed);
  std::map<NodeId, std::uint32_t> on_divisors;
  std::multimap<NodeId, std::uint32_t> on_values;
  auto next = static_cast<std::uint32_t>(first);
  std::vector<std::size_t> ends;
  for (const std::vector<NodeId>& kind : singular_nodes(graph, needed, terms)) {
    for (const NodeId id : kind) {
      if (is_own_divisor(graph[id].op)) {
        on_values.emplace(id, next);
      } else {
        on_divisors.emplace(id, next);
      }
      on_values.emplace(terms[id], next + 1);
      next += 2;
    }
    ends.push_back(next);
  }
  const PoleWatches numbers{ends[0], ends[1], ends[2], ends[3]};
  if (next == first) return numbers;

  const auto watch = [&](NodeId value, std::uint32_t number) {
    return rewriter.add({.op = Op::watch, .inputs = {value}, .index = number});
  };
  // The solver looks for a term's digits in the slopes, so it must see the term in their units.
  const std::vector<long> gains = gains_of(graph, needed);
  const auto watch_term = [&](NodeId value, long gain, std::uint32_t number) {
    if (gain > kSmallGain) return watch(value, number);
    const NodeId unit = rewriter.number(scaled(1, -gain).get_str());
    return rewriter.product(watch(rewriter.make(Op::divide, value, unit), number), unit);
  };
  rewriter.pass([&](NodeId old, Node node) {
    if (on_divisors.contains(old)) {
      NodeId& divisor = node.inputs.at(node.op == Op::divide ? 1 : 0);
      divisor = watch(divisor, on_divisors.at(old));
    }
    NodeId value = rewriter.add(std::move(node));
    const auto [begin, end] = on_values.equal_range(old);
    for (auto entry = begin; entry != end; ++entry) {
      const bool is_term = (entry->second - first) % 2 == 1;
      value = watch_term(value, is_term ? std::max(gains[old], kLeastGain) : 0, entry->second);
    }
    return value;
  });
  return numbers;
}

}  // namespace grossone::compiler
