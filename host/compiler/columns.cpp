#include "host/compiler/columns.hpp"

#include <utility>

#include "host/model/exact_values.hpp"

namespace grossone::compiler {
namespace {

constexpr std::size_t kMostOperations = 100'000;

bool may_fail(const Node& node, model::ExactValues& exact) {
  switch (node.op) {
    case Op::divide:
    case Op::mod: return exact.of(node.inputs[1]).value_or(0) == 0;
    case Op::power: {
      const mpq_class exponent = exact.of(node.inputs[1]).value_or(-1);
      return exponent < 0 || exponent.get_den() != 1;
    }
    case Op::require:
    case Op::root_power:
    case Op::sqrt:
    case Op::log:
    case Op::log1p:
    case Op::log10:
    case Op::asin:
    case Op::acos:
    case Op::atan2: return true;
    default: return false;
  }
}

}  // namespace

std::vector<ColumnSurvey> survey_columns(const Rewriter& rewriter, std::span<const Handle> columns,
                                         std::span<const Switch> switches) {
  const Graph& graph = rewriter.graph();
  model::ExactValues exact(graph);
  std::vector<ColumnSurvey> surveys;
  std::vector<std::size_t> last_visitor(graph.size());
  std::size_t operations = 0;
  for (const Handle column : columns) {
    ColumnSurvey& survey = surveys.emplace_back();
    for (std::vector<NodeId> open{rewriter[column]}; !open.empty();) {
      const NodeId id = open.back();
      open.pop_back();
      if (std::exchange(last_visitor[id], surveys.size()) == surveys.size()) continue;
      if (++operations > kMostOperations + graph.size()) return {};
      const Node& node = graph[id];
      open.insert(open.end(), node.inputs.begin(), node.inputs.begin() + arity(node.op));
      if (node.op == Op::side && switches[node.index].relay) survey.reads_relay = true;
      if (!may_fail(node, exact)) continue;
      survey.may_fail = true;
      if (graph.constant(id)) survey.constant_may_fail = true;
    }
  }
  return surveys;
}

std::vector<Handle> with_limit_logs(Rewriter& rewriter, std::span<const Handle> values) {
  const std::vector<bool> needed = rewriter.needed_by(values);
  Graph& graph = rewriter.graph();
  std::vector<NodeId> twins(needed.size());
  for (NodeId id = 0; id < needed.size(); ++id) {
    twins[id] = id;
    if (!needed[id] || graph.constant(id)) continue;
    Node node = graph[id];
    for (int i = 0; i < arity(node.op); ++i) node.inputs.at(i) = twins[node.inputs.at(i)];
    if (node.op == Op::log) node.op = Op::limit_log;
    twins[id] = graph.add(std::move(node));
  }
  std::vector<Handle> result;
  for (const Handle value : values) result.push_back(rewriter.keep(twins[rewriter[value]]));
  return result;
}

}  // namespace grossone::compiler
