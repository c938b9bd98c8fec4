// Finds the values of a graph's nodes, each once, and only in the branches that are taken.
#pragma once

#include <optional>

#include "host/model/graph.hpp"

namespace grossone::calc {

template <class Value>
class Walk {
 public:
  explicit Walk(const Graph& graph) : graph_(graph), values_(graph.size()) {}
  Walk(const Walk&) = delete;
  Walk& operator=(const Walk&) = delete;
  virtual ~Walk() = default;

  const Value& value(NodeId root) {
    for (std::vector<NodeId> path{root}; !path.empty();) {
      if (const std::optional<NodeId> input = step(path.back())) {
        path.push_back(*input);
      } else {
        path.pop_back();
      }
    }
    return *values_[root];
  }

 protected:
  [[nodiscard]] const Graph& graph() const { return graph_; }

  /// Empty for a node that is computed from its inputs.
  virtual std::optional<Value> leaf(const Node& node) = 0;
  /// An operation of one input gets it twice.
  virtual Value apply(const Node& node, const Value& a, const Value& b) = 0;
  virtual bool is_true(const Value& condition) = 0;

 private:
  /// Finds the node's value, or else returns an input that it still needs.
  std::optional<NodeId> step(NodeId id) {
    const Node& node = graph_[id];
    if (!values_[id]) values_[id] = leaf(node);
    if (values_[id]) return std::nullopt;
    if (!values_[node.inputs[0]]) return node.inputs[0];
    const Value& first = *values_[node.inputs[0]];
    const bool selects = node.op == Op::select;
    const NodeId last = node.inputs.at(selects && is_true(first) ? 1 : arity(node.op) - 1);
    if (!values_[last]) return last;
    values_[id] = selects ? *values_[last] : apply(node, first, *values_[last]);
    return std::nullopt;
  }

  const Graph& graph_;
  std::vector<std::optional<Value>> values_;
};

}  // namespace grossone::calc
