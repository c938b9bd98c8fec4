#include "host/calc/calculator.hpp"

#include "emu/error.hpp"
#include "host/asm/assembler.hpp"
#include "host/compiler/compiler.hpp"
#include "host/model/expression.hpp"
#include "host/text/numeral.hpp"
#include "host/text/rational.hpp"

namespace grossone {
namespace {

bool is_relation(Op op) { return op >= Op::less && op <= Op::not_equal; }

/// The relations that a chain such as a < b < c joins; none if the node is anything else.
std::vector<NodeId> relations_of(const Graph& graph, NodeId root) {
  std::vector<NodeId> relations;
  for (std::vector<NodeId> left{root}; !left.empty();) {
    const NodeId id = left.back();
    left.pop_back();
    if (is_relation(graph[id].op)) {
      relations.push_back(id);
    } else if (graph[id].op == Op::logical_and) {
      left.insert(left.end(), {graph[id].inputs[1], graph[id].inputs[0]});
    } else {
      return {};
    }
  }
  return relations;
}

/// As firmware/calc/compare.s takes it: bits 0, 1 and 2 for less, equal and greater.
int outcomes_of(Op relation) {
  switch (relation) {
    case Op::less: return 1;
    case Op::less_equal: return 3;
    case Op::greater: return 4;
    case Op::greater_equal: return 6;
    case Op::equal: return 2;
    default: return 5;
  }
}

}  // namespace

void Calculator::assign(const std::string& name, Answer value) {
  if (!is_variable_name(name)) {
    throw InputError(fmt::format("'{:.60}' cannot be the name of a variable", name));
  }
  variables_[name] = std::move(value);
}

std::map<std::string, NodeId> Calculator::add_variables(Graph& graph) const {
  std::map<std::string, NodeId> names;
  for (const auto& [name, answer] : variables_) {
    // The index keeps apart two variables that are equal but for one having been rounded.
    names[name] = graph.add({.op = Op::record,
                             .text = record_text(machine_.format, answer.value),
                             .index = answer.inexact ? 1U : 0U});
  }
  return names;
}

// The device's flag knows nothing of what was rounded before it was loaded.
bool Calculator::has_rounded_input(const Graph& graph, NodeId root) const {
  std::vector<bool> used(root + 1);
  used[root] = true;
  for (NodeId id = root + 1; id-- > 0;) {
    if (!used[id]) continue;
    const Node& node = graph[id];
    if (node.op == Op::pi || (node.op == Op::record && node.index != 0)) return true;
    if (node.op == Op::number) {
      const std::optional<Bits> digit = parse_digit(machine_.format, node.text);
      if (digit && digit_value(machine_.format, *digit) != parse_decimal(node.text)) return true;
    }
    // A grosspower is exact or refused.
    if (node.op == Op::power && graph[node.inputs[0]].op == Op::grossone) continue;
    for (int i = 0; i < arity(node.op); ++i) used[node.inputs.at(i)] = true;
  }
  return false;
}

std::vector<Record> Calculator::run(const std::string& assembly) {
  const Program program = assemble({"calc", assembly}, machine_);
  driver_.load(program);
  std::vector<Record> records;
  RunOptions options = limits_;
  options.on_output = [&](const Output& output) { records.push_back(std::get<Record>(output)); };
  const Stop stop = driver_.run(options);
  if (stop.reason != Stop::Reason::halted) throw RunError(cause_of(stop, program));
  return records;
}

Answer Calculator::evaluate(std::string_view text, const std::string& source) {
  Graph graph;
  const NodeId root = parse_expression(graph, text, add_variables(graph), source);
  const std::vector<NodeId> relations = relations_of(graph, root);
  std::vector<NodeId> values;
  std::string ending = ".include \"calc/value.s\"\n";
  if (relations.empty()) {
    values = {root};
  } else {
    ending = fmt::format("RELATIONS = {}\ncalc_outcomes:\n", relations.size());
    for (const NodeId relation : relations) {
      values.insert(values.end(), {graph[relation].inputs[0], graph[relation].inputs[1]});
      ending += fmt::format(".word {}\n", outcomes_of(graph[relation].op));
    }
    ending += ".include \"calc/compare.s\"\n";
  }

  const std::vector<Record> result =
      run(compiler::compile_values(graph, values, machine_).text + ending);
  return {result.at(0), !relations.empty(),
          driver_.read(Register::flags) != 0 || has_rounded_input(graph, root)};
}

std::vector<Bits> Calculator::derivatives(std::string_view text, const std::string& variable,
                                          int order, Side side) {
  if (order >= machine_.length) {
    throw InputError(
        fmt::format("the order must be at most {}: a record of machine '{}' holds {} terms",
                    machine_.length - 1, machine_.name, machine_.length));
  }
  for (const auto& [name, answer] : variables_) {
    const Record& value = answer.value;
    if (value.exact() && value.terms.size() == (value.digit_at(0) != 0 ? 1U : 0U)) continue;
    throw InputError(fmt::format("{} must be a finite number, with no G in it", name));
  }
  const Record& point = variables_.at(variable).value;
  Graph graph;
  std::map<std::string, NodeId> names = add_variables(graph);
  names[variable] = graph.apply(Op::time);
  const NodeId root = parse_expression(graph, text, names);
  for (NodeId id = 0; id <= root; ++id) {
    // Its digits could not be told from those of the step.
    if (graph[id].op == Op::grossone) throw InputError("the function must not use G itself");
  }
  const std::string function = compiler::compile_values(graph, {&root, 1}, machine_).text;

  const std::vector<Record> result = run(fmt::format(
      "{}ORDER = {}\nSIDE = {}\ncalc_point: .record {}\n"
      ".include \"calc/derivatives.s\"\n",
      function, order, side == Side::right ? 1 : -1, record_text(machine_.format, point)));
  std::vector<Bits> found;
  found.reserve(result.size());
  for (const Record& derivative : result) found.push_back(derivative.digit_at(0));
  return found;
}

}  // namespace grossone
