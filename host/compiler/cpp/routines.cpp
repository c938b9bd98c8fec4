#include "host/compiler/cpp/routines.hpp"

#include <fmt/core.h>

#include <map>

#include "host/model/functions.hpp"

namespace grossone::cpp {
namespace {

std::string inclusion(std::string_view routine) {
  return fmt::format("\n.include \"math/{}.s\"\n", routine);
}

/// From the node's inputs in r1 and r2 to its value in r1.
std::string node_code(const Node& node, NodeId id) {
  static const std::map<Op, std::string> mnemonics{
      {Op::add, "add"}, {Op::subtract, "sub"}, {Op::multiply, "mul"}, {Op::divide, "div"}};
  if (node.op == Op::number) return fmt::format("ld r1, ={}", node.text);
  if (node.op == Op::negate) return "neg r1, r1";
  if (node.op == Op::require) {
    return fmt::format(
        "cmp x1, r1, r0\nimov x2, {0}\nibge x1, x2, .holds{1}\nfail \"{2}\"\n.holds{1}:",
        node.index, id, node.text);
  }
  if (const FunctionInfo* function = function_of(node.op))
    return fmt::format("imov x1, -1\ncall {}", function->routine);
  return mnemonics.at(node.op) + " r1, r1, r2";
}

}  // namespace

// A derived function keeps each node of its formula in data memory.
std::string routine_source(std::string_view name) {
  const FunctionInfo* function = function_named(name);
  if (function == nullptr || function->op) return inclusion(name);
  Graph graph;
  std::vector<NodeId> arguments;
  std::string includes;
  std::string code = fmt::format("\n{}:\n", name);
  for (std::uint32_t i = 0; i < function->arguments; ++i) {
    arguments.push_back(graph.add({.op = Op::state, .index = i}));
    code += fmt::format("st r{}, math_{}_nodes + {}\n", i + 1, name, arguments.back());
  }
  const NodeId result = call_function(graph, *function, arguments, 0);
  for (NodeId id = arguments.back() + 1; id <= result; ++id) {
    const Node& node = graph[id];
    if (const FunctionInfo* callee = function_of(node.op)) includes += inclusion(callee->routine);
    for (int i = 0; i < arity(node.op); ++i)
      code += fmt::format("ld r{}, math_{}_nodes + {}\n", i + 1, name, node.inputs.at(i));
    code += fmt::format("{}\nst r1, math_{}_nodes + {}\n", node_code(node, id), name, id);
  }
  return fmt::format("{}{}ret\nmath_{}_nodes: .records {}\n", includes, code, name, result + 1);
}

}  // namespace grossone::cpp
