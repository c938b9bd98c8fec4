// The names of an .ode file, and their values at the start and during the run.
#pragma once

#include "host/model/ode_syntax.hpp"
#include "host/model/scope.hpp"

namespace grossone::model {

class OdeScope : public Scope {
 public:
  enum Moment : std::uint8_t {
    kStart,    ///< a variable stands for its initial value, so every result is constant
    kRunning,  ///< a variable stands for itself
  };

  struct Symbol {
    const Declaration* declaration = nullptr;
    /// A variable's initial value, or anything else's definition. Null means 0.
    const Formula* formula = nullptr;
    /// For a variable, or a parameter that an event assigns.
    std::optional<std::uint32_t> state;
    std::array<std::optional<NodeId>, 2> value;
    std::array<bool, 2> pending{};
  };

  using Scope::Scope;

  /// What is declared must outlive the scope.
  Symbol& declare(const Declaration& declaration);
  void define_function(const Application& definition);
  /// Null if there is none.
  Symbol* find(const std::string& name);
  /// "; did you mean ...?", or nothing.
  [[nodiscard]] std::string suggest(const std::string& name) const;

  NodeId value(Symbol& symbol, Moment moment);
  NodeId value(const Formula& formula, Moment moment);
  NodeId slope(const Symbol& variable);
  /// Finds the mistakes in functions that nothing calls.
  void check_functions();

  /// Until `end_event`, formulas see this value in the variable. Quantities keep theirs.
  void assign(std::uint32_t state, NodeId value);
  void end_event();

 private:
  struct Function {
    const Application* definition = nullptr;
    std::vector<std::string> locals;
    bool pending = false;
    bool called = false;
  };

  NodeId value_of(const Item& name) override;
  NodeId call(const Item& function, std::span<const NodeId> arguments) override;
  [[nodiscard]] std::vector<std::string> known_names(bool functions) const override;

  NodeId unknown(const Item& name);
  void check_use(const Symbol& used, const Item& name) const;
  NodeId expand(Function& function, std::span<const NodeId> arguments);

  std::map<std::string, Symbol> symbols_;
  std::map<std::string, Function> functions_;
  Moment moment_ = kRunning;
  /// The definitions being evaluated, outermost first; null for a call.
  std::vector<const Declaration*> open_;
  std::map<std::uint32_t, NodeId> assigned_;
  /// For each moment, the results of calls: without them, nested calls take exponential time.
  std::array<std::map<std::pair<const Function*, std::vector<NodeId>>, NodeId>, 2> calls_;
  const Declaration* time_ = nullptr;
  const Declaration* equation_ = nullptr;
};

}  // namespace grossone::model
