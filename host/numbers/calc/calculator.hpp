// Expressions on the device: values, comparisons and derivatives, each digit with a bound.
#pragma once

#include <map>

#include "host/model/graph.hpp"
#include "host/numbers/bounded/answer.hpp"

namespace grossone {

/// Which derivative of an expression is meant, by the chain rule. Order 0 is its value.
struct Derivation {
  std::string variable;
  int order = 0;
  /// At a kink: 1 for the right, and -1 for the left.
  int side = 1;
};

/// Bad syntax throws InputError, with a caret. What the device cannot compute throws RunError.
class Calculator {
 public:
  /// `driver` is the site's device.
  Calculator(Driver& driver, calc::Site site) : driver_(driver), site_(std::move(site)) {}

  [[nodiscard]] const calc::Site& site() const { return site_; }
  [[nodiscard]] const Machine& machine() const { return site_.machine; }

  /// Throws InputError if `name` cannot be a variable's.
  void assign(const std::string& name, Answer value);
  [[nodiscard]] const std::map<std::string, Answer>& variables() const { return variables_; }

  /// `source` names the text in errors.
  Answer evaluate(std::string_view text, const std::string& source = "expression",
                  const Derivation& derivation = {});
  /// Whether the text itself has G or a horizon. It computes nothing.
  [[nodiscard]] bool names_grossone(std::string_view text, const std::string& source) const;

  /// Theorem 2: the derivatives of orders 0 to `order` in the variable, at the value that it
  /// has, from one evaluation at that value + step/G. The step is a power of two, of either sign.
  /// Neither the text nor a variable may hold G.
  calc::Estimates derivatives(std::string_view text, const std::string& variable, int order,
                              int step = 1);

 private:
  struct Parsed {
    Graph graph;
    NodeId root = 0;
    /// The variables that it uses.
    std::vector<const Answer*> states;
  };

  /// The variable named `time` becomes the graph's time.
  [[nodiscard]] Parsed parse(std::string_view text, const std::string& source,
                             const std::string& time = "") const;

  Driver& driver_;
  calc::Site site_;
  std::map<std::string, Answer> variables_;
};

}  // namespace grossone
