#include "host/compiler/lowering.hpp"

#include <fmt/core.h>

#include "host/text/rational.hpp"

namespace grossone::compiler {
namespace {

constexpr long kLargestExpandedPower = 1024;

/// The value of a literal as an exponent is written: 3, -1.5, 1/3, -(2/3).
std::optional<mpq_class> literal_value(const Graph& graph, NodeId id, int depth = 3) {
  const Node& node = graph[id];
  if (node.op == Op::number) return parse_decimal(node.text);
  if (depth == 0 || (node.op != Op::negate && node.op != Op::divide)) return std::nullopt;
  const std::optional<mpq_class> first = literal_value(graph, node.inputs[0], depth - 1);
  if (!first) return std::nullopt;
  if (node.op == Op::negate) return -*first;
  const std::optional<mpq_class> second = literal_value(graph, node.inputs[1], depth - 1);
  if (!second || *second == 0) return std::nullopt;
  return *first / *second;
}

}  // namespace

Lowering::Lowering(const Graph& source) : zero_(graph_.number("0")), one_(graph_.number("1")) {
  for (NodeId id = 0; id < source.size(); ++id) {
    Node node = source[id];
    for (int i = 0; i < arity(node.op); ++i) node.inputs.at(i) = image_[node.inputs.at(i)];
    line_ = node.line;
    const bool logical = node.op == Op::heav || node.op == Op::logical_not ||
                         (node.op >= Op::less && node.op <= Op::logical_or);
    image_.push_back(lower(std::move(node)));
    truths_.resize(graph_.size());
    if (logical) truths_[image_.back()] = true;
  }
}

NodeId Lowering::make(Op op, NodeId a, NodeId b) { return graph_.apply(op, {a, b}, line_); }

NodeId Lowering::lower(Node node) {
  const auto [a, b, c] = node.inputs;
  const bool constant = graph_.constant(a) && graph_.constant(b);
  switch (node.op) {
    case Op::power: return power(a, b);
    case Op::divide: return quotient(a, b);
    case Op::subtract: return b == zero_ ? a : make(Op::subtract, a, b);
    case Op::multiply:
      if (a == one_ || b == one_) return a == one_ ? b : a;
      // A product takes one row for each term of its first operand.
      return graph_.constant(b) && !constant ? make(Op::multiply, b, a) : make(Op::multiply, a, b);
    case Op::negate:
      if (graph_[a].op != Op::number || graph_[a].text.starts_with('-')) break;
      return graph_.add({.text = "-" + graph_[a].text, .line = line_});
    case Op::less: return complement(at_least(a, b));
    case Op::less_equal: return at_least(b, a);
    case Op::greater: return complement(at_least(b, a));
    case Op::greater_equal: return at_least(a, b);
    case Op::equal: return complement(truth(make(Op::subtract, a, b)));
    case Op::not_equal: return truth(make(Op::subtract, a, b));
    case Op::logical_not: return complement(truth(a));
    case Op::logical_and: return make(Op::multiply, truth(a), truth(b));
    case Op::logical_or:
      return complement(make(Op::multiply, complement(truth(a)), complement(truth(b))));
    case Op::select: return graph_.apply(Op::select, {truth(a), b, c}, line_);
    case Op::abs: return constant ? make(Op::abs, a) : make(Op::multiply, make(Op::sign, a), a);
    case Op::max: return constant ? make(Op::max, a, b) : choose(at_least(a, b), a, b);
    case Op::min: return constant ? make(Op::min, a, b) : choose(at_least(a, b), b, a);
    default: break;
  }
  return graph_.add(std::move(node));
}

bool Lowering::is_truth(NodeId id) const { return id < truths_.size() && truths_[id]; }

NodeId Lowering::truth(NodeId value) {
  if (is_truth(value)) return value;
  const NodeId sign = make(Op::sign, value);
  return make(Op::multiply, sign, sign);
}

NodeId Lowering::complement(NodeId truth) { return make(Op::subtract, one_, truth); }

NodeId Lowering::at_least(NodeId a, NodeId b) {
  return make(Op::heav, b == zero_ ? a : make(Op::subtract, a, b));
}

// Exact, horizon included, since an exact zero times anything is an exact zero.
NodeId Lowering::choose(NodeId truth, NodeId a, NodeId b) {
  return make(Op::add, make(Op::multiply, truth, a), make(Op::multiply, complement(truth), b));
}

NodeId Lowering::power(NodeId base, NodeId exponent) {
  const std::optional<mpq_class> value = literal_value(graph_, exponent);
  if (!value) return make(Op::power, base, exponent);
  if (graph_[base].op == Op::grossone) {
    // Read from the text, the grosspower never passes through a rounded digit.
    const mpq_class units = *value * kPowerUnit;
    if (units.get_den() == 1 && abs(units) <= kMaxPower) {
      return graph_.add(
          {.op = Op::record, .text = fmt::format("G^({})", value->get_str()), .line = line_});
    }
  }
  // A constant is computed once, so there the library's more careful rounding is free.
  const bool expand =
      graph_.constant(base) ? *value >= 0 && *value <= 2 : abs(*value) <= kLargestExpandedPower;
  if (!expand || value->get_den() > 2) return make(Op::power, base, exponent);
  if (value->get_den() == 1) return whole_power(base, value->get_num().get_si());
  if (value->get_num() == 1) return make(Op::sqrt, base);
  return graph_.add({.op = Op::power,
                     .inputs = {base, zero_},
                     .text = value->get_num().get_str(),
                     .line = line_});
}

NodeId Lowering::whole_power(NodeId base, long exponent) {
  if (exponent < 0) return make(Op::divide, one_, whole_power(base, -exponent));
  if (exponent <= 1) return exponent == 0 ? one_ : base;
  const NodeId root = whole_power(base, exponent / 2);
  const NodeId square = make(Op::multiply, root, root);
  return exponent % 2 == 0 ? square : make(Op::multiply, base, square);
}

bool Lowering::can_be_huge(NodeId id) {
  for (auto next = static_cast<NodeId>(huge_.size()); next <= id; ++next) {
    const Node& node = graph_[next];
    bool huge = !graph_.constant(next) && (node.op == Op::exp || node.op == Op::power ||
                                           node.op == Op::sinh || node.op == Op::cosh);
    for (int i = 0; i < arity(node.op); ++i) huge = huge || huge_[node.inputs.at(i)];
    huge_.push_back(huge);
  }
  return huge_[id];
}

// Models count on a / (c + exp(u)) going to zero, as it does through IEEE infinity. A record has no
// infinity, so this exp stops at the top of the range, if nothing beside it can be as large.
NodeId Lowering::quotient(NodeId dividend, NodeId divisor) {
  // A half power costs the same with either sign, and a product much less than a long division.
  if (Node root = graph_[divisor];
      root.op == Op::power && !root.text.empty() && !graph_.constant(divisor)) {
    root.text = root.text.starts_with('-') ? root.text.substr(1) : "-" + root.text;
    return lower({.op = Op::multiply, .inputs = {dividend, graph_.add(root)}, .line = line_});
  }
  Node sum = graph_[divisor];
  if ((sum.op == Op::add || sum.op == Op::subtract) && !can_be_huge(dividend)) {
    for (const int side : {0, 1}) {
      Node term = graph_[sum.inputs.at(side)];
      if (term.op != Op::exp || graph_.constant(term.inputs[0])) continue;
      if (!graph_.constant(sum.inputs.at(1 - side))) continue;
      term.index = kSaturating;
      sum.inputs.at(side) = graph_.add(term);
      divisor = graph_.add(sum);
    }
  }
  return make(Op::divide, dividend, divisor);
}

}  // namespace grossone::compiler
