#include "host/model/idle_terms.hpp"

#include <algorithm>
#include <set>

#include "host/model/exact_values.hpp"

namespace grossone::model {
namespace {

/// What a node is throughout the run.
enum class Worth : std::uint8_t { unknown, zero, infinite, undefined };

/// States wake each other one round at a time. Past so many, the rest is left to the solver.
constexpr int kMostRounds = 16;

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

bool cancels(const Node& node) {
  return node.op == Op::subtract && node.inputs[0] == node.inputs[1];
}

/// Whether a sum or a function is zero, if its inputs are worth a and b.
bool stays_zero(const Node& node, Worth a, Worth b, ExactValues& exact) {
  if (a != Worth::zero) return false;
  if (node.op == Op::power) return exact.of(node.inputs[1]).value_or(0) > 0;
  if (node.op == Op::add || node.op == Op::subtract) return b == Worth::zero;
  return node.op == Op::negate || node.op == Op::divide || node.op == Op::sqrt ||
         node.op == Op::abs;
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
  return cancels(node) || stays_zero(node, a, b, exact) ? Worth::zero : Worth::unknown;
}

struct Survey {
  std::vector<Worth> worths;
  /// Whether a node needs one that is a fault.
  std::vector<bool> tainted;
};

Survey survey_with(const Graph& graph, const std::vector<bool>& resting, ExactValues& exact) {
  Survey survey;
  for (NodeId id = 0; id < graph.size(); ++id) {
    const Node& node = graph[id];
    Worth worth = worth_of(node, survey.worths, exact);
    if (worth == Worth::unknown &&
        (node.op == Op::state ? resting[node.index] : exact.of(id) == 0)) {
      worth = Worth::zero;
    }
    bool tainted = is_fault(worth);
    for (int i = 0; i < arity(node.op); ++i) tainted = tainted || survey.tainted[node.inputs.at(i)];
    survey.worths.push_back(worth);
    survey.tainted.push_back(tainted);
  }
  return survey;
}

/// The states that start at zero rest there, but for those that the others then give a slope.
std::vector<Worth> worths_in(const Model& model, ExactValues& exact) {
  std::vector<bool> resting;
  resting.reserve(model.states.size());
  for (const StateVariable& state : model.states) resting.push_back(exact.of(state.initial) == 0);
  for (const Event& event : model.events) {
    for (const Event::Assignment& change : event.assignments) resting[change.state] = false;
  }
  for (int round = 0;; ++round) {
    Survey survey = survey_with(model.graph, resting, exact);
    const std::vector<bool> before = resting;
    for (std::size_t i = 0; i < resting.size(); ++i) {
      const NodeId slope = model.states[i].slope;
      const bool rests = survey.worths[slope] == Worth::zero && !survey.tainted[slope];
      if (exact.of(slope) != 0 && (!rests || round == kMostRounds)) resting[i] = false;
    }
    if (resting == before) return std::move(survey.worths);
  }
}

/// Whether the node has no Taylor series where it is zero, or is what a guard may test for zero.
bool is_worth_dropping(const Node& node, ExactValues& exact) {
  if (node.op == Op::power) return exact.of(node.inputs[1]).value_or(1).get_den() != 1;
  return node.op == Op::sqrt || node.op == Op::abs || cancels(node);
}

/// The branch of an `if` whose condition the zeros have made a constant, as in a guard against
/// them.
std::optional<NodeId> decided_branch(const Node& node, const std::vector<NodeId>& twins,
                                     ExactValues& exact) {
  const auto [condition, first, second] = node.inputs;
  if (node.op != Op::select || twins[condition] == condition) return std::nullopt;
  const std::optional<mpq_class> truth = exact.of(twins[condition]);
  return truth ? std::optional(*truth != 0 ? first : second) : std::nullopt;
}

}  // namespace

void drop_idle_terms(Model& model, std::vector<std::string>& warnings) {
  Graph& graph = model.graph;
  ExactValues exact(graph);
  const std::vector<Worth> worths = worths_in(model, exact);
  std::vector<NodeId> twins;
  // Each node's line if it is such a term, and otherwise that of one which it needs, or 0.
  std::vector<int> idle_lines;
  for (NodeId id = 0, end = graph.size(); id < end; ++id) {
    Node node = graph[id];
    if (const std::optional<NodeId> branch = decided_branch(node, twins, exact)) {
      idle_lines.push_back(idle_lines[*branch]);
      twins.push_back(twins[*branch]);
      continue;
    }
    const Worth worth = worths[id];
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
    const bool vanishes = idle || (worth == Worth::zero && !graph.constant(id) &&
                                   is_worth_dropping(graph[id], exact));
    twins.push_back(vanishes ? graph.number("0") : graph.add(std::move(node)));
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
