// Expressions on the device: values, comparisons and derivatives.
#pragma once

#include <map>

#include "emu/machine.hpp"
#include "host/driver/driver.hpp"
#include "host/model/graph.hpp"

namespace grossone {

struct Answer {
  /// For a comparison: 1, 0, or no terms and the horizon that leaves it undecided.
  Record value;
  bool is_comparison = false;
  /// Some literal, variable or operation was rounded.
  bool inexact = false;

  [[nodiscard]] bool undecided() const { return is_comparison && !value.exact(); }
  [[nodiscard]] bool holds() const { return is_comparison && !value.terms.empty(); }
};

/// The side from which a derivative is taken.
enum class Side : std::uint8_t { right, left };

/// Bad syntax throws InputError, with a caret. What the device cannot compute throws RunError.
class Calculator {
 public:
  Calculator(Driver& driver, Machine machine, RunOptions limits = {})
      : driver_(driver), machine_(std::move(machine)), limits_(std::move(limits)) {}

  /// Throws InputError if `name` cannot be a variable's.
  void assign(const std::string& name, Answer value);
  [[nodiscard]] const std::map<std::string, Answer>& variables() const { return variables_; }

  /// `source` names the text in errors.
  Answer evaluate(std::string_view text, const std::string& source = "expression");

  /// Theorem 2: the derivatives of orders 0 to `order` in the variable, at the finite value that
  /// it has, from one evaluation at that value + 1/G.
  std::vector<Bits> derivatives(std::string_view text, const std::string& variable, int order,
                                Side side = Side::right);

 private:
  std::map<std::string, NodeId> add_variables(Graph& graph) const;
  [[nodiscard]] bool has_rounded_input(const Graph& graph, NodeId root) const;
  std::vector<Record> run(const std::string& assembly);

  Driver& driver_;
  Machine machine_;
  RunOptions limits_;
  std::map<std::string, Answer> variables_;
};

}  // namespace grossone
