#include "host/numbers/calc/calculator.hpp"

#include <fmt/core.h>

#include "host/base/text/numeral.hpp"
#include "host/model/expression.hpp"
#include "host/numbers/bounded/bounded_code.hpp"
#include "host/numbers/calc/expression_value.hpp"
#include "host/numbers/evaluator/chain_rule.hpp"

namespace grossone {

void Calculator::assign(const std::string& name, Answer value) {
  if (!is_variable_name(name)) {
    throw InputError(fmt::format("'{:.60}' cannot be the name of a variable", name));
  }
  variables_[name] = std::move(value);
}

Calculator::Parsed Calculator::parse(std::string_view text, const std::string& source,
                                     const std::string& time) const {
  Parsed parsed;
  std::map<const Answer*, std::uint32_t> indices;
  const auto find = [&](const std::string& name) -> std::optional<NodeId> {
    if (name == time) return parsed.graph.apply(Op::time);
    const auto found = variables_.find(name);
    if (found == variables_.end()) return std::nullopt;
    const auto [place, added] = indices.try_emplace(&found->second, indices.size());
    if (added) parsed.states.push_back(&found->second);
    return parsed.graph.add({.op = Op::state, .index = place->second});
  };
  const auto all = [&] {
    std::vector<std::string> names;
    for (const auto& [name, answer] : variables_) names.push_back(name);
    return names;
  };
  parsed.root = parse_expression(parsed.graph, text, {find, all}, source);
  return parsed;
}

Answer Calculator::evaluate(std::string_view text, const std::string& source,
                            const Derivation& derivation) {
  auto [graph, root, states] = parse(text, source);
  for (int j = 0; j < derivation.order; ++j) {
    const auto state = std::ranges::find(states, &variables_.at(derivation.variable));
    root = calc::add_derivative(graph, root, static_cast<std::uint32_t>(state - states.begin()),
                                derivation.side);
  }
  return calc::expression_value(driver_, site_, graph, root, states);
}

bool Calculator::names_grossone(std::string_view text, const std::string& source) const {
  const Graph graph = parse(text, source).graph;
  for (NodeId id = 0; id < graph.size(); ++id) {
    if (graph[id].op == Op::grossone || graph[id].op == Op::big_o) return true;
  }
  return false;
}

calc::Estimates Calculator::derivatives(std::string_view text, const std::string& variable,
                                        int order, int step) {
  const Machine& machine = site_.machine;
  if (order >= machine.length) {
    throw InputError(fmt::format(
        "the order must be at most {}: a record of machine '{}' holds {} terms{}",
        machine.length - 1, machine.name, machine.length,
        order < kMaxLength ? fmt::format("; use a machine file with \"length\": {}", order + 1)
                           : ""));
  }
  const auto [graph, root, states] = parse(text, "expression", variable);
  calc::BoundedCode code(graph);
  code.routine("calc_expression", {&root, 1}, "calc_results");

  const Answer& point = variables_.at(variable);
  code.append("calc_point", point);
  for (const Answer* state : states) code.append("calc_states", *state);
  calc::Runner runner(
      &driver_, site_,
      code.build(machine, {"calc/derivatives.cpp", {}, {{"kOrder", order}, {"kStep", step}}}));
  // The device knows nothing of what happened before it was loaded.
  calc::Status before = code.literals();
  for (const Answer* state : states) before |= state->status;
  calc::BoundedOutput output = calc::run_bounded(runner, calc::notes_for(before));
  output.status |= before;
  output.status |= point.status;
  return calc::read_estimates(output, machine.format, order);
}

}  // namespace grossone
