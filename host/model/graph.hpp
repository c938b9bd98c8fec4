// Expressions as one graph in which equal subexpressions are the same node.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

namespace grossone {

using NodeId = std::uint32_t;

enum class Op : std::uint8_t {
  // No inputs.
  number,  ///< `text` is an unsigned decimal
  pi,
  grossone,
  record,  ///< `text` is a record as the assembler reads it
  time,    ///< the independent variable
  state,   ///< state number `index`
  // One input.
  negate,
  exp,
  log,
  log10,
  sqrt,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  sinh,
  cosh,
  tanh,
  abs,
  sign,
  heav,
  floor,
  logical_not,
  big_o,  ///< no terms, and the input's lead as horizon
  // Two inputs. Truth is 1 or 0, and anything but 0 is true.
  add,
  subtract,
  multiply,
  divide,
  power,
  atan2,
  mod,
  min,
  max,
  less,
  less_equal,
  greater,
  greater_equal,
  equal,
  not_equal,
  logical_and,
  logical_or,
  // Three inputs: a condition, then the value if it holds, then the other. Only one is evaluated.
  select,
};

constexpr int arity(Op op) {
  if (op < Op::negate) return 0;
  if (op < Op::add) return 1;
  return op < Op::select ? 2 : 3;
}

struct Node {
  Op op = Op::number;
  std::array<NodeId, 3> inputs{};
  std::string text;
  std::uint32_t index = 0;
  /// The source line that first wrote it, or 0.
  int line = 0;
};

/// A node's inputs have lower numbers than the node, so no walk needs recursion.
class Graph {
 public:
  /// The existing node, if one differs at most in its line.
  NodeId add(Node node);
  NodeId number(std::string decimal) { return add({.text = std::move(decimal)}); }
  NodeId apply(Op op, std::array<NodeId, 3> inputs = {}, int line = 0) {
    return add({.op = op, .inputs = inputs, .line = line});
  }

  [[nodiscard]] const Node& operator[](NodeId id) const { return nodes_[id]; }
  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(nodes_.size()); }
  /// Whether the value depends on neither time nor a state.
  [[nodiscard]] bool constant(NodeId id) const { return constant_[id]; }

 private:
  std::vector<Node> nodes_;
  std::vector<bool> constant_;
  std::unordered_map<std::string, NodeId> known_;
};

}  // namespace grossone
