#include "host/compiler/rates.hpp"

#include "host/model/expression.hpp"
#include "host/model/functions.hpp"
#include "host/model/literal.hpp"

namespace grossone::compiler {
namespace {

/// The table's derivatives serve, but for those that would lose their digits or have no value where
/// the function has one.
class ChainRule {
 public:
  ChainRule(Rewriter& rewriter, std::size_t nodes)
      : out_(rewriter), zero_(out_.number("0")), one_(out_.number("1")), known_(nodes, zero_) {}

  [[nodiscard]] NodeId of(NodeId id) const { return known_[id]; }

  void visit(NodeId id, const Sources& sources) {
    const Node node = out_.graph()[id];
    out_.set_line(node.line);
    const std::optional<NodeId> given = sources(node, known_);
    const auto moves = [&](NodeId input) { return known_[input] != zero_; };
    if (given || std::any_of(node.inputs.begin(), node.inputs.begin() + arity(node.op), moves)) {
      known_[id] = given ? *given : derivative(id, node);
    }
  }

 private:
  NodeId derivative(NodeId id, const Node& node) {
    const auto [a, b, c] = node.inputs;
    switch (node.op) {
      case Op::negate: return out_.difference(zero_, of(a));
      case Op::add: return out_.sum(of(a), of(b));
      case Op::subtract: return out_.difference(of(a), of(b));
      case Op::multiply: return out_.sum(out_.product(of(a), b), out_.product(a, of(b)));
      case Op::divide: return of_quotient(id, a, b);
      case Op::select: return of(b) == of(c) ? of(b) : out_.make(Op::select, a, of(b), of(c));
      case Op::perturbed:
      case Op::require:
      case Op::watch:
      case Op::report: return of(a);
      case Op::expm1: return out_.product(out_.make(Op::exp, a), of(a));
      case Op::tanh: return out_.product(slope_of_tanh(a), of(a));
      case Op::sqrt:
        return out_.make(Op::divide, out_.product(out_.number("0.5"), of(a)),
                         out_.sum(id, rests_at_zero(id, a)));
      case Op::power: return out_.sum(by_base(id, a, b), by_exponent(id, a, b));
      default: break;
    }
    NodeId total = zero_;
    for (int i = 0; function_of(node.op) != nullptr && i < arity(node.op); ++i) {
      const NodeId inner = of(node.inputs.at(i));
      if (inner == zero_) continue;
      total = out_.sum(total, out_.product(partial_derivative(out_.graph(), id, i), inner));
    }
    return total;
  }

  /// a/(a + rest) changes little when a is large, and that must not come from a difference.
  NodeId of_quotient(NodeId quotient, NodeId a, NodeId b) {
    Node divisor = out_.graph()[b];
    while (divisor.op == Op::watch) divisor = out_.graph()[divisor.inputs[0]];
    const auto [first, second, unused] = divisor.inputs;
    const bool saturates = divisor.op == Op::add && (first == a || second == a);
    const NodeId rest = !saturates ? b : first == a ? second : first;
    const NodeId gain = saturates ? out_.product(of(a), out_.make(Op::divide, rest, b)) : of(a);
    return out_.make(Op::divide, out_.difference(gain, out_.product(quotient, of(rest))), b);
  }

  /// 4e/(1 + e)^2, with e = exp(-2|u|).
  NodeId slope_of_tanh(NodeId u) {
    const NodeId positive = out_.make(Op::heav, out_.make(Op::finite, u));
    const NodeId four = out_.number("4");
    const NodeId rate = out_.difference(out_.number("2"), out_.product(four, positive));
    const NodeId small = out_.make(Op::bounded_exp, out_.product(rate, u));
    const NodeId sum = out_.sum(one_, small);
    return out_.make(Op::divide, out_.product(four, small), out_.product(sum, sum));
  }

  NodeId by_base(NodeId id, NodeId base, NodeId exponent) {
    if (of(base) == zero_) return zero_;
    const std::optional<mpq_class> value = literal_value(out_.graph(), exponent);
    if (value == 0) return zero_;
    NodeId lower = out_.difference(exponent, one_);
    if (value && value->get_den() <= 2) {
      const mpq_class less = *value - 1;
      lower = out_.number(less.get_num().get_str());
      if (less.get_den() == 2) lower = out_.make(Op::divide, lower, out_.number("2"));
    }
    const bool bounded = value && (*value >= 1 || sgn(*value) < 0);
    const NodeId power =
        out_.make(Op::power, bounded ? base : out_.sum(base, rests_at_zero(id, base)), lower);
    return out_.product(out_.product(exponent, power), of(base));
  }

  NodeId by_exponent(NodeId power, NodeId base, NodeId exponent) {
    if (of(exponent) == zero_) return zero_;
    const NodeId logarithm = out_.make(Op::log, out_.sum(base, is_zero(base)));
    return out_.product(out_.product(logarithm, power), of(exponent));
  }

  NodeId is_zero(NodeId u) { return out_.difference(one_, out_.make(Op::nonzero, u)); }

  /// 1 where a root of u and u's derivative are both 0, so that the root does not change either.
  NodeId rests_at_zero(NodeId root, NodeId u) {
    return out_.product(is_zero(root), is_zero(out_.make(Op::finite, of(u))));
  }

  Rewriter& out_;
  NodeId zero_;
  NodeId one_;
  std::vector<NodeId> known_;
};

}  // namespace

NodeId partial_derivative(Graph& graph, NodeId id, int input) {
  const Node node = graph[id];
  const auto find = [&](const std::string& name) -> std::optional<NodeId> {
    if (name == "pi") return std::nullopt;
    return name == "y" ? id : node.inputs.at(name == "u" ? 0 : 1);
  };
  return parse_expression(graph, function_of(node.op)->derivatives.at(input), {find});
}

std::vector<Handle> add_derivatives(Rewriter& rewriter, std::span<const Handle> roots,
                                    const Sources& sources) {
  const std::vector<bool> needed = rewriter.needed_by(roots);
  ChainRule rule(rewriter, needed.size());
  for (NodeId id = 0; id < needed.size(); ++id) {
    if (needed[id]) rule.visit(id, sources);
  }
  std::vector<Handle> result;
  for (const Handle root : roots) result.push_back(rewriter.keep(rule.of(rewriter[root])));
  return result;
}

std::vector<Handle> add_rates(Rewriter& rewriter, std::span<const Handle> roots) {
  return add_derivatives(rewriter, roots,
                         [&](const Node& node, std::span<const NodeId>) -> std::optional<NodeId> {
                           if (node.op == Op::time) return rewriter.number("1");
                           if (node.op != Op::state) return std::nullopt;
                           return rewriter.add({.op = Op::slope, .index = node.index});
                         });
}

}  // namespace grossone::compiler
