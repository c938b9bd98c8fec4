#include "host/compiler/rewriter.hpp"

#include <numeric>
#include <utility>

#include "host/model/functions.hpp"

namespace grossone::compiler {

Rewriter::Rewriter(Graph source) : graph_(std::move(source)), handles_(graph_.size()) {
  std::iota(handles_.begin(), handles_.end(), 0);
}

Handle Rewriter::keep(NodeId id) {
  handles_.push_back(id);
  return static_cast<Handle>(handles_.size() - 1);
}

void Rewriter::pass(const Rule& rule) {
  old_ = std::exchange(graph_, {});
  // An unused input is node 0, which must then be harmless.
  graph_.number("0");
  image_.clear();
  for (NodeId id = 0; id < old_.size(); ++id) {
    Node node = old_[id];
    for (int i = 0; i < arity(node.op); ++i) node.inputs.at(i) = image_[node.inputs.at(i)];
    line_ = node.line;
    image_.push_back(rule(id, std::move(node)));
  }
  for (NodeId& id : handles_) id = image_[id];
}

std::vector<bool> Rewriter::needed_by(std::span<const Handle> roots) const {
  std::vector<bool> needed(graph_.size());
  for (const Handle root : roots) needed[handles_[root]] = true;
  for (NodeId id = graph_.size(); id-- > 0;) {
    for (int i = 0; needed[id] && i < arity(graph_[id].op); ++i) {
      needed[graph_[id].inputs.at(i)] = true;
    }
  }
  return needed;
}

NodeId Rewriter::add(Node node) {
  node.line = line_;
  return graph_.add(std::move(node));
}

NodeId Rewriter::make(Op op, NodeId a, NodeId b, NodeId c) {
  return add({.op = op, .inputs = {a, b, c}});
}

bool Rewriter::is_number(NodeId id, std::string_view text) const {
  return graph_[id].op == Op::number && graph_[id].text == text;
}

NodeId Rewriter::sum(NodeId a, NodeId b) {
  if (is_number(a, "0")) return b;
  return is_number(b, "0") ? a : make(Op::add, a, b);
}

NodeId Rewriter::difference(NodeId a, NodeId b) {
  if (is_number(b, "0")) return a;
  return is_number(a, "0") ? make(Op::negate, b) : make(Op::subtract, a, b);
}

NodeId Rewriter::product(NodeId a, NodeId b) {
  if (is_number(a, "0") || is_number(b, "1")) return a;
  return is_number(b, "0") || is_number(a, "1") ? b : make(Op::multiply, a, b);
}

std::vector<bool> stepwise_nodes(const Graph& graph) {
  std::vector<bool> stepwise;
  for (NodeId id = 0; id < graph.size(); ++id) {
    const Node& node = graph[id];
    bool result = arity(node.op) > 0;
    switch (node.op) {
      case Op::side:
      case Op::sign:
      case Op::heav:
      case Op::nonzero:
      case Op::floor:
      case Op::finite:
      case Op::leading:
      case Op::size:
      case Op::random:
      case Op::dominance: break;
      case Op::report: result = stepwise[node.inputs[0]]; break;
      default:
        for (int i = 0; i < arity(node.op); ++i) result = result && stepwise[node.inputs.at(i)];
    }
    stepwise.push_back(result || graph.constant(id) || shape_of(node.op) == Shape::choice);
  }
  return stepwise;
}

}  // namespace grossone::compiler
