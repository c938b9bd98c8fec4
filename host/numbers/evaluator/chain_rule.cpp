#include "host/numbers/evaluator/chain_rule.hpp"

#include "host/compiler/rates.hpp"
#include "host/model/functions.hpp"
#include "host/numbers/bounded/routines.hpp"

namespace grossone::calc {
namespace {

/// The index of an Op::select that a derivative has made. Its condition is no jump of the function.
constexpr std::uint32_t kOwnChoice = 1;

bool is_kink(Op op) { return op == Op::abs || op == Op::min || op == Op::max; }

/// Unlike the solver's rule, it never looks at a finite part, and it minds kinks and jumps.
class Differentiator {
 public:
  Differentiator(Graph& graph, int side)
      : graph_(graph), side_(side), zero_(graph.number("0")), one_(graph.number("1")) {}

  NodeId derivative(NodeId root, std::uint32_t state) {
    std::vector<bool> needed(root + 1);
    needed[root] = true;
    for (NodeId id = root + 1; id-- > 0;) {
      const Node& node = graph_[id];
      for (int i = 0; needed[id] && i < arity(node.op); ++i) needed[node.inputs.at(i)] = true;
    }
    known_.assign(root + 1, zero_);
    for (NodeId id = 0; id <= root; ++id) {
      if (!needed[id]) continue;
      const Node node = graph_[id];
      const auto moves = [&](NodeId input) { return known_[input] != zero_; };
      if (node.op == Op::state && node.index == state) {
        known_[id] = one_;
      } else if (std::any_of(node.inputs.begin(), node.inputs.begin() + arity(node.op), moves)) {
        known_[id] = of_operation(id, node);
      }
    }
    return known_[root];
  }

 private:
  NodeId of_operation(NodeId id, const Node& node) {
    const auto [a, b, c] = node.inputs;
    const NodeId da = known_[a];
    const NodeId db = arity(node.op) > 1 ? known_[b] : zero_;
    if (outcomes_of(node.op) != 0) return off_jump(minus(a, b));
    switch (node.op) {
      case Op::negate: return minus(zero_, da);
      case Op::add: return plus(da, db);
      case Op::subtract: return minus(da, db);
      case Op::multiply: return plus(times(da, b), times(a, db));
      case Op::divide: return make(Op::divide, minus(da, times(id, db)), b);
      case Op::big_o: return make(Op::big_o, da);
      case Op::require: return da;
      case Op::select: return of_choice(node);
      case Op::logical_and:
      case Op::logical_or: return plus(of_truth(a), of_truth(b));
      case Op::logical_not: return of_truth(a);
      case Op::sign:
      case Op::heav: return off_jump(a);
      case Op::floor: return off_jump(minus(a, id));
      case Op::mod: return plus(by_table(id, node), off_jump(id));
      case Op::abs: return by_sign(a, da, da, minus(zero_, da));
      case Op::max: return by_sign(minus(a, b), minus(da, db), da, db);
      case Op::min: return by_sign(minus(a, b), minus(da, db), db, da);
      case Op::power:
      case Op::root_power: return of_power(id, a, b);
      // The table's forms would cancel far from zero.
      case Op::expm1: return times(make(Op::exp, a), da);
      case Op::tanh: return times(squared_secant(a), da);
      default: return by_table(id, node);
    }
  }

  NodeId by_table(NodeId id, const Node& node) {
    NodeId total = zero_;
    for (int i = 0; i < arity(node.op); ++i) {
      const NodeId inner = known_[node.inputs.at(i)];
      if (inner == zero_) continue;
      total = plus(total, times(compiler::partial_derivative(graph_, id, i), inner));
    }
    return total;
  }

  /// 4e/(1 + e)^2, with e = exp(-2|u|).
  NodeId squared_secant(NodeId u) {
    const NodeId size = times(make(Op::orientation, u), u);
    const NodeId e = make(Op::exp, minus(zero_, plus(size, size)));
    const NodeId sum = plus(one_, e);
    return make(Op::divide, times(graph_.number("4"), e), times(sum, sum));
  }

  /// The derivatives of a whole power end in zero, also at a base of zero.
  NodeId of_power(NodeId id, NodeId base, NodeId exponent) {
    const NodeId lower = times(exponent, make(Op::power, base, minus(exponent, one_)));
    return plus(times(choose(exponent, lower, zero_), known_[base]),
                times(times(id, make(Op::log, base)), known_[exponent]));
  }

  NodeId of_choice(const Node& node) {
    const auto [condition, b, c] = node.inputs;
    const NodeId chosen =
        known_[b] == known_[c] ? known_[b] : choose(condition, known_[b], known_[c]);
    return node.index == kOwnChoice ? chosen : plus(chosen, of_truth(condition));
  }

  /// Zero, unless the truth of the node changes here.
  NodeId of_truth(NodeId id) {
    const Op op = graph_[id].op;
    const bool is_truth = outcomes_of(op) != 0 || op == Op::logical_and || op == Op::logical_or ||
                          op == Op::logical_not || op == Op::heav;
    return is_truth || known_[id] == zero_ ? known_[id] : off_jump(id);
  }

  /// One of two values, by the sign that u has on our side of the point.
  NodeId by_sign(NodeId u, NodeId slope, NodeId if_positive, NodeId if_negative) {
    const NodeId heading = make(Op::orientation, slope);
    const NodeId tie = side_ > 0 ? heading : minus(zero_, heading);
    const NodeId sign = choose(u, make(Op::orientation, u), tie);
    return choose(plus(sign, one_), if_positive, if_negative);
  }

  /// Zero, but it fails if the distance is.
  NodeId off_jump(NodeId distance) {
    const NodeId size = times(make(Op::orientation, distance), distance);
    const NodeId check =
        graph_.add({.op = Op::require, .inputs = {size}, .text = kOnJump, .index = 1});
    return choose(check, zero_, zero_);
  }

  NodeId make(Op op, NodeId a, NodeId b = 0, NodeId c = 0) { return graph_.apply(op, {a, b, c}); }

  NodeId choose(NodeId condition, NodeId a, NodeId b) {
    return graph_.add({.op = Op::select, .inputs = {condition, a, b}, .index = kOwnChoice});
  }

  NodeId plus(NodeId a, NodeId b) { return a == zero_ ? b : b == zero_ ? a : make(Op::add, a, b); }

  NodeId minus(NodeId a, NodeId b) {
    return b == zero_ ? a : a == zero_ ? make(Op::negate, b) : make(Op::subtract, a, b);
  }

  NodeId times(NodeId a, NodeId b) {
    if (a == zero_ || b == zero_) return zero_;
    return a == one_ ? b : b == one_ ? a : make(Op::multiply, a, b);
  }

  Graph& graph_;
  int side_;
  NodeId zero_;
  NodeId one_;
  std::vector<NodeId> known_;
};

}  // namespace

NodeId add_derivative(Graph& graph, NodeId root, std::uint32_t state, int side) {
  return Differentiator(graph, side).derivative(root, state);
}

bool has_kinks(const Graph& graph) {
  for (NodeId id = 0; id < graph.size(); ++id) {
    if (is_kink(graph[id].op)) return true;
  }
  return false;
}

}  // namespace grossone::calc
