#include "host/model/functions.hpp"

namespace grossone {

const FunctionInfo* function_named(std::string_view name) {
  const auto* found = std::ranges::find_if(kFunctions, [&](const FunctionInfo& function) {
    return !name.empty() && std::ranges::count(function.names, name) > 0;
  });
  return found == kFunctions.end() ? nullptr : found;
}

std::size_t argument_count(const FunctionInfo& function) { return arity(function.op); }

NodeId call_function(Graph& graph, const FunctionInfo& function, std::span<const NodeId> arguments,
                     int line) {
  std::array<NodeId, 3> operands{};
  std::ranges::copy(arguments, operands.begin());
  return graph.apply(function.op, operands, line);
}

}  // namespace grossone
