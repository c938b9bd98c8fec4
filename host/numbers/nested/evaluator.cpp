#include "host/numbers/nested/evaluator.hpp"

#include "host/device/asm/assembler.hpp"
#include "host/numbers/bounded/bounded_code.hpp"

namespace grossone::nested {

Evaluator::Evaluator(Arithmetic& arithmetic, const Machine& machine, const Graph& graph,
                     std::span<const Answer> states)
    : arithmetic_(arithmetic),
      machine_(machine),
      graph_(graph),
      states_(states),
      values_(graph.size()) {}

std::optional<Answer> Evaluator::leaf(const Node& node) const {
  if (node.op == Op::state) return states_[node.index];
  if (node.op == Op::number) return calc::literal_answer(node.text, machine_.format);
  if (node.op == Op::pi) {
    return Answer{.value = parse_record("pi", machine_),
                  .bounds = parse_record("abs(pi - rounded(pi))", machine_),
                  .status = {.rounded = true}};
  }
  const std::optional<std::string> power = calc::power_of_grossone(graph_, node);
  if (!power) return std::nullopt;
  return Answer{.value = parse_record(*power, machine_)};
}

/// Finds the node's value, or else returns an input that it still needs.
std::optional<NodeId> Evaluator::step(NodeId id) {
  const Node& node = graph_[id];
  if (!values_[id]) values_[id] = leaf(node);
  if (values_[id]) return std::nullopt;
  if (!values_[node.inputs[0]]) return node.inputs[0];
  const Answer& first = *values_[node.inputs[0]];
  if (arity(node.op) == 1) {
    values_[id] = arithmetic_.apply(node.op, first);
  } else if (node.op == Op::select) {
    const Answer fails = arithmetic_.apply(Op::logical_not, first);
    const NodeId branch = node.inputs.at(fails.value.terms.empty() ? 1 : 2);
    if (!values_[branch]) return branch;
    values_[id] = values_[branch];
    values_[id]->status |= fails.status;
  } else {
    if (!values_[node.inputs[1]]) return node.inputs[1];
    values_[id] = arithmetic_.apply(node.op, first, *values_[node.inputs[1]]);
  }
  return std::nullopt;
}

const Answer& Evaluator::value(NodeId root) {
  for (std::vector<NodeId> path{root}; !path.empty();) {
    if (const std::optional<NodeId> input = step(path.back())) {
      path.push_back(*input);
    } else {
      path.pop_back();
    }
  }
  return *values_[root];
}

Answer Evaluator::verdict(std::span<const NodeId> relations) {
  Answer answer{.value = parse_record("1", machine_)};
  calc::Status status;
  for (const NodeId relation : relations) {
    const Node& node = graph_[relation];
    const Answer& left = value(node.inputs[0]);
    const auto [order, sign] = arithmetic_.compare(left, value(node.inputs[1]));
    status |= sign.status;
    if (order == Order::undecided) {
      if (answer.value.exact()) answer = sign;
    } else if ((calc::outcomes_of(node.op) >> (static_cast<int>(order) + 1) & 1) == 0) {
      answer = {};
      break;
    }
  }
  answer.is_comparison = true;
  answer.status = status;
  return answer;
}

}  // namespace grossone::nested
