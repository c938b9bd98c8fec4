// Functions that a `table` line gives by their values at some points.
#pragma once

#include <filesystem>

#include "host/model/exact_values.hpp"
#include "host/model/ode_syntax.hpp"

namespace grossone::model {

/// Reads what follows the keyword, and a file that it names in `folder`. Throws Fault.
TableSyntax parse_table(Tokens& tokens, TableFolder& folder);

/// The rest of the line, as the name of a file in `folder`.
std::filesystem::path file_named(Tokens& tokens, const std::filesystem::path& folder);

/// A signed decimal.
Formula number_formula(std::string_view decimal, Place place);

struct Table {
  std::size_t points = 0;
  NodeId low = 0;
  NodeId spacing = 0;
  /// Constants: the values, and then the arguments unless they are evenly spaced.
  std::vector<NodeId> entries;
  /// Where they start among `stored`, once a call has needed them there.
  std::optional<std::size_t> start;

  /// Straight between the points, and beyond the ends too.
  NodeId at(NodeId argument, Graph& graph, ExactValues& exact, std::vector<NodeId>& stored,
            int line);
};

}  // namespace grossone::model
