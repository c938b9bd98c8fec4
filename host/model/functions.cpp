#include "host/model/functions.hpp"

#include <fmt/core.h>

#include "host/model/scope.hpp"

namespace grossone {
namespace {

using namespace model;

/// The names in the formula of a derived function. Those of a model never hide them.
class RowScope : public Scope {
 public:
  RowScope(Graph& graph, const SourceMap& sources, const FunctionInfo& row, int line)
      : Scope(graph, sources), row_(row), line_(line) {}

 private:
  NodeId call(const Item& function, std::span<const NodeId> arguments) override {
    if (function.text == "positive" || function.text == "nonnegative") {
      return graph().add({.op = Op::require,
                          .inputs = {arguments[0]},
                          .text = fmt::format("{} needs {}", row_.names[0], row_.domain),
                          .index = function.text == "positive" ? 1U : 0U,
                          .line = line_});
    }
    const auto* choice = std::ranges::find_if(kFunctions, [&](const FunctionInfo& other) {
      return other.shape == Shape::choice && other.routine == function.text;
    });
    return choice == kFunctions.end() ? Scope::call(function, arguments)
                                      : call_function(graph(), *choice, arguments, line_);
  }

  [[nodiscard]] int line_of(const Item& /*item*/) const override { return line_; }
  [[nodiscard]] std::vector<std::string> known_names(bool /*functions*/) const override {
    return {};
  }

  const FunctionInfo& row_;
  int line_;
};

NodeId expand_row(Graph& graph, const FunctionInfo& row, std::span<const NodeId> arguments,
                  int line) {
  std::vector<std::string> names{"u", "v"};
  names.resize(arguments.size());
  std::vector<NodeId> values(arguments.begin(), arguments.end());
  const SourceMap none;
  RowScope scope(graph, none, row, line);
  for (std::string_view rest = row.formula;;) {
    const std::size_t end = rest.find(';');
    Tokens tokens(PlacedText(rest.substr(0, end), 0));
    const bool is_last = end == std::string_view::npos;
    const std::string name = is_last ? "" : tokens.take().text;
    if (!is_last) tokens.expect("=");
    const NodeId value = scope.evaluate(parse_formula(tokens, Grammar::ode), names, values);
    if (is_last) return value;
    names.push_back(name);
    values.push_back(value);
    rest.remove_prefix(end + 1);
  }
}

}  // namespace

const FunctionInfo* function_named(std::string_view name) {
  const auto* found = std::ranges::find_if(kFunctions, [&](const FunctionInfo& function) {
    return !name.empty() && std::ranges::count(function.names, name) > 0;
  });
  return found == kFunctions.end() ? nullptr : found;
}

NodeId call_function(Graph& graph, const FunctionInfo& function, std::span<const NodeId> arguments,
                     int line) {
  if (!function.op) return expand_row(graph, function, arguments, line);
  std::array<NodeId, 3> operands{};
  std::ranges::copy(arguments, operands.begin());
  return graph.apply(*function.op, operands, line);
}

}  // namespace grossone
