#include "host/model/scope.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "host/model/functions.hpp"
#include "host/model/unsupported.hpp"

namespace grossone::model {
namespace {

/// Edits from one to the other, where swapping two neighbours counts as one.
std::size_t distance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

NodeId Scope::evaluate(const Formula& formula, std::span<const std::string> locals,
                       std::span<const NodeId> values) {
  count_operations(operations_, formula);
  std::vector<NodeId> stack;
  for (const Item& item : formula.items) {
    const std::size_t count = item.arguments > 0 ? item.arguments : arity(item.op);
    const std::span<const NodeId> inputs = std::span(stack).last(count);
    std::array<NodeId, 3> operands{};
    NodeId result = 0;
    if (item.kind == Item::Kind::number) {
      result = graph_.add({.text = item.text, .line = line_of(item)});
    } else if (item.kind == Item::Kind::name) {
      const auto local = std::ranges::find(locals, lower_case(item.text));
      result = local == locals.end() ? value_of(item) : values[local - locals.begin()];
    } else if (item.kind == Item::Kind::call) {
      Item called = item;
      if (std::ranges::count(locals, lower_case(item.first_name)) > 0) called.first_name.clear();
      result = call(called, inputs);
    } else if (item.kind == Item::Kind::sum) {
      check_argument_count(item, 2);
      result = sum(item, inputs, locals, values);
    } else {
      std::ranges::copy(inputs, operands.begin());
      result = operation(item.op, operands, line_of(item));
    }
    stack.resize(stack.size() - count);
    stack.push_back(result);
    if (item.kind == Item::Kind::link) stack.push_back(operands[1]);
  }
  return stack.back();
}

NodeId Scope::operation(Op op, std::array<NodeId, 3> operands, int line) {
  return graph_.apply(op, operands, line);
}

NodeId Scope::sum(const Item& item, std::span<const NodeId> /*bounds*/,
                  std::span<const std::string> /*locals*/, std::span<const NodeId> /*values*/) {
  throw Fault{item.place, "only a model can have a sum"};
}

NodeId Scope::value_of(const Item& name) {
  if (lower_case(name.text) == "pi" || name.text == "π") return graph_.apply(Op::pi);
  if (function_named(lower_case(name.text)) != nullptr) {
    throw Fault{name.place, fmt::format("'{0}' is a function: write {0}(...)", name.text)};
  }
  std::vector<std::string> candidates = known_names(false);
  candidates.emplace_back("pi");
  std::string hint = suggestion(name.text, candidates);
  if (name.text == "e") hint = "; for powers of e, write exp(...)";
  throw Fault{name.place, fmt::format("'{}' is not defined{}", name.text, hint)};
}

NodeId Scope::call(const Item& function, std::span<const NodeId> arguments) {
  if (const FunctionInfo* found = function_named(lower_case(function.text))) {
    check_argument_count(function, found->arguments);
    return call_function(graph_, *found, arguments, line_of(function));
  }
  refuse_function(function.text, function.place);
  for (const std::string& name : known_names(false)) {
    if (lower_case(name) != lower_case(function.text)) continue;
    throw Fault{function.place,
                fmt::format("'{}' is not a function; a product needs '*'", function.text)};
  }
  std::vector<std::string> candidates = known_names(true);
  for (const FunctionInfo& row : kFunctions) {
    for (const std::string_view name : row.names) {
      if (!name.empty()) candidates.emplace_back(name);
    }
  }
  throw Fault{function.place, fmt::format("there is no function '{}'{}", function.text,
                                          suggestion(function.text, candidates))};
}

void count_operations(std::size_t& total, const Formula& formula) {
  total += formula.items.size();
  if (total > kMaxOperations) {
    throw Fault{formula.place, fmt::format("there are more than {} operations once all arrays and "
                                           "functions are written out",
                                           kMaxOperations)};
  }
}

void check_argument_count(const Item& function, std::size_t wanted) {
  if (function.arguments == wanted) return;
  throw Fault{function.place, fmt::format("'{}' takes {} argument{}, not {}", function.text, wanted,
                                          wanted == 1 ? "" : "s", function.arguments)};
}

std::string suggestion(const std::string& name, const std::vector<std::string>& candidates) {
  constexpr std::size_t kLongestCompared = 40;
  if (name.size() > kLongestCompared) return "";
  // Any letter is one edit from any other, so a one-letter name matches only by its case.
  std::size_t least = name.size() == 1 ? 1 : 2 + name.size() / 6;
  const std::string key = lower_case(name);
  std::string best;
  for (const std::string& candidate : candidates) {
    if (candidate.size() > name.size() + least) continue;
    const std::size_t edits = distance(key, lower_case(candidate));
    if (edits >= least) continue;
    least = edits;
    best = candidate;
  }
  return best.empty() ? "" : fmt::format("; did you mean '{}'?", best);
}

}  // namespace grossone::model
