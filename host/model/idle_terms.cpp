#include "host/model/idle_terms.hpp"

#include <algorithm>
#include <set>

#include "host/model/exact_values.hpp"

namespace grossone::model {
namespace {

/// What a node is throughout the run.
enum class Worth : std::uint8_t { unknown, zero, infinite, undefined };

std::vector<bool> states_that_stay_zero(const Model& model, ExactValues& exact) {
  std::vector<bool> zero;
  zero.reserve(model.states.size());
  for (const StateVariable& state : model.states) {
    zero.push_back(exact.of(state.slope) == 0 && exact.of(state.initial) == 0);
  }
  for (const Event& event : model.events) {
    for (const Event::Assignment& change : event.assignments) zero[change.state] = false;
  }
  return zero;
}

bool is_fault(Worth worth) { return worth == Worth::infinite || worth == Worth::undefined; }

/// Whether the operation keeps its infinite input infinite. The other must be a plain number.
bool stays_infinite(const Node& node, bool first, ExactValues& exact) {
  if (node.op == Op::negate) return true;
  if (arity(node.op) != 2) return false;
  const std::optional<mpq_class> other = exact.of(node.inputs.at(first ? 1 : 0));
  if (!other) return false;
  if (node.op == Op::power) return first && *other > 0;
  return node.op == Op::add || node.op == Op::subtract || node.op == Op::multiply ||
         (node.op == Op::divide && first);
}

Worth worth_of(const Node& node, const std::vector<Worth>& known, ExactValues& exact) {
  if (arity(node.op) == 0) return Worth::unknown;
  const Worth a = known[node.inputs[0]];
  const Worth b = arity(node.op) == 2 ? known[node.inputs[1]] : Worth::unknown;
  const bool divides = node.op == Op::divide;
  if (node.op == Op::multiply && (a == Worth::zero || b == Worth::zero)) return Worth::zero;
  if (divides && b == Worth::infinite && !is_fault(a)) return Worth::zero;
  if (divides && b == Worth::zero) {
    return exact.of(node.inputs[0]).value_or(0) != 0 ? Worth::infinite : Worth::undefined;
  }
  if (is_fault(a) != is_fault(b) && (a == Worth::infinite || b == Worth::infinite) &&
      stays_infinite(node, is_fault(a), exact)) {
    return Worth::infinite;
  }
  if (is_fault(a) || is_fault(b) || (node.op == Op::mod && b == Worth::zero))
    return Worth::undefined;
  return a == Worth::zero && (node.op == Op::negate || divides) ? a : Worth::unknown;
}

}  // namespace

void drop_idle_terms(Model& model, std::vector<std::string>& warnings) {
  Graph& graph = model.graph;
  ExactValues exact(graph);
  const std::vector<bool> stays_zero = states_that_stay_zero(model, exact);
  std::vector<Worth> worths;
  std::vector<NodeId> twins;
  // Each node's line if it is such a term, and otherwise that of one which it needs, or 0.
  std::vector<int> idle_lines;
  for (NodeId id = 0, end = graph.size(); id < end; ++id) {
    Node node = graph[id];
    Worth worth = worth_of(node, worths, exact);
    if (worth == Worth::unknown &&
        (node.op == Op::state ? stays_zero[node.index] : exact.of(id) == 0)) {
      worth = Worth::zero;
    }
    worths.push_back(worth);
    bool idle = false;
    int line = 0;
    for (int i = 0; i < arity(node.op); ++i) {
      NodeId& input = node.inputs.at(i);
      idle = idle || (worth == Worth::zero && is_fault(worths[input]));
      line = std::max(line, idle_lines[input]);
      input = twins[input];
    }
    if (idle) line = std::max(node.line, 1);
    idle_lines.push_back(line);
    twins.push_back(line == 0 ? id : idle ? graph.number("0") : graph.add(node));
  }

  std::set<int> lines;
  const auto replace = [&](NodeId& root) {
    if (idle_lines[root] != 0) lines.insert(idle_lines[root]);
    root = twins[root];
  };
  for (StateVariable& state : model.states) replace(state.slope);
  for (Column& column : model.aux) replace(column.value);
  for (Event& event : model.events) {
    replace(event.condition);
    for (Event::Assignment& change : event.assignments) replace(change.value);
  }
  for (const int line : lines) {
    warnings.push_back(
        model.where(line) +
        ": a term divides by zero, but any tiny divisor would switch it off; it counts as 0");
  }
}

}  // namespace grossone::model
