// Expressions on the device: values, comparisons and derivatives, each digit with a bound.
#pragma once

#include <map>

#include "emu/machine.hpp"
#include "host/numbers/bounded/answer.hpp"
#include "host/numbers/bounded/bounded_code.hpp"

namespace grossone {

/// Bad syntax throws InputError, with a caret. What the device cannot compute throws RunError.
class Calculator {
 public:
  Calculator(Driver& driver, Machine machine, RunOptions limits = {})
      : driver_(driver), machine_(std::move(machine)), limits_(std::move(limits)) {}

  [[nodiscard]] const Machine& machine() const { return machine_; }

  /// Throws InputError if `name` cannot be a variable's.
  void assign(const std::string& name, Answer value);
  [[nodiscard]] const std::map<std::string, Answer>& variables() const { return variables_; }

  /// `source` names the text in errors.
  Answer evaluate(std::string_view text, const std::string& source = "expression");

  /// Theorem 2: the derivatives of orders 0 to `order` in the variable, at the finite value that
  /// it has, from one evaluation at that value + step/G. The step is a power of two, of either
  /// sign.
  calc::Estimates derivatives(std::string_view text, const std::string& variable, int order,
                              int step = 1);

 private:
  std::map<std::string, NodeId> add_variables(Graph& graph) const;
  [[nodiscard]] std::string data_text(const Answer& answer) const;
  calc::BoundedOutput run(const calc::BoundedCode& code, const std::string& program);

  Driver& driver_;
  Machine machine_;
  RunOptions limits_;
  std::map<std::string, Answer> variables_;
};

}  // namespace grossone
