#include "host/model/differences.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "host/model/exact_values.hpp"

namespace grossone::model {
namespace {

/// What changes a node's value.
struct Causes {
  /// The first and the last event that assigns a state in it.
  std::size_t first = SIZE_MAX;
  std::size_t last = 0;
  /// It also changes between events.
  bool flows = false;

  void add(const Causes& other) {
    *this = {std::min(first, other.first), std::max(last, other.last), flows || other.flows};
  }
};

std::vector<Causes> causes_in(const Model& model, ExactValues& exact) {
  std::vector<Causes> of_state;
  for (const StateVariable& state : model.states) {
    of_state.push_back({.flows = exact.of(state.slope) != 0});
  }
  for (std::size_t i = 0; i < model.events.size(); ++i) {
    for (const auto& change : model.events[i].assignments) of_state[change.state].add({i, i});
  }
  std::vector<Causes> causes;
  for (NodeId id = 0; id < model.graph.size(); ++id) {
    const Node& node = model.graph[id];
    Causes own = node.op == Op::state ? of_state[node.index] : Causes{.flows = node.op == Op::time};
    for (int i = 0; i < arity(node.op); ++i) own.add(causes[node.inputs.at(i)]);
    causes.push_back(own);
  }
  return causes;
}

/// One warning of each kind is enough.
void warn_of_event_order(const Model& model, const std::vector<std::vector<NodeId>>& indirect,
                         ExactValues& exact, std::vector<std::string>& warnings) {
  const std::vector<Causes> causes = causes_in(model, exact);
  const std::vector<Event>& events = model.events;
  for (std::size_t i = 0; i < indirect.size(); ++i) {
    Causes read;
    for (const NodeId id : indirect[i]) read.add(causes[id]);
    if (read.first >= i) continue;
    warnings.push_back(fmt::format(
        "{}: if this event fires together with the one on line {}, it reads the parameters and "
        "quantities as that one leaves them; XPPAUT reads their old values",
        model.where(events[i].line), events[read.first].line));
    break;
  }
  for (std::size_t i = 0; i < events.size(); ++i) {
    const Causes& condition = causes[events[i].condition];
    if (events[i].direction != 0 || !condition.flows) continue;
    if (condition.first >= i && condition.last <= i) continue;
    warnings.push_back(fmt::format(
        "{}: this event fires at every crossing; XPPAUT fires it only on an exact zero, or after "
        "an event such as the one on line {} has moved its condition through zero",
        model.where(events[i].line),
        events[condition.first < i ? condition.first : condition.last].line));
    break;
  }
}

/// The sign of each node as it is written, or 0 if that is not plain.
std::vector<int> signs_in(const Graph& graph, ExactValues& exact) {
  std::vector<int> signs;
  for (NodeId id = 0; id < graph.size(); ++id) {
    const Node& node = graph[id];
    int sign = node.op == Op::pi || node.op == Op::sqrt || node.op == Op::exp ? 1 : 0;
    if (node.op == Op::negate) sign = -signs[node.inputs[0]];
    if (node.op == Op::multiply || node.op == Op::divide) {
      sign = signs[node.inputs[0]] * signs[node.inputs[1]];
    }
    if (const std::optional<mpq_class> value = exact.of(id)) sign = sgn(*value);
    signs.push_back(sign);
  }
  return signs;
}

void warn_of_negative_moduli(const Model& model, ExactValues& exact,
                             std::vector<std::string>& warnings) {
  std::vector<int> signs;
  std::set<int> lines;
  for (NodeId id = 0; id < model.graph.size(); ++id) {
    const Node& node = model.graph[id];
    if (node.op != Op::mod) continue;
    if (signs.empty()) signs = signs_in(model.graph, exact);
    if (signs[node.inputs[1]] >= 0 || !lines.insert(node.line).second) continue;
    warnings.push_back(model.where(node.line) +
                       ": mod has the sign of its negative divisor, so mod(5,-3) is -1; in XPPAUT "
                       "it is 2");
  }
}

}  // namespace

void warn_of_differences(const Model& model, const std::vector<std::vector<NodeId>>& indirect,
                         std::vector<std::string>& warnings) {
  ExactValues exact(model.graph);
  if (model.events.size() > 1) warn_of_event_order(model, indirect, exact, warnings);
  warn_of_negative_moduli(model, exact, warnings);
}

}  // namespace grossone::model
