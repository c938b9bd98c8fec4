#include "host/solver/sensitivities.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "emu/error.hpp"
#include "host/compiler/cancellation.hpp"
#include "host/compiler/sensitivity/tangents.hpp"
#include "host/compiler/switches.hpp"

namespace grossone::sensitivity {
namespace {

/// The line of a node among those that `roots` need which has this operation, and is no constant.
std::optional<int> line_with(const Rewriter& graph, std::span<const Handle> roots, Op op) {
  const std::vector<bool> needed = graph.needed_by(roots);
  for (NodeId id = 0; id < needed.size(); ++id) {
    const Node& node = graph.graph()[id];
    if (needed[id] && node.op == op && !graph.graph().constant(id)) return node.line;
  }
  return std::nullopt;
}

class Extender {
 public:
  Extender(Model& model, const SolveOptions& options)
      : model_(model), options_(options), out_(model.graph), own_(model.states.size()) {
    for (const StateVariable& state : model.states) followed_.push_back(state.slope);
    for (const Event& event : model.events) {
      followed_.push_back(event.condition);
      for (const Event::Assignment& change : event.assignments) assigned_.push_back(change.value);
    }
  }

  void run() {
    add_states();
    choose_sizes();
    extend_tables();
    extend_delays();
    for (std::size_t k = 0; k < directions(); ++k) extend_values(k);
    add_columns();
    model_.graph = out_.graph();
    check_noise();
    check_switches();
  }

 private:
  [[nodiscard]] std::size_t directions() const { return model_.perturbations.size(); }

  [[noreturn]] void refuse(int line, std::string_view reason) const {
    throw InputError(
        fmt::format("{}--sensitivity {}", line > 0 ? model_.where(line) + ": " : "", reason));
  }

  bool any_moves(Rewriter& out, std::span<const Handle> roots) const {
    for (std::size_t k = 0; k < directions(); ++k) {
      for (const Handle tangent : add_tangents(out, model_, k, roots)) {
        if (!out.is_number(out[tangent], "0")) return true;
      }
    }
    return false;
  }

  void add_states() {
    shown_ = own_ - model_.hidden_states;
    for (const Perturbation& by : model_.perturbations) {
      for (std::size_t i = 0; i < own_; ++i) {
        model_.states.push_back({.name = fmt::format("d{}/d{}", model_.states[i].name, by.name),
                                 .slope = out_.number("0"),
                                 .line = model_.states[i].line});
      }
    }
    model_.hidden_states = model_.states.size() - shown_;
  }

  /// A variable's absolute tolerance serves for its sensitivities too. That to a large parameter is
  /// small, so it is multiplied by the parameter.
  void choose_sizes() {
    for (Perturbation& by : model_.perturbations) {
      NodeId size = out_.number("1");
      if (options_.absolute_tolerance) {
        size = out_.make(Op::max, size, out_.make(Op::abs, out_.make(Op::finite, by.value)));
      }
      by.size = size;
    }
    out_ = Rewriter(out_.graph());  // so that these nodes are handles too
  }

  void extend_tables() {
    const std::vector<NodeId> values = model_.table_values;
    for (std::size_t k = 0; k < directions(); ++k) {
      const std::vector<Handle> tangents = add_tangents(out_, model_, k, values);
      if (std::ranges::all_of(tangents, [&](Handle h) { return out_.is_number(out_[h], "0"); })) {
        continue;
      }
      model_.perturbations[k].table_offset = model_.table_values.size();
      for (const Handle tangent : tangents) model_.table_values.push_back(out_[tangent]);
    }
  }

  void extend_delays() {
    std::optional<int> line = line_with(out_, followed_, Op::past);
    if (!line) line = line_with(out_, assigned_, Op::past);
    if (!line) return;
    if (!model_.events.empty()) refuse(*line, "cannot take a delay together with events");
    if (any_moves(out_, {&model_.from, 1})) refuse(*line, "cannot move the start of a delay");
    const std::vector<std::uint32_t> delayed = model_.delayed_states;
    for (std::size_t k = 0; k < directions(); ++k) {
      model_.perturbations[k].past_offset = model_.delayed_states.size();
      for (const std::uint32_t i : delayed) model_.delayed_states.push_back(state_of(model_, k, i));
    }
  }

  /// The initial values, and what the events assign.
  void extend_values(std::size_t direction) {
    std::vector<Handle> initial;
    for (std::size_t i = 0; i < own_; ++i) initial.push_back(model_.states[i].initial);
    initial = add_tangents(out_, model_, direction, initial);
    for (std::size_t i = 0; i < own_; ++i) {
      model_.states[state_of(model_, direction, i)].initial = out_[initial[i]];
    }
    const std::vector<Handle> tangents = add_tangents(out_, model_, direction, assigned_, true);
    auto next = tangents.begin();
    for (Event& event : model_.events) {
      for (std::size_t i = 0; i < event.assignments.size(); ++i) {
        const std::uint32_t state = event.assignments[i].state;
        if (state >= own_) break;
        event.assignments.push_back({state_of(model_, direction, state), out_[*next++]});
      }
    }
  }

  void add_columns() {
    out_.set_line(0);
    for (std::size_t i = 0; i < shown_; ++i) {
      for (std::size_t k = 0; k < directions(); ++k) {
        const std::uint32_t state = state_of(model_, k, i);
        const NodeId size = model_.perturbations[k].size;
        const NodeId value = out_.add({.op = Op::state, .index = state});
        model_.aux.push_back({model_.states[state].name, out_.is_number(size, "1")
                                                             ? value
                                                             : out_.make(Op::divide, value, size)});
      }
    }
  }

  void check_noise() {
    if (line_with(out_, assigned_, Op::random)) {
      refuse(0, "cannot take an event that draws random numbers, since they change with its time");
    }
    if (!model_.noise_step) return;
    if (!model_.events.empty()) refuse(model_.events[0].line, "cannot take events with noise");
    const std::array grid{*model_.noise_step, model_.from};
    if (any_moves(out_, grid)) refuse(0, "cannot move the steps of a model with noise");
  }

  /// Only the Taylor method finds the time of a jump, and only by the rate of its level.
  void check_switches() {
    Rewriter out(model_.graph);
    const bool locates = !model_.noise_step && info(options_.method).takes(MethodInfo::kEvents);
    if (!locates && any_moves(out, {&model_.from, 1})) {
      refuse(0, "cannot move the start with this method; use --method auto");
    }
    if (locates && model_.lags.empty()) return;
    compiler::avoid_cancellation(out);
    for (const compiler::Switch& entry : compiler::find_switches(out, followed_, true)) {
      if (entry.kind != compiler::Switch::Kind::jump) continue;
      if (line_with(out, {&entry.level, 1}, Op::past)) {
        refuse(entry.line, "cannot take a jump that depends on a delayed value");
      }
      if (locates || !any_moves(out, {&entry.level, 1})) continue;
      refuse(entry.line, model_.noise_step
                             ? "cannot take a jump that moves, in a model with noise"
                             : "needs the time of each jump in this line; use --method auto");
    }
  }

  Model& model_;
  const SolveOptions& options_;
  Rewriter out_;
  std::size_t own_;
  std::size_t shown_ = 0;
  /// The slopes and the events' conditions; the values that events assign.
  std::vector<Handle> followed_;
  std::vector<Handle> assigned_;
};

}  // namespace

void extend(Model& model, const SolveOptions& options) {
  if (!model.perturbations.empty()) Extender(model, options).run();
}

}  // namespace grossone::sensitivity
