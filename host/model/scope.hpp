// From a formula to graph nodes, given what its names mean.
#pragma once

#include <span>

#include "host/model/formula.hpp"

namespace grossone::model {

/// Operations in a model once its arrays and functions are written out.
inline constexpr std::size_t kMaxOperations = 1'000'000;

/// By itself it knows `pi` and the built-in functions. Everything here throws Fault.
class Scope {
 public:
  Scope(Graph& graph, const SourceMap& sources) : graph_(graph), sources_(sources) {}
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;
  virtual ~Scope() = default;

  /// `locals` are lower-case names, which hide all others and stand for `values`.
  NodeId evaluate(const Formula& formula, std::span<const std::string> locals = {},
                  std::span<const NodeId> values = {});

 protected:
  Graph& graph() { return graph_; }
  [[nodiscard]] const SourceMap& sources() const { return sources_; }

  virtual NodeId value_of(const Item& name);
  virtual NodeId call(const Item& function, std::span<const NodeId> arguments);
  virtual NodeId operation(Op op, std::array<NodeId, 3> operands, int line);
  /// `locals` and `values` are those of the formula around it.
  virtual NodeId sum(const Item& item, std::span<const NodeId> bounds,
                     std::span<const std::string> locals, std::span<const NodeId> values);
  [[nodiscard]] virtual int line_of(const Item& item) const { return sources_.line(item.place); }
  /// Candidates for a suggestion.
  [[nodiscard]] virtual std::vector<std::string> known_names(bool functions) const = 0;

 private:
  Graph& graph_;
  const SourceMap& sources_;
  std::size_t operations_ = 0;
};

/// Adds the formula to a running total, and throws past kMaxOperations.
void count_operations(std::size_t& total, const Formula& formula);
void check_argument_count(const Item& function, std::size_t wanted);
/// "; did you mean 'NAME'?" for the nearest candidate, or nothing if none is near.
std::string suggestion(const std::string& name, const std::vector<std::string>& candidates);

}  // namespace grossone::model
