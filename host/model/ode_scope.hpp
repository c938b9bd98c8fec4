// The names of an .ode file, and their values at the start and during the run.
#pragma once

#include <functional>
#include <random>

#include "host/model/model.hpp"
#include "host/model/scope.hpp"
#include "host/model/tables.hpp"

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
    /// The formula of x(0)=..., which a delay reads before the start.
    const Formula* history = nullptr;
    /// Its place among the variables, the quantities or the constants.
    std::int64_t rank = 0;
    /// The name of the input that can replace its value at the start, if there is one.
    std::string input;
    /// The number of the perturbation that moves that value, if there is one.
    std::optional<std::uint32_t> perturbation;
  };

  struct Delay {
    NodeId value = 0;
    NodeId lag = 0;
    Place place = 0;
    const Symbol* symbol = nullptr;
  };

  /// `noise_step` gives the time for which a draw of white noise holds.
  OdeScope(Model& model, const SourceMap& sources, std::function<NodeId()> noise_step)
      : Scope(model.graph, sources),
        model_(model),
        exact_(model.graph),
        noise_step_(std::move(noise_step)) {}

  /// What is declared must outlive the scope.
  Symbol& declare(const Declaration& declaration);
  void define_function(const Application& definition);
  void define_table(const TableSyntax& syntax);
  void define_network(const Network& network);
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

  /// Whether the value has noise that changes during the run.
  bool noisy(NodeId id);
  [[nodiscard]] const std::vector<Delay>& delays() const { return delays_; }
  [[nodiscard]] const std::map<Place, std::string>& warnings() const { return warnings_; }

 private:
  struct TableFunction {
    const TableSyntax* syntax = nullptr;
    std::optional<Table> table;
    bool pending = false;
  };

  struct NetworkFunction {
    const Network* network = nullptr;
    std::set<std::int64_t> pending;
  };

  struct Function {
    const Application* definition = nullptr;
    std::vector<std::string> locals;
    bool pending = false;
    bool called = false;
  };

  NodeId value_of(const Item& name) override;
  NodeId call(const Item& function, std::span<const NodeId> arguments) override;
  NodeId operation(Op op, std::array<NodeId, 3> operands, int line) override;
  NodeId sum(const Item& item, std::span<const NodeId> bounds, std::span<const std::string> locals,
             std::span<const NodeId> values) override;
  [[nodiscard]] std::vector<std::string> known_names(bool functions) const override;

  NodeId unknown(const Item& name);
  void check_use(const Symbol& used, const Item& name);
  NodeId expand(Function& function, std::span<const NodeId> arguments);

  NodeId close_cycle(const Symbol& symbol);
  bool has_cycle(NodeId id);

  // In ode_arrays.cpp.
  std::pair<const std::vector<const Declaration*>&, std::int64_t> peers_of(const Token& name);
  /// What is declared so many places after `name`, or null.
  const Declaration* shifted(const Token& name, std::int64_t offset);
  NodeId shift(const Token& name, NodeId offset);
  NodeId element_of(std::span<const NodeId> values, NodeId index, std::int64_t first,
                    const Token& name);
  void check_unused(const std::string& name, Place place) const;
  NodeId table_draw();
  NodeId table_formula(TableFunction& function, NodeId argument);
  Table& table_named(const Token& name);
  NodeId table_entry(const Token& name, std::int64_t place);
  std::optional<NodeId> network_term(const Network& network, std::int64_t element,
                                     const Network::Link& link);
  NodeId network_element(NetworkFunction& function, NodeId index);

  // In ode_functions.cpp.
  NodeId shifted_delay(const Item& function, std::span<const NodeId> arguments);
  std::optional<NodeId> call_special(const Item& function, std::span<const NodeId> arguments);
  NodeId whole_number(std::int64_t value);
  NodeId uniform();
  NodeId gaussian();
  NodeId white_noise();
  NodeId moved(const Item& function, NodeId root, NodeId time,
               const std::function<NodeId(std::uint32_t)>& state);
  NodeId delayed(const Item& function, NodeId quantity, NodeId lag);

  Model& model_;
  ExactValues exact_;
  std::function<NodeId()> noise_step_;
  std::map<std::string, std::shared_ptr<TableFunction>> tables_;
  /// The tables of one file share its entries.
  std::map<const TableFile*, std::shared_ptr<TableFunction>> file_tables_;
  std::map<std::string, NetworkFunction> networks_;
  /// As `shift` counts them. The second starts with the variables, of which there are `equations_`.
  std::vector<const Declaration*> constants_;
  std::vector<const Declaration*> varying_;
  std::int64_t equations_ = 0;
  /// The latest cycle among definitions, and which nodes hold one.
  std::optional<Fault> cycle_;
  std::vector<bool> cyclic_;
  std::int64_t draws_ = 0;
  int open_tables_ = 0;
  std::optional<std::mt19937> table_draws_;
  std::vector<bool> noisy_;
  std::vector<Delay> delays_;
  std::size_t copied_ = 0;
  bool in_history_ = false;
  bool reordered_ = false;
  std::map<Place, std::string> warnings_;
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
