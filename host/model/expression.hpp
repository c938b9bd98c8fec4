// One expression, as `calc` and `diff` read it.
#pragma once

#include <map>
#include <string_view>

#include "host/model/graph.hpp"

namespace grossone {

/// Adds the expression to the graph. It has the operators and functions of an .ode file, and also
/// G or ①, terms such as 2G^-1, the paper's positional form and O(...). `a < b < c` is
/// `a < b & b < c`. `names` are case-sensitive and hide `pi`; function names ignore case.
/// Throws InputError with a caret; `source` stands there in place of a file name.
NodeId parse_expression(Graph& graph, std::string_view text,
                        const std::map<std::string, NodeId>& names = {},
                        const std::string& source = "expression");

/// Whether `text` is one name that a variable can have: not G, and not a function's.
bool is_variable_name(std::string_view text);

}  // namespace grossone
