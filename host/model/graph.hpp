// Expressions as one graph in which equal subexpressions are the same node.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

namespace grossone {

using NodeId = std::uint32_t;

/// Those marked * are the compiler's own. host/compiler/operations.cpp says what they do.
enum class Op : std::uint8_t {
  // No inputs.
  number,  ///< `text` is an unsigned decimal
  pi,
  grossone,
  record,  ///< `text` is a record as the assembler reads it
  input,   ///< constant number `index` of those that the host can change for each run
  time,    ///< the independent variable
  state,   ///< state number `index`
  slope,   ///< * the slope of state number `index`
  // One input.
  negate,
  big_o,      ///< no terms, and the input's lead as horizon
  perturbed,  ///< the input, which perturbation number `index` moves
  require,    ///< the input; fails with `text` if its sign is below `index`
  nonzero,    ///< *
  side,       ///< * the sign of switch number `index`
  watch,      ///< * the input, which is watch number `index`
  jitter,     ///< *
  finite,     ///< *
  settled,    ///< *
  leading,    ///< *
  size,       ///< *
  // Two inputs. Truth is 1 or 0, and anything but 0 is true.
  add,
  subtract,
  multiply,
  divide,
  less,
  less_equal,
  greater,
  greater_equal,
  equal,
  not_equal,
  logical_and,
  logical_or,
  order,         ///< -1, 0 or 1, or the horizon by which the inputs differ
  root_power,    ///< a power whose exponent is half an odd number
  half_power,    ///< * the first input to half of the second, which is an odd number
  report,        ///< * the first input; the second is switch number `index`
  moderate,      ///< * the first input, if the second is not huge
  dominance,     ///< *
  times_exp,     ///< *
  saturate_exp,  ///< *
  // Three inputs: a condition, then the value if it holds, then the other. Only one is evaluated.
  select,
// The functions.
#define DERIVED_ROW(...)
#define PRIMITIVE_ROW(name, count, op, ...) op,
#define INNER_ROW(op, ...) op,
#include "host/model/functions.def"
};

/// For each operation after `select`.
inline constexpr std::array kFunctionArities{
#define DERIVED_ROW(...)
#define PRIMITIVE_ROW(name, count, ...) count,
#define INNER_ROW(op, count, ...) count,
#include "host/model/functions.def"
};

inline constexpr std::size_t kOpCount =
    static_cast<std::size_t>(Op::select) + 1 + kFunctionArities.size();

constexpr int arity(Op op) {
  if (op < Op::negate) return 0;
  if (op < Op::add) return 1;
  if (op <= Op::select) return op < Op::select ? 2 : 3;
  return kFunctionArities.at(static_cast<int>(op) - static_cast<int>(Op::select) - 1);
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
  /// The slot that holds this node, or the free one where it belongs.
  NodeId& slot_of(const Node& node);

  std::vector<Node> nodes_;
  std::vector<bool> constant_;
  /// A hash table of the nodes, at most half full. Each pass of the compiler makes one anew, so it
  /// allocates nothing for a node.
  std::vector<NodeId> slots_;
};

}  // namespace grossone
