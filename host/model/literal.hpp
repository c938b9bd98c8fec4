// Constants whose value is plain from how they are written.
#pragma once

#include "host/base/text/rational.hpp"
#include "host/model/graph.hpp"

namespace grossone {

/// The value of 3, -1.5, 1/3 or -(2/3); empty for anything else.
inline std::optional<mpq_class> literal_value(const Graph& graph, NodeId id, int depth = 3) {
  const Node& node = graph[id];
  if (node.op == Op::number) return parse_decimal(node.text);
  if (depth == 0 || (node.op != Op::negate && node.op != Op::divide)) return std::nullopt;
  const std::optional<mpq_class> first = literal_value(graph, node.inputs[0], depth - 1);
  if (!first) return std::nullopt;
  if (node.op == Op::negate) return -*first;
  const std::optional<mpq_class> second = literal_value(graph, node.inputs[1], depth - 1);
  if (!second || *second == 0) return std::nullopt;
  return *first / *second;
}

}  // namespace grossone
