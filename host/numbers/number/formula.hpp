// The values of a graph's nodes as numbers.
#pragma once

#include "host/numbers/evaluator/walk.hpp"
#include "host/numbers/number/number.hpp"

namespace grossone::number {

class FormulaWalk : public calc::Walk<Number> {
 public:
  /// The arguments are the values of the graph's states.
  FormulaWalk(const Graph& graph, std::vector<Number> arguments)
      : Walk(graph), arguments_(std::move(arguments)) {}

 private:
  std::optional<Number> leaf(const Node& node) override;
  Number apply(const Node& node, const Number& a, const Number& b) override;
  bool is_true(const Number& condition) override;

  std::vector<Number> arguments_;
};

}  // namespace grossone::number
