// The rows of functions.def.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string_view>

#include "host/model/graph.hpp"

namespace grossone {

enum class Shape : std::uint8_t {
  plain,
  /// Far from u = 0, its series tells nothing of what happens near u = 0.
  flattens,
  /// It flattens, and is constant long before u leaves the digit's range.
  levels,
  /// It has no series, and a formula that uses it has the same value on both sides of its jumps.
  /// It only keeps that formula accurate, so it costs the solver no switch.
  choice,
};

struct FunctionInfo {
  std::array<std::string_view, 2> names;
  std::size_t arguments = 1;
  // Of a primitive.
  std::optional<Op> op;
  std::string_view routine;
  Shape shape = Shape::plain;
  std::array<std::string_view, 2> derivatives;
  // Of a derived function.
  std::string_view domain;
  std::string_view formula;
};

inline constexpr std::array kFunctions{
#define DERIVED_ROW(name, count, needs, text) \
  FunctionInfo{.names = {#name}, .arguments = (count), .domain = (needs), .formula = (text)},
#define PRIMITIVE_ROW(name, count, op, other, shape, ...) \
  FunctionInfo{{#name, other}, count, Op::op, #name, Shape::shape, {__VA_ARGS__}},
#define INNER_ROW(op, count, name, routine, shape, ...) \
  FunctionInfo{{name}, count, Op::op, routine, Shape::shape, {__VA_ARGS__}},
#include "host/model/functions.def"
};

/// Null for an operation that is no function.
constexpr const FunctionInfo* function_of(Op op) {
  if (op <= Op::select) return nullptr;
  return std::ranges::find(kFunctions, std::optional(op), &FunctionInfo::op);
}

constexpr Shape shape_of(Op op) { return op <= Op::select ? Shape::plain : function_of(op)->shape; }

/// By any of its names, in lower case. Null if there is none.
const FunctionInfo* function_named(std::string_view name);
inline std::size_t argument_count(const FunctionInfo& function) { return function.arguments; }
/// The function's value. Nodes that it adds have this line.
NodeId call_function(Graph& graph, const FunctionInfo& function, std::span<const NodeId> arguments,
                     int line);

}  // namespace grossone
