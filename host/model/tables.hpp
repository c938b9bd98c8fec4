// Functions that a `table` line gives by their values at some points.
#pragma once

#include <functional>
#include <span>

#include "host/model/exact_values.hpp"
#include "host/model/ode_syntax.hpp"

namespace grossone::model {

/// Reads what follows the keyword, and a file that it names in `folder`. Throws Fault.
TableSyntax parse_table(Tokens& tokens, TableFolder& folder);

/// A signed decimal.
Formula number_formula(std::string_view decimal, Place place);

/// The value that `index` names, where the first has the number `first`.
NodeId choose(Graph& graph, NodeId index, std::span<const NodeId> values, std::size_t first = 0);

class Table {
 public:
  /// From an argument to a value.
  using Rule = std::function<NodeId(NodeId)>;

  /// `stored` takes the entries once a lookup needs them in memory. A file's values are read.
  Table(Graph& graph, ExactValues& exact, std::vector<NodeId>& stored, const TableSyntax& syntax);

  /// A table with a formula gets each of its values, or else keeps the formula.
  void add_value(const Rule& formula);
  void keep_formula(Rule formula) { formula_ = std::move(formula); }

  [[nodiscard]] std::int64_t points() const { return points_; }
  NodeId value(std::int64_t index) { return entry(constant(index), 0); }
  /// Straight between the points, and beyond the ends too.
  NodeId at(NodeId argument, int line);

 private:
  struct Position {
    NodeId index = 0;  ///< of the point on the left
    NodeId share = 0;  ///< of the way to the next
  };

  [[nodiscard]] bool is_even() const { return std::ssize(entries_) <= points_; }
  NodeId constant(const mpq_class& value);
  NodeId apply(Op op, NodeId a, NodeId b = 0) { return graph_.apply(op, {a, b}, line_); }
  /// A number, if the value is plain.
  NodeId folded(NodeId id);
  mpq_class point(std::int64_t index);
  NodeId entry(NodeId index, std::int64_t offset);
  Position even_position(NodeId argument);
  Position uneven_position(NodeId argument);
  NodeId mend_near_zero(NodeId argument, NodeId index, NodeId usual);

  Graph& graph_;
  ExactValues& exact_;
  std::vector<NodeId>& stored_;
  std::int64_t points_;
  mpq_class low_;
  mpq_class spacing_;
  /// Constants: the values, and then the arguments unless they are evenly spaced.
  std::vector<NodeId> entries_;
  /// Where they start among `stored_`.
  std::optional<std::int64_t> start_;
  Rule formula_;
  int line_ = 0;
};

}  // namespace grossone::model
