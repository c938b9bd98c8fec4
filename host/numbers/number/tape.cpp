#include "host/numbers/number/tape.hpp"

#include <atomic>
#include <utility>

#include "host/numbers/evaluator/chain_rule.hpp"
#include "host/numbers/number/formula.hpp"
#include "host/numbers/number/station.hpp"

namespace grossone::number {
namespace {

thread_local Tape* innermost_tape = nullptr;
std::atomic<std::uint64_t> tape_count = 0;

}  // namespace

class Tape::Recording {
 public:
  explicit Recording(Tape& tape) { tape.outer_ = std::exchange(innermost_tape, &tape); }
  Recording(const Recording&) = delete;
  Recording& operator=(const Recording&) = delete;
  ~Recording() { innermost_tape = innermost_tape->outer_; }
};

Tape::Tape(const VectorFunction& f, std::vector<Number> point)
    : states_(std::move(point)), number_(++tape_count) {
  std::vector<Number> variables;
  for (std::uint32_t i = 0; i < states_.size(); ++i) {
    Value value = Access::converted(states_[i], machine_in_use());
    value.history.tape = number_;
    const std::uint64_t serial = value.serial.get();
    variables.push_back(Access::make(std::move(value)));
    nodes_[serial] = graph_.add({.op = Op::state, .index = i});
    for (Tape* tape = innermost_tape; tape != nullptr; tape = tape->outer_) {
      tape->nodes_[serial] = tape->node_of(states_[i]);
    }
  }
  const Recording recording(*this);
  const StatusWatch watch;
  for (const Number& output : f(variables)) outputs_.push_back(node_of(output));
  path_ = watch.path();
}

bool Tape::is_any_recording() { return innermost_tape != nullptr; }

bool Tape::is_recording(const History& history) {
  for (const Tape* tape = innermost_tape; tape != nullptr; tape = tape->outer_) {
    if (history.tape >= tape->number_) return true;
  }
  return false;
}

std::optional<NodeId> Tape::find(const Number& number) const {
  const Value* value = Access::held(number);
  if (value == nullptr || value->history.tape < number_) return std::nullopt;
  const auto found = nodes_.find(value->serial.get());
  if (found != nodes_.end()) return found->second;
  throw NumberError(
      "the function computes with a part of its argument, such as a digit, or passes it to linalg, "
      "and that loses the derivative",
      Trap::software);
}

NodeId Tape::node_of(const Number& number) {
  if (const std::optional<NodeId> node = find(number)) return *node;
  states_.push_back(number);
  return graph_.add({.op = Op::state, .index = static_cast<std::uint32_t>(states_.size() - 1)});
}

void Tape::record(Op op, const Number& a, const Number& b, const Number& result) {
  const Value& value = *Access::held(result);
  if (op == Op::order) {
    if (!is_recording(value.history) || !value.answer.value.terms.empty()) return;
    throw NumberError(calc::kOnJump, Trap::software);
  }
  for (Tape* tape = innermost_tape; tape != nullptr; tape = tape->outer_) {
    if (value.history.tape < tape->number_) continue;
    const NodeId first = tape->node_of(a);
    const NodeId second = arity(op) == 2 ? tape->node_of(b) : 0;
    tape->nodes_[value.serial.get()] = tape->graph_.apply(op, {first, second});
  }
}

std::vector<Number> Tape::from_side(std::span<const Partial> partials, int side) const {
  Graph graph = graph_;
  std::map<std::pair<NodeId, std::uint32_t>, NodeId> known;
  std::vector<std::vector<NodeId>> chains;
  for (const Partial& partial : partials) {
    std::vector<NodeId>& chain = chains.emplace_back(1, outputs_.at(partial.output));
    for (const std::uint32_t variable : partial.variables) {
      const auto [place, is_new] = known.try_emplace({chain.back(), variable});
      if (is_new) place->second = calc::add_derivative(graph, chain.back(), variable, side);
      chain.push_back(place->second);
    }
  }
  FormulaWalk walk(graph, states_);
  std::vector<Number> found;
  for (const std::vector<NodeId>& chain : chains) {
    for (const NodeId node : chain) walk.value(node);  // only a first derivative minds a jump
    found.push_back(walk.value(chain.back()));
  }
  return found;
}

std::vector<Number> Tape::values(std::span<const Partial> partials, Side side) const {
  std::vector<Number> found = from_side(partials, side == Side::left ? -1 : 1);
  if (side != Side::both || !calc::has_kinks(graph_)) return found;
  const std::vector<Number> left = from_side(partials, -1);
  for (std::size_t i = 0; i < found.size(); ++i) {
    if (!(found[i] - left[i]).terms().empty()) throw NumberError(kSidesDiffer, Trap::software);
  }
  return found;
}

}  // namespace grossone::number
