#include "host/compiler/operations.hpp"

#include <fmt/core.h>

#include "emu/error.hpp"
#include "host/base/text/numeral.hpp"
#include "host/device/asm/assembler.hpp"
#include "host/model/functions.hpp"

namespace grossone::compiler {
namespace {

/// The function of firmware/ode/operations.hpp; empty for anything else.
std::string_view firmware_function(Op op) {
  switch (op) {
    case Op::heav: return "model_heav";
    case Op::sign:
    case Op::side: return "model_sign";
    case Op::nonzero: return "model_nonzero";
    case Op::settled: return "model_settled";
    case Op::leading: return "model_leading";
    case Op::size: return "model_size";
    default: return {};
  }
}

std::string_view routine_of(Op op) {
  switch (op) {
    case Op::jitter: return "jitter";
    case Op::dominance: return "dominance";
    case Op::times_exp: return "times_exp";
    case Op::saturate_exp: return "saturate_exp";
    default: return function_of(op)->routine;
  }
}

void define_derived(Linkage& linkage, ir::FunctionId id, const FunctionInfo& function) {
  ir::Module& module = linkage.module();
  const ir::Function& declared = module.functions[id];
  ir::Writer out({.name = declared.name, .line = declared.line, .is_generated = true});
  Graph graph;
  std::vector<NodeId> arguments;
  std::map<NodeId, ir::Reg> values;
  for (std::uint32_t i = 0; i < function.arguments; ++i) {
    arguments.push_back(graph.add({.op = Op::state, .index = i}));
    values[arguments.back()] = out.function().parameters.emplace_back(out.new_reg(ir::kRecord));
  }
  out.function().parameters.push_back(out.new_reg(ir::kInteger));  // the memo, which goes unused
  const NodeId result = call_function(graph, function, arguments, 0);
  for (NodeId next = arguments.back() + 1; next <= result; ++next) {
    const Node& node = graph[next];
    std::vector<ir::Reg> inputs;
    for (const NodeId input : std::span(node.inputs).first(arity(node.op)))
      inputs.push_back(values.at(input));
    values[next] = inputs.empty() ? out.compute(Opcode::ld, 0, literal_address(module, node)).reg
                                  : write_operation(linkage, out, graph, node, inputs);
  }
  out.function().results.push_back(values.at(result));
  out.leave();
  module.functions[id] = std::move(out.function());
}

}  // namespace

ir::Value literal_address(ir::Module& module, const Node& node) {
  const Machine& machine = module.machine;
  if (node.op != Op::number)
    return module.literal(parse_record(node.op == Op::pi ? "pi" : node.text, machine));
  const std::optional<Bits> digit = parse_digit(machine.format, node.text);
  if (digit) return module.literal(finite_record(machine.format, *digit));
  throw InputError(fmt::format("{}the number {:.40} is too large for {}",
                               node.line > 0 ? fmt::format("line {}: ", node.line) : "", node.text,
                               name_of(machine.format)));
}

bool takes_memo(Op op) {
  return op == Op::half_power ||
         (function_of(op) != nullptr && shape_of(op) != Shape::choice &&
          firmware_function(op).empty() && is_library_routine(function_of(op)->routine));
}

ir::Reg write_operation(Linkage& linkage, ir::Writer& out, const Graph& graph, const Node& node,
                        std::span<const ir::Reg> inputs, ir::Value memo) {
  const auto compute = [&](Opcode op) {
    return out.compute(op, inputs[0], {inputs.size() == 2 ? inputs[1] : 0}).reg;
  };
  switch (node.op) {
    case Op::negate: return compute(Opcode::neg);
    case Op::add: return compute(Opcode::add);
    case Op::subtract: return compute(Opcode::sub);
    case Op::multiply: return compute(Opcode::mul);
    case Op::divide: return compute(Opcode::div);
    case Op::perturbed: return inputs[0];
    case Op::finite: return compute(Opcode::digit);
    case Op::require:
      linkage.call(out, "require_sign", inputs,
                   {ir::number(node.index), ir::number(linkage.module().message_code(node.text))});
      return inputs[0];
    case Op::half_power:
      return linkage.call(out, "pow_half", inputs.first(1),
                          {memo, ir::number(std::stol(graph[node.inputs[1]].text))});
    default: break;
  }
  if (const std::string_view name = firmware_function(node.op); !name.empty())
    return linkage.call(out, name, inputs);
  return takes_memo(node.op) ? linkage.call(out, routine_of(node.op), inputs, {memo})
                             : linkage.call(out, routine_of(node.op), inputs);
}

void define_derived_functions(Linkage& linkage) {
  ir::Module& module = linkage.module();
  for (ir::FunctionId id = 0; id < std::ssize(module.functions); ++id) {
    if (module.functions[id].kind != ir::Function::Kind::library) continue;
    const FunctionInfo* function = function_named(module.functions[id].name);
    if (function != nullptr && !function->op) define_derived(linkage, id, *function);
  }
}

}  // namespace grossone::compiler
