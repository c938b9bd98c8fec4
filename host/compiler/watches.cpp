#include "host/compiler/watches.hpp"

#include <map>

#include "host/model/functions.hpp"
#include "host/model/literal.hpp"

namespace grossone::compiler {
namespace {

/// exp(u) comes to life within this distance of u = 0, as far as one step's check can tell.
constexpr const char* kLiveWidth = "8";

/// For each node, whether it is a sum with a square, or any product that could be one, among its
/// terms.
std::vector<bool> sums_with_squares(const Graph& graph) {
  std::vector<bool> has_square(graph.size());
  std::vector<bool> result(graph.size());
  for (NodeId id = 0; id < graph.size(); ++id) {
    if (graph.constant(id)) continue;
    const auto [a, b, c] = graph[id].inputs;
    switch (graph[id].op) {
      case Op::power: has_square[id] = is_low_power(literal_value(graph, b).value_or(0)); break;
      case Op::multiply:
        has_square[id] =
            (!graph.constant(a) && !graph.constant(b)) || has_square[a] || has_square[b];
        break;
      case Op::divide: has_square[id] = has_square[a]; break;
      case Op::add: result[id] = has_square[a] || has_square[b]; [[fallthrough]];
      case Op::subtract: has_square[id] = has_square[a] || has_square[b]; break;
      default: break;
    }
  }
  return result;
}

/// For each node, whether f has a singularity where it vanishes.
std::vector<bool> singular_at_zero(const Graph& graph) {
  std::vector<bool> singular(graph.size());
  for (NodeId id = graph.size(); id-- > 0;) {
    const auto [a, b, c] = graph[id].inputs;
    const Op op = graph[id].op;
    if (op == Op::divide) singular[b] = true;
    if (op == Op::sqrt || op == Op::log || op == Op::log10) singular[a] = true;
    if (op == Op::power) {
      const mpq_class exponent = literal_value(graph, b).value_or(-1);
      if (singular[id] || exponent < 0 || exponent.get_den() != 1) singular[a] = true;
    }
    if (singular[id] && (op == Op::multiply || op == Op::divide || op == Op::negate)) {
      for (int i = 0; i < arity(op); ++i) singular[graph[id].inputs.at(i)] = true;
    }
  }
  return singular;
}

class Watcher {
 public:
  Watcher(Rewriter& rewriter, std::span<const Handle> roots)
      : out_(rewriter),
        needed_(rewriter.needed_by(roots)),
        sums_(sums_with_squares(rewriter.graph())),
        singular_(singular_at_zero(rewriter.graph())) {}

  NodeId rewrite(NodeId old, Node node) {
    if (!needed_[old] || out_.old().constant(old)) return out_.add(std::move(node));
    auto& [a, b, c] = node.inputs;
    const NodeId zero = out_.number("0");
    const NodeId live = out_.number(kLiveWidth);
    if (const Shape shape = shape_of(node.op); shape == Shape::flattens || shape == Shape::levels) {
      a = watch(a, zero, live);
    } else if (node.op == Op::power && !out_.graph().constant(b)) {
      b = watch(b, zero, live);
    } else if (node.op == Op::power &&
               abs(literal_value(out_.graph(), b).value_or(kHighPower)) >= kHighPower) {
      const NodeId steepness = out_.make(Op::max, out_.make(Op::abs, b), out_.number("1"));
      a = watch(a, out_.number("1"), out_.make(Op::divide, live, steepness));
    }
    const NodeId value = out_.add(std::move(node));
    return sums_[old] && singular_[old] ? watch(value, zero, zero) : value;
  }

  std::vector<Watch> finish() {
    std::vector<Watch> watches(numbers_.size());
    for (const auto& [key, number] : numbers_) {
      watches[number] = {out_.keep(key[1]), out_.keep(key[2])};
    }
    return watches;
  }

 private:
  NodeId watch(NodeId value, NodeId centre, NodeId width) {
    const auto entry = numbers_.emplace(std::array{value, centre, width}, numbers_.size()).first;
    return out_.add({.op = Op::watch, .inputs = {value}, .index = entry->second});
  }

  Rewriter& out_;
  std::vector<bool> needed_;
  std::vector<bool> sums_;
  std::vector<bool> singular_;
  std::map<std::array<NodeId, 3>, std::uint32_t> numbers_;
};

}  // namespace

std::vector<Watch> add_watches(Rewriter& rewriter, std::span<const Handle> roots) {
  Watcher watcher(rewriter, roots);
  rewriter.pass([&](NodeId old, Node node) { return watcher.rewrite(old, std::move(node)); });
  return watcher.finish();
}

}  // namespace grossone::compiler
