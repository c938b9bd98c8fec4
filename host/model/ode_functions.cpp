// The functions that only an .ode file has: sums, noise and delays.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "host/model/ode_scope.hpp"
#include "host/model/unsupported.hpp"

namespace grossone::model {

NodeId OdeScope::whole_number(std::int64_t value) {
  const NodeId size = graph().number(std::to_string(std::abs(value)));
  return value < 0 ? graph().apply(Op::negate, {size}) : size;
}

NodeId OdeScope::sum(const Item& item, std::span<const NodeId> bounds,
                     std::span<const std::string> locals, std::span<const NodeId> values) {
  const std::optional<std::int64_t> first = exact_.index(bounds[0]);
  const std::optional<std::int64_t> last = exact_.index(bounds[1]);
  if (!first || !last) {
    throw unsupported(item.place, "sums whose bounds are not fixed numbers", item.text);
  }
  std::vector<std::string> names{"i'"};
  names.insert(names.end(), locals.begin(), locals.end());
  std::vector<NodeId> nodes{0};
  nodes.insert(nodes.end(), values.begin(), values.end());
  NodeId total = graph().number("0");
  for (std::int64_t i = *first; i <= *last; ++i) {
    nodes[0] = whole_number(i);
    const NodeId term = evaluate(*item.body, names, nodes);
    total = i == *first ? term : graph().apply(Op::add, {total, term}, sources().line(item.place));
  }
  return total;
}

/// Between 0 and 1. At the start it is drawn once; firmware/math/random.s tells that by the sign.
NodeId OdeScope::uniform() {
  ++draws_;
  if (open_tables_ > 0) return table_draw();
  if (moment_ == kStart)
    return graph().apply(Op::random, {whole_number(-draws_), graph().number("0")});
  return graph().apply(Op::random, {whole_number(draws_), graph().apply(Op::time)});
}

/// By Box and Muller's transformation.
NodeId OdeScope::gaussian() {
  Graph& g = graph();
  const NodeId square = g.apply(Op::multiply, {whole_number(-2), g.apply(Op::log, {uniform()})});
  const NodeId turn = g.apply(Op::multiply, {g.number("2"), g.apply(Op::pi)});
  const NodeId angle = g.apply(Op::multiply, {turn, uniform()});
  return g.apply(Op::multiply, {g.apply(Op::sqrt, {square}), g.apply(Op::cos, {angle})});
}

/// A last step that is short has only its share of a whole step's variance.
NodeId OdeScope::white_noise() {
  const NodeId share = graph().apply(Op::random, {whole_number(0), graph().apply(Op::time)});
  const NodeId length = graph().apply(Op::multiply, {noise_step_(), share});
  const NodeId root = graph().apply(Op::sqrt, {length});
  const Moment outer = std::exchange(moment_, kRunning);
  const NodeId noise = graph().apply(Op::divide, {gaussian(), root});
  moment_ = outer;
  return noise;
}

bool OdeScope::noisy(NodeId id) {
  while (noisy_.size() <= id) {
    const auto next = static_cast<NodeId>(noisy_.size());
    const Node& node = graph()[next];
    bool result = node.op == Op::random && !graph().constant(next);
    for (int i = 0; i < arity(node.op); ++i) result = result || noisy_[node.inputs.at(i)];
    noisy_.push_back(result);
  }
  return noisy_[id];
}

/// Drops noise, or a cycle among definitions, that the parameters switch off.
NodeId OdeScope::operation(Op op, std::array<NodeId, 3> operands, int line) {
  const NodeId result = graph().apply(op, operands, line);
  if ((draws_ == 0 || !noisy(result)) && !has_cycle(result)) return result;
  if (exact_.of(result) == 0) return graph().number("0");
  if (op != Op::select) return result;
  const std::optional<mpq_class> condition = exact_.of(operands[0]);
  return condition ? operands.at(*condition != 0 ? 1 : 2) : result;
}

std::optional<NodeId> OdeScope::call_special(const Item& function,
                                             std::span<const NodeId> arguments) {
  const std::string key = lower_case(function.text);
  const int line = sources().line(function.place);
  if (tables_.contains(key)) {
    check_argument_count(function, 1);
    return table_named({.text = key}).at(arguments[0], line);
  }
  if (const auto network = networks_.find(key); network != networks_.end()) {
    check_argument_count(function, 1);
    return network_element(network->second, arguments[0]);
  }
  if (key == "shift") {
    check_argument_count(function, 2);
    return shift({.text = function.first_name, .place = function.place}, arguments[1]);
  }
  if (key == "del_shft") return shifted_delay(function, arguments);
  if (key == "ran") {
    check_argument_count(function, 1);
    return operation(Op::multiply, {arguments[0], uniform()}, line);
  }
  if (key == "normal") {
    check_argument_count(function, 2);
    const NodeId spread = operation(Op::multiply, {arguments[1], gaussian()}, line);
    return graph().apply(Op::add, {arguments[0], spread}, line);
  }
  if (key != "delay") return std::nullopt;
  check_argument_count(function, 2);
  if (moment_ == kStart) throw Fault{function.place, "a value at the start cannot use a delay"};
  if (exact_.of(arguments[1]) == 0 || graph().constant(arguments[0])) return arguments[0];
  return delayed(function, arguments[0], arguments[1]);
}

NodeId OdeScope::shifted_delay(const Item& function, std::span<const NodeId> arguments) {
  check_argument_count(function, 3);
  const std::optional<std::int64_t> offset = exact_.index(arguments[1]);
  if (!offset) {
    throw unsupported(function.place, "delays with a shift that is not fixed", function.text);
  }
  const Token name{.text = function.first_name, .place = function.place};
  const Declaration* peer = shifted(name, *offset);
  if (peer == nullptr) return whole_number(0);
  const std::array pair{shift(name, arguments[1]), arguments[2]};
  return *call_special(
      {.arguments = 2, .text = "delay", .place = function.place, .first_name = peer->name}, pair);
}

/// `root` with other nodes for the time and the states.
NodeId OdeScope::moved(const Item& function, NodeId root, NodeId time,
                       const std::function<NodeId(std::uint32_t)>& state) {
  std::map<NodeId, NodeId> twins;
  for (std::vector<NodeId> open{root}; !open.empty();) {
    const NodeId id = open.back();
    open.pop_back();
    if (!twins.emplace(id, id).second || graph().constant(id)) continue;
    const Node& node = graph()[id];
    open.insert(open.end(), node.inputs.begin(), node.inputs.begin() + arity(node.op));
  }
  count_operations(copied_, {std::vector<Item>(twins.size()), function.place});
  for (auto& [id, twin] : twins) {
    Node node = graph()[id];
    if (graph().constant(id)) continue;
    if (node.op == Op::past || node.op == Op::random) {
      throw unsupported(function.place, "delays of noise or of other delays", function.text);
    }
    for (int i = 0; i < arity(node.op); ++i) node.inputs.at(i) = twins.at(node.inputs.at(i));
    if (node.op == Op::state) {
      twin = state(node.index);
    } else {
      twin = node.op == Op::time ? time : graph().add(node);
    }
  }
  return twins.at(root);
}

/// As in XPPAUT, what lies before the start is the formula of x(0)=..., and otherwise 0.
NodeId OdeScope::delayed(const Item& function, NodeId quantity, NodeId lag) {
  const int line = sources().line(function.place);
  const NodeId then = graph().apply(Op::subtract, {graph().apply(Op::time), lag}, line);
  const Symbol* symbol = find(function.first_name);
  const bool variable = symbol != nullptr && symbol->state;
  if (symbol == nullptr || (variable && assigned_.contains(*symbol->state))) {
    throw Fault{function.place,
                "delay takes the name of a variable or a quantity first, and one "
                "that this event has not assigned"};
  }
  NodeId before = graph().number("0");
  if (symbol->history != nullptr) {
    if (std::exchange(in_history_, true))
      throw Fault{function.place, "a history cannot use a delay"};
    before = moved(function, evaluate(*symbol->history), then, [&](std::uint32_t) -> NodeId {
      throw Fault{symbol->history->place,
                  "a delayed variable's history can only depend on the time"};
    });
    in_history_ = false;
  }
  const NodeId after = moved(function, quantity, then, [&](std::uint32_t state) {
    std::vector<std::uint32_t>& kept = model_.delayed_states;
    if (std::ranges::count(kept, state) == 0) kept.push_back(state);
    const NodeId slot = whole_number(std::ranges::find(kept, state) - kept.begin());
    return graph().apply(Op::past, {slot, then}, line);
  });
  const NodeId start = value(*find(time_->name), kStart);
  const NodeId early = graph().apply(Op::less, {then, start}, line);
  const NodeId result = graph().apply(Op::select, {early, before, after}, line);
  delays_.push_back({result, lag, function.place, symbol});
  return result;
}

}  // namespace grossone::model
