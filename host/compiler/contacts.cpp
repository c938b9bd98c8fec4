#include "host/compiler/contacts.hpp"

#include <map>
#include <set>

#include "host/compiler/rates.hpp"
#include "host/model/literal.hpp"

namespace grossone::compiler {
namespace {

using States = std::set<std::uint32_t>;
/// A node for each of some states.
using Values = std::map<std::uint32_t, NodeId>;

/// The nodes that `root` is made of, with each one's inputs before it.
std::set<NodeId> parts_of(const Graph& graph, NodeId root) {
  std::set<NodeId> parts;
  for (std::vector<NodeId> open{root}; !open.empty();) {
    const NodeId id = open.back();
    open.pop_back();
    if (graph.constant(id) || !parts.insert(id).second) continue;
    const Node& node = graph[id];
    open.insert(open.end(), node.inputs.begin(), node.inputs.begin() + arity(node.op));
  }
  return parts;
}

States states_in(const Graph& graph, NodeId root) {
  States states;
  for (const NodeId id : parts_of(graph, root)) {
    if (graph[id].op == Op::state) states.insert(graph[id].index);
  }
  return states;
}

class ContactFinder {
 public:
  ContactFinder(Rewriter& rewriter, const Model& model, const Event& event)
      : out_(rewriter),
        model_(model),
        event_(event),
        condition_(out_[plain_condition(model.graph, event)]),
        positions_(states_in(out_.graph(), condition_)) {
    for (const auto& [state, value] : event.assignments) assigned_[state] = out_[value];
  }

  std::optional<Contact> find() {
    if (!may_be_bounce()) return std::nullopt;
    out_.set_line(event_.line);
    const NodeId rate = derivative(condition_, [&](const Node& node) {
      return node.op == Op::time ? out_.number("1") : slope_of(node.index);
    });
    States velocities = states_in(out_.graph(), rate);
    std::erase_if(velocities,
                  [&](auto i) { return positions_.contains(i) || !assigned_.contains(i); });
    if (velocities.empty() || reads_past(condition_) || reads_past(rate)) return std::nullopt;

    // The event is tried at two speeds of approach. What it does at both is no part of the bounce.
    const Values gradient = gradient_of(rate, velocities);
    const Values unit = over(gradient, dot(gradient, gradient));
    const NodeId size = out_.sum(out_.number("1"), out_.make(Op::leading, rate));
    const NodeId speed = event_.direction > 0 ? size : out_.make(Op::negate, size);
    const NodeId gain = out_.difference(speed, rate);
    const Values slow = after_event(unit, gain);
    const Values fast = after_event(unit, out_.sum(gain, speed));
    Values jump;
    for (const auto& [state, value] : slow) {
      if (positions_.contains(state) || value == fast.at(state)) {
        if (unit.contains(state)) jump[state] = out_.make(Op::negate, unit.at(state));
        continue;
      }
      const NodeId change = out_.make(Op::divide, out_.difference(fast.at(state), value), speed);
      jump[state] = unit.contains(state) ? out_.difference(change, unit.at(state)) : change;
    }
    const Values normal = gradient_of(condition_, positions_);
    return Contact{.rate = out_.keep(rate),
                   .push = kept(over(jump, dot(gradient, jump))),
                   .normal = kept(over(normal, dot(normal, normal))),
                   .restitution = out_.keep(out_.make(Op::divide, with(rate, slow), speed))};
  }

 private:
  [[nodiscard]] NodeId slope_of(std::uint32_t state) const {
    return out_[model_.states[state].slope];
  }

  /// An event that moves a position which drives itself is a reset, such as a neuron's.
  [[nodiscard]] bool may_be_bounce() const {
    const auto is_reset = [&](std::uint32_t state) {
      return assigned_.contains(state) && states_in(out_.graph(), slope_of(state)).contains(state);
    };
    return std::ranges::any_of(assigned_,
                               [&](auto entry) { return !positions_.contains(entry.first); }) &&
           !positions_.empty() && std::ranges::none_of(positions_, is_reset);
  }

  /// The past has no rate.
  [[nodiscard]] bool reads_past(NodeId root) const {
    return std::ranges::any_of(parts_of(out_.graph(), root),
                               [&](NodeId id) { return out_.graph()[id].op == Op::past; });
  }

  /// `of_leaf` gives that of the time and of each state.
  NodeId derivative(NodeId root, const std::function<NodeId(const Node&)>& of_leaf) {
    const Handle handle = out_.keep(root);
    const auto sources = [&](const Node& node, std::span<const NodeId>) -> std::optional<NodeId> {
      if (node.op != Op::time && node.op != Op::state) return std::nullopt;
      return of_leaf(node);
    };
    return out_[add_derivatives(out_, {&handle, 1}, sources).front()];
  }

  Values gradient_of(NodeId root, const States& states) {
    Values gradient;
    for (const std::uint32_t state : states) {
      gradient[state] = derivative(root, [&](const Node& node) {
        return out_.number(node.op == Op::state && node.index == state ? "1" : "0");
      });
    }
    return gradient;
  }

  /// `root` with these values for their states.
  NodeId with(NodeId root, const Values& values) {
    std::map<NodeId, NodeId> twins;
    const auto twin = [&](NodeId id) { return twins.contains(id) ? twins.at(id) : id; };
    for (const NodeId id : parts_of(out_.graph(), root)) {
      Node node = out_.graph()[id];
      for (int i = 0; i < arity(node.op); ++i) node.inputs.at(i) = twin(node.inputs.at(i));
      const bool is_given = node.op == Op::state && values.contains(node.index);
      twins[id] = is_given ? values.at(node.index) : out_.add(node);
    }
    return twin(root);
  }

  /// What the event assigns, if the states are first moved by `amount` times `way`.
  Values after_event(const Values& way, NodeId amount) {
    Values moved;
    for (const auto& [state, part] : way) {
      moved[state] =
          out_.sum(out_.add({.op = Op::state, .index = state}), out_.product(amount, part));
    }
    Values result;
    for (const auto& [state, value] : assigned_) result[state] = with(value, moved);
    return result;
  }

  NodeId dot(const Values& a, const Values& b) {
    NodeId total = out_.number("0");
    for (const auto& [state, part] : a) total = out_.sum(total, out_.product(part, b.at(state)));
    return total;
  }

  Values over(Values values, NodeId divisor) {
    for (auto& [state, part] : values) part = out_.make(Op::divide, part, divisor);
    return values;
  }

  Contact::Vector kept(const Values& values) {
    Contact::Vector result;
    for (const auto& [state, part] : values) result.push_back({state, out_.keep(part)});
    return result;
  }

  Rewriter& out_;
  const Model& model_;
  const Event& event_;
  NodeId condition_;
  /// The states that the condition reads.
  States positions_;
  Values assigned_;
};

}  // namespace

std::vector<Contact> find_contacts(Rewriter& rewriter, const Model& model) {
  std::vector<Contact> contacts;
  for (int event = 0; event < std::ssize(model.events); ++event) {
    std::optional<Contact> contact = ContactFinder(rewriter, model, model.events[event]).find();
    if (!contact) continue;
    contact->event = event;
    contacts.push_back(std::move(*contact));
  }
  return contacts;
}

NodeId plain_condition(const Graph& graph, const Event& event) {
  const Node& node = graph[event.condition];
  const mpq_class power =
      node.op == Op::power ? literal_value(graph, node.inputs[1]).value_or(0) : 0;
  return power > 0 && mpq_class(power / 2).get_den() == 2 ? node.inputs[0] : event.condition;
}

bool resets_own_condition(const Graph& graph, const Event& event) {
  const States read = states_in(graph, event.condition);
  return std::ranges::any_of(event.assignments,
                             [&](const auto& change) { return read.contains(change.state); });
}

}  // namespace grossone::compiler
