// Builds a model one operation at a time. The tracers of C++ and Python record into it.
#pragma once

#include <span>

#include "host/model/ode_reader.hpp"

namespace grossone {

/// Everything here throws InputError.
class Builder {
 public:
  /// A parameter or an initial value, which a request can set, leave open or differentiate by.
  struct Constant {
    /// As a request names it, in any letter case; as a column shows it.
    std::string key;
    std::string column;
    NodeId value = 0;
  };

  /// What is added from here on comes from this line of the user's. Returns its number.
  int at_line(std::string place, std::string text);

  /// The shortest decimal of the value.
  NodeId number(double value);
  /// An expression of an .ode file with no names but `pi`.
  NodeId exactly(const std::string& expression);
  NodeId time() { return graph_.apply(Op::time); }
  NodeId parameter(Constant constant);
  NodeId variable(std::string name, Constant initial);
  /// An operator as a model writes it, "neg", "if", or the name of a function.
  NodeId apply(std::string_view operation, std::span<const NodeId> operands);
  /// Ends a run that needs it, with a failure at the present line.
  NodeId no_value();
  /// A copy of a constant from another builder.
  NodeId adopt(const Builder& other, NodeId constant);

  void set_slope(std::size_t variable, NodeId slope);
  /// An event that assigns nothing.
  void observe(int direction, NodeId condition);

  [[nodiscard]] bool has_variables() const { return !variables_.empty(); }
  /// The model, as read_ode would give it for a file without options.
  [[nodiscard]] OdeFile finish(const OdeSettings& settings) const;

 private:
  class Request;
  struct Variable {
    StateVariable state;
    std::size_t constant = 0;
  };

  /// Op::input stands for the constant with that index.
  Graph graph_;
  std::vector<Constant> constants_;
  std::vector<Variable> variables_;
  std::vector<Event> events_;
  std::vector<std::string> places_;
  std::vector<std::string> lines_;
};

}  // namespace grossone
