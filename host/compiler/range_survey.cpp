#include "host/compiler/range_survey.hpp"

#include <algorithm>
#include <cmath>

#include "host/compiler/watches.hpp"
#include "host/model/functions.hpp"
#include "host/model/literal.hpp"

namespace grossone::compiler {
namespace {

class Survey {
 public:
  explicit Survey(const Graph& graph) : graph_(graph), stepwise_(stepwise_nodes(graph)) {}

  std::vector<RangeTraits> run() {
    for (NodeId id = 0; id < graph_.size(); ++id) {
      RangeTraits own{.scaling = graph_[id].op == Op::state};
      if (!graph_.constant(id) && arity(graph_[id].op) > 0) {
        follow_seeds(graph_[id], own);
        follow_states(graph_[id], own);
      }
      traits_.push_back(own);
    }
    for (NodeId id = graph_.size(); id-- > 0;) pass_on_demand(graph_[id], traits_[id]);
    return std::move(traits_);
  }

 private:
  /// Of a power, or 1. Empty if it is no literal.
  [[nodiscard]] std::optional<mpq_class> exponent_of(const Node& node) const {
    if (node.op == Op::sqrt) return mpq_class(1, 2);
    return node.op == Op::power ? literal_value(graph_, node.inputs[1]) : mpq_class(1);
  }

  [[nodiscard]] RangeTraits second_input(const Node& node) const {
    return arity(node.op) == 2 && node.op != Op::power ? traits_[node.inputs[1]] : RangeTraits{};
  }

  /// Beside a constant, what is tiny does not matter.
  [[nodiscard]] bool has_offset(const Node& node) const {
    const auto offsets = [&](int i) {
      return literal_value(graph_, node.inputs.at(i)).value_or(0) != 0;
    };
    return node.op == Op::add && (offsets(0) || offsets(1));
  }

  void follow_seeds(const Node& node, RangeTraits& own) const {
    const Op op = node.op;
    const RangeTraits a = traits_[node.inputs[0]];
    const RangeTraits b = second_input(node);
    const std::optional<mpq_class> exponent = exponent_of(node);
    const auto gates = [&](int i) {
      return stepwise_[node.inputs.at(i)] && !graph_.constant(node.inputs.at(i));
    };
    own.seed = is_exponential(op) || !exponent || abs(*exponent) >= kHighPower;
    own.wide = own.seed || (is_arithmetic(op) && (a.wide || b.wide));
    own.huge = own.seed ||
               (is_arithmetic(op) && *exponent > 0 && (a.huge || (b.huge && op != Op::divide)));
    if (!own.huge && has_offset(node)) own.wide = false;
    if (op == Op::multiply || op == Op::divide) {
      own.factors = a.factors + b.factors;
    } else if (own.seed) {
      own.factors = is_exponential(op) || !a.wide ? 1 : kHighPower;
    } else if (is_arithmetic(op)) {
      own.factors = std::max(a.factors, b.factors) * std::max(std::abs(exponent->get_d()), 1.0);
    }
    if (op == Op::divide) {
      own.absorbs = b.wide;
    } else if (op == Op::multiply) {
      own.absorbs = (a.huge && (b.wide || gates(1))) || (b.huge && (a.wide || gates(0)));
    } else if (!exponent || *exponent < 1 || op == Op::log || op == Op::log10 || op == Op::log1p) {
      own.absorbs = a.wide || (exponent && *exponent <= -kHighPower);
    } else if (reads_only_sign(op) || shape_of(op) == Shape::levels || is_exponential(op)) {
      own.absorbs = a.huge;
    }
  }

  // A difference of states stops at their rounding, so its products are not followed.
  void follow_states(const Node& node, RangeTraits& own) const {
    const Op op = node.op;
    const RangeTraits a = traits_[node.inputs[0]];
    const RangeTraits b = second_input(node);
    const std::optional<mpq_class> exponent = exponent_of(node);
    const auto factor = [&](int i) {
      const NodeId id = node.inputs.at(i);
      const bool linear_sum =
          (graph_[id].op == Op::add || graph_[id].op == Op::subtract) && !traits_[id].compound;
      return traits_[id].scaling && !linear_sum;
    };
    bool product = false;
    if (op == Op::add || op == Op::subtract) {
      own.scaling = a.scaling && b.scaling;
    } else if (op == Op::multiply || op == Op::divide) {
      product = op == Op::multiply && factor(0) && factor(1);
      own.scaling = product || (a.scaling && stepwise_[node.inputs[1]]) ||
                    (op == Op::multiply && b.scaling && stepwise_[node.inputs[0]]);
    } else if (is_arithmetic(op) && exponent) {
      product = *exponent > 1;
      own.scaling = *exponent == 1 ? a.scaling : factor(0);
    }
    own.compound = own.scaling && (product || a.compound || b.compound);
    const bool root = (exponent && (*exponent < 0 || exponent->get_den() != 1)) || op == Op::log;
    const bool quotient = op == Op::divide && (b.compound || (a.compound && b.scaling));
    own.absorbs = own.absorbs || (root && a.compound) || quotient;
  }

  void pass_on_demand(const Node& node, RangeTraits& own) {
    if (is_arithmetic(node.op) && own.absorbs) own.wanted = true;
    if (!own.absorbs && !(own.wanted && is_arithmetic(node.op))) return;
    const bool of_states =
        own.scaling || traits_[node.inputs[0]].compound || second_input(node).compound;
    // A gate only has to keep a huge factor from overflowing.
    const bool gated = node.op == Op::multiply && !of_states &&
                       !(traits_[node.inputs[0]].wide && second_input(node).wide);
    const bool tail = (own.tail || (own.absorbs && !gated)) && !has_offset(node);
    for (int i = 0; i < (node.op == Op::power ? 1 : arity(node.op)); ++i) {
      RangeTraits& input = traits_[node.inputs.at(i)];
      input.feeds = input.feeds || input.wide || (of_states && input.scaling);
      input.wanted = input.feeds;
      input.tail = input.tail || tail;
      input.crowd = std::max({input.crowd, own.crowd, own.factors, input.factors});
    }
  }

  const Graph& graph_;
  std::vector<bool> stepwise_;
  std::vector<RangeTraits> traits_;
};

}  // namespace

std::vector<RangeTraits> survey_ranges(const Graph& graph) { return Survey(graph).run(); }

}  // namespace grossone::compiler
