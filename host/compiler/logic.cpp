#include "host/compiler/logic.hpp"

#include <unordered_set>

namespace grossone::compiler {
namespace {

class Logic {
 public:
  Logic(Rewriter& rewriter, const SwitchMaker& make_switch)
      : out_(rewriter), make_switch_(make_switch) {}

  NodeId operator()(NodeId old, Node node) {
    old_ = old;
    const bool logical = node.op == Op::heav || node.op == Op::nonzero ||
                         node.op == Op::logical_not ||
                         (node.op >= Op::less && node.op <= Op::logical_or);
    const NodeId result = lower(std::move(node));
    if (logical) truths_.insert(result);
    return result;
  }

 private:
  NodeId lower(Node node) {
    const auto [a, b, c] = node.inputs;
    // The library has abs, min and max for constants.
    const bool moves = !out_.old().constant(old_);
    switch (node.op) {
      case Op::heav:
      case Op::sign: return switch_on(node.op, a);
      case Op::less: return complement(at_least(a, b));
      case Op::less_equal: return at_least(b, a);
      case Op::greater: return complement(at_least(b, a));
      case Op::greater_equal: return at_least(a, b);
      case Op::equal: return complement(truth(out_.difference(a, b)));
      case Op::not_equal: return truth(out_.difference(a, b));
      case Op::logical_not: return complement(truth(a));
      case Op::logical_and: return out_.product(truth(a), truth(b));
      case Op::logical_or:
        return complement(out_.product(complement(truth(a)), complement(truth(b))));
      case Op::abs:
        return moves ? out_.product(switch_on(Op::sign, a), a) : out_.add(std::move(node));
      case Op::max: return moves ? choose(at_least(a, b), a, b) : out_.add(std::move(node));
      case Op::min: return moves ? choose(at_least(a, b), b, a) : out_.add(std::move(node));
      case Op::select: return out_.make(Op::select, condition(a), b, c);
      default: return out_.add(std::move(node));
    }
  }

  NodeId switch_on(Op op, NodeId argument) {
    return make_switch_ ? make_switch_(old_, op, argument) : out_.make(op, argument);
  }

  NodeId truth(NodeId value) {
    return truths_.contains(value) ? value : switch_on(Op::nonzero, value);
  }

  /// A branch can test any value that has no horizon.
  NodeId condition(NodeId value) {
    if (stepwise_.empty()) stepwise_ = stepwise_nodes(out_.old());
    return stepwise_[out_.old()[old_].inputs[0]] ? value : truth(value);
  }

  NodeId complement(NodeId truth) { return out_.difference(out_.number("1"), truth); }

  NodeId at_least(NodeId a, NodeId b) { return switch_on(Op::heav, out_.difference(a, b)); }

  // Exact, horizon included, since an exact zero times anything is an exact zero.
  NodeId choose(NodeId truth, NodeId a, NodeId b) {
    return out_.sum(out_.product(truth, a), out_.product(complement(truth), b));
  }

  Rewriter& out_;
  const SwitchMaker& make_switch_;
  std::unordered_set<NodeId> truths_;
  std::vector<bool> stepwise_;
  NodeId old_ = 0;
};

}  // namespace

void lower_logic(Rewriter& rewriter, const SwitchMaker& make_switch) {
  rewriter.pass(Logic(rewriter, make_switch));
}

}  // namespace grossone::compiler
