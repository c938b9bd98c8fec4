// One expression, as `calc` and `diff` read it.
#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "host/model/graph.hpp"

namespace grossone {

/// The variables of an expression. They are asked for as they are met, since there may be many.
struct Names {
  std::function<std::optional<NodeId>(const std::string&)> find = [](const std::string&) {
    return std::nullopt;
  };
  /// Candidates for a suggestion.
  std::function<std::vector<std::string>()> all = [] { return std::vector<std::string>(); };
};

/// Adds the expression to the graph. It has the operators and functions of an .ode file, and also
/// G or ①, terms such as 2G^-1, the paper's positional form and O(...). `a < b < c` is
/// `a < b & b < c`. `names` are case-sensitive and hide `pi`; function names ignore case.
/// Throws InputError with a caret; `source` stands there in place of a file name.
NodeId parse_expression(Graph& graph, std::string_view text, const Names& names = {},
                        const std::string& source = "expression");

/// Whether `text` is one name that a variable can have. It may be a function's too.
bool is_variable_name(std::string_view text);

}  // namespace grossone
