#include "host/numbers/calc/expression_value.hpp"

#include "host/device/asm/assembler.hpp"
#include "host/model/exact_values.hpp"
#include "host/numbers/bounded/bounded_code.hpp"
#include "host/numbers/evaluator/evaluator.hpp"
#include "host/numbers/evaluator/walk.hpp"

namespace grossone::calc {
namespace {

/// The relations that a chain such as a < b < c joins; none if the node is anything else.
std::vector<NodeId> relations_of(const Graph& graph, NodeId root) {
  std::vector<NodeId> relations;
  for (std::vector<NodeId> left{root}; !left.empty();) {
    const NodeId id = left.back();
    left.pop_back();
    if (outcomes_of(graph[id].op) != 0) {
      relations.push_back(id);
    } else if (graph[id].op == Op::logical_and) {
      left.insert(left.end(), {graph[id].inputs[1], graph[id].inputs[0]});
    } else {
      return {};
    }
  }
  return relations;
}

/// Whether its value is a truth or a sign.
bool is_decision(Op op) {
  constexpr std::array kOthers{Op::sign, Op::heav, Op::logical_not, Op::logical_and,
                               Op::logical_or};
  return outcomes_of(op) != 0 || std::ranges::count(kOthers, op) > 0;
}

/// Only these are loaded, so that a small machine has room for them.
std::set<Op> operations_in(const Graph& graph) {
  std::set<Op> operations{Op::order, Op::logical_not};
  for (NodeId id = 0; id < graph.size(); ++id) {
    const Op op = operation_of(graph, graph[id]);
    if (!routine_of(op).empty() && !power_of_grossone(graph, graph[id])) operations.insert(op);
  }
  return operations;
}

class ExpressionWalk : public Walk<Answer> {
 public:
  ExpressionWalk(Driver& driver, const Site& site, const Graph& graph,
                 std::span<const Answer* const> states)
      : Walk(graph),
        machine_(site.machine),
        states_(states),
        evaluator_(driver, site, operations_in(graph)) {}

  Answer answer(NodeId root) {
    const std::vector<NodeId> relations = relations_of(graph(), root);
    Answer found = relations.empty() ? value(root) : verdict(relations);
    found.is_comparison = !relations.empty();
    found.overflows = false;
    found.status |= decisions_;
    found.status.nested = found.status.nested || evaluator_.has_met_nested();
    return found;
  }

 private:
  std::optional<Answer> leaf(const Node& node) override {
    if (node.op == Op::state) return *states_[node.index];
    if (node.op == Op::number) return literal_answer(node.text, machine_.format);
    if (node.op == Op::pi) {
      return pi_answer(machine_);
    }
    const std::optional<std::string> power = power_of_grossone(graph(), node);
    if (!power) return std::nullopt;
    return Answer{.value = parse_record(*power, machine_)};
  }

  Answer apply(const Node& node, const Answer& a, const Answer& b) override {
    if (is_decision(node.op)) return decide(node.op, a, b);
    if (node.op != Op::require) return evaluator_.apply(operation_of(graph(), node), a, b);
    const Answer sign = order(a, {});
    check_requirement(node, order_in(sign, machine_.format), sign.status);
    return a;
  }

  bool is_true(const Answer& condition) override {
    return decide(Op::logical_not, condition).value.terms.empty();
  }

  Answer order(const Answer& a, const Answer& b) {
    Answer sign = evaluator_.apply(Op::order, a, b);
    decisions_ |= sign.status;
    return sign;
  }

  Answer decide(Op op, const Answer& a, const Answer& b = {}) {
    Answer outcome = evaluator_.apply(op, a, b);
    decisions_ |= outcome.status;
    if (!outcome.status.may_hide_digit) return outcome;
    throw Trapped(std::string("a comparison is undecided: ") + kLostDifference, {},
                  Failure::undecided);
  }

  /// Where rounding hides the difference of two fractions, their own values still tell.
  Order order_of(const Node& relation, const Answer& sign) {
    if (!sign.status.may_hide_digit) return order_in(sign, machine_.format);
    model::ExactValues fractions(graph());
    const std::optional<mpq_class> left = fractions.of(relation.inputs[0]);
    const std::optional<mpq_class> right = fractions.of(relation.inputs[1]);
    return left && right ? static_cast<Order>(sgn(*left - *right)) : Order::undecided;
  }

  Answer verdict(std::span<const NodeId> relations) {
    Answer found{.value = parse_record("1", machine_)};
    for (const NodeId relation : relations) {
      const Node& node = graph()[relation];
      const Answer& left = value(node.inputs[0]);
      const Answer sign = order(left, value(node.inputs[1]));
      const Order outcome = order_of(node, sign);
      if (outcome != Order::undecided) {
        if ((outcomes_of(node.op) >> (static_cast<int>(outcome) + 1) & 1) == 0) return {};
      } else if (found.value.exact()) {
        found = {.value = {.horizon = sign.value.exact() ? 0 : sign.value.horizon},
                 .is_lost = sign.value.exact(),
                 .nested = sign.nested};
      }
    }
    return found;
  }

  const Machine& machine_;
  std::span<const Answer* const> states_;
  Evaluator evaluator_;
  /// What was met on the way to a truth value, which no result carries.
  Status decisions_;
};

}  // namespace

Answer expression_value(Driver& driver, const Site& site, const Graph& graph, NodeId root,
                        std::span<const Answer* const> states) {
  return ExpressionWalk(driver, site, graph, states).answer(root);
}

}  // namespace grossone::calc
