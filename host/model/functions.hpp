// The rows of functions.def.
#pragma once

#include <algorithm>
#include <span>
#include <string_view>

#include "host/model/graph.hpp"

namespace grossone {

struct FunctionInfo {
  Op op;
  std::array<std::string_view, 2> names;
  std::string_view routine;
  std::array<std::string_view, 2> derivatives;
  bool flattens = false;
};

inline constexpr std::array kFunctions{
#define FUNCTION_1(op, name, other, routine, by_u, flattens) \
  FunctionInfo{Op::op, {name, other}, routine, {by_u}, flattens},
#define FUNCTION_2(op, name, other, routine, by_u, by_v) \
  FunctionInfo{Op::op, {name, other}, routine, {by_u, by_v}},
#include "host/model/functions.def"
};

/// Null for an operation that is no function.
constexpr const FunctionInfo* function_of(Op op) {
  const auto* found = std::ranges::find(kFunctions, op, &FunctionInfo::op);
  return found == kFunctions.end() ? nullptr : found;
}

/// By any of its names, in lower case. Null if there is none.
const FunctionInfo* function_named(std::string_view name);
std::size_t argument_count(const FunctionInfo& function);
/// The function's value. Nodes that it adds have this line.
NodeId call_function(Graph& graph, const FunctionInfo& function, std::span<const NodeId> arguments,
                     int line);

}  // namespace grossone
