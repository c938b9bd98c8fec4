#include "host/numbers/calc/calculator.hpp"

#include <fmt/core.h>

#include "host/base/text/numeral.hpp"
#include "host/base/text/rational.hpp"
#include "host/model/expression.hpp"
#include "host/numbers/nested/evaluator.hpp"

namespace grossone {
namespace {

/// The relations that a chain such as a < b < c joins; none if the node is anything else.
std::vector<NodeId> relations_of(const Graph& graph, NodeId root) {
  std::vector<NodeId> relations;
  for (std::vector<NodeId> left{root}; !left.empty();) {
    const NodeId id = left.back();
    left.pop_back();
    if (calc::outcomes_of(graph[id].op) != 0) {
      relations.push_back(id);
    } else if (graph[id].op == Op::logical_and) {
      left.insert(left.end(), {graph[id].inputs[1], graph[id].inputs[0]});
    } else {
      return {};
    }
  }
  return relations;
}

}  // namespace

void Calculator::assign(const std::string& name, Answer value) {
  if (!is_variable_name(name)) {
    throw InputError(fmt::format("'{:.60}' cannot be the name of a variable", name));
  }
  variables_[name] = std::move(value);
}

// The generated code knows the variables as states, numbered in the order of their names.
std::map<std::string, NodeId> Calculator::add_variables(Graph& graph) const {
  std::map<std::string, NodeId> names;
  std::uint32_t index = 0;
  for (const auto& [name, answer] : variables_) {
    names[name] = graph.add({.op = Op::state, .index = index++});
  }
  return names;
}

std::string Calculator::data_text(const Answer& answer) const {
  return fmt::format("  .record {}\n  .record {}\n", record_text(machine_.format, answer.value),
                     record_text(machine_.format, answer.bounds));
}

calc::BoundedOutput Calculator::run(const calc::BoundedCode& code, const std::string& program) {
  std::string states = "calc_states:\n";
  // The device knows nothing of what happened before it was loaded.
  calc::Status before = code.literals();
  std::uint32_t index = 0;
  for (const auto& [name, answer] : variables_) {
    const bool used = code.states().contains(index++);
    states += used ? data_text(answer) : "  .records 2\n";
    if (used) before |= answer.status;
  }
  const std::string text = (before.swallowed ? "BOUNDED_SWALLOWED = 1\n" : "") + code.text() +
                           (variables_.empty() ? "" : states) + program;
  calc::BoundedOutput output = calc::run_bounded(driver_, machine_, text, limits_);
  output.status |= before;
  return output;
}

Answer Calculator::evaluate(std::string_view text, const std::string& source) {
  Graph graph;
  const NodeId root = parse_expression(graph, text, add_variables(graph), source);
  const std::vector<NodeId> relations = relations_of(graph, root);
  std::vector<NodeId> values;
  std::string program = ".include \"calc/value.s\"\n";
  if (relations.empty()) {
    values = {root};
  } else {
    program = fmt::format("RELATIONS = {}\ncalc_outcomes:\n", relations.size());
    for (const NodeId relation : relations) {
      values.insert(values.end(), {graph[relation].inputs[0], graph[relation].inputs[1]});
      program += fmt::format(".word {}\n", calc::outcomes_of(graph[relation].op));
    }
    program += ".include \"calc/compare.s\"\n";
  }
  calc::BoundedCode code(graph, machine_.format);
  code.routine("calc_expression", values, "calc_results");

  std::vector<Answer> states;
  for (const auto& [name, answer] : variables_) states.push_back(answer);
  if (std::ranges::none_of(code.states(), [&](std::uint32_t i) { return states[i].is_nested(); })) {
    try {
      const calc::BoundedOutput output = run(code, program);
      return {.value = output.records.at(0),
              .bounds = relations.empty() ? output.records.at(1) : Record{},
              .is_comparison = !relations.empty(),
              .status = output.status};
    } catch (const calc::Trapped& trap) {
      if (!trap.needs_nesting()) throw;
    }
  }
  nested::Arithmetic arithmetic(driver_, machine_, limits_);
  nested::Evaluator evaluator(arithmetic, machine_, graph, states);
  Answer answer = relations.empty() ? evaluator.value(root) : evaluator.verdict(relations);
  answer.status.nested = true;
  return answer;
}

calc::Estimates Calculator::derivatives(std::string_view text, const std::string& variable,
                                        int order, int step) {
  if (order >= machine_.length) {
    throw InputError(fmt::format(
        "the order must be at most {}: a record of machine '{}' holds {} terms{}",
        machine_.length - 1, machine_.name, machine_.length,
        order < kMaxLength ? fmt::format("; use a machine file with \"length\": {}", order + 1)
                           : ""));
  }
  for (const auto& [name, answer] : variables_) {
    const Record& value = answer.value;
    if (value.exact() && value.terms.size() == (value.digit_at(0) != 0 ? 1U : 0U)) continue;
    throw InputError(fmt::format("{} must be a finite number, with no G in it", name));
  }
  Graph graph;
  std::map<std::string, NodeId> names = add_variables(graph);
  names[variable] = graph.apply(Op::time);
  const NodeId root = parse_expression(graph, text, names);
  for (NodeId id = 0; id <= root; ++id) {
    // Its digits could not be told from those of the step.
    if (graph[id].op == Op::grossone) throw InputError("the function must not use G itself");
  }
  calc::BoundedCode code(graph, machine_.format);
  code.routine("calc_expression", {&root, 1}, "calc_results");

  const Answer& point = variables_.at(variable);
  calc::BoundedOutput output = run(
      code, fmt::format("ORDER = {}\nSTEP = {}\ncalc_point:\n{}.include \"calc/derivatives.s\"\n",
                        order, step, data_text(point)));
  output.status |= point.status;
  return calc::read_estimates(output, machine_.format, order);
}

}  // namespace grossone
