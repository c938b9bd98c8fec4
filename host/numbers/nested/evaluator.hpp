// An expression of `calc` that needs nested values, handed to the device node by node.
#pragma once

#include <span>

#include "host/numbers/nested/arithmetic.hpp"

namespace grossone::nested {

class Evaluator {
 public:
  /// `states` are the values of the graph's states. Everything must outlive the object.
  Evaluator(Arithmetic& arithmetic, const Machine& machine, const Graph& graph,
            std::span<const Answer> states);

  const Answer& value(NodeId root);
  /// A chain of comparisons is false if one fails, and otherwise undecided if one is.
  Answer verdict(std::span<const NodeId> relations);

 private:
  [[nodiscard]] std::optional<Answer> leaf(const Node& node) const;
  std::optional<NodeId> step(NodeId id);

  Arithmetic& arithmetic_;
  const Machine& machine_;
  const Graph& graph_;
  std::span<const Answer> states_;
  std::vector<std::optional<Answer>> values_;
};

}  // namespace grossone::nested
