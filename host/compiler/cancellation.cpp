#include "host/compiler/cancellation.hpp"

#include "host/compiler/watches.hpp"
#include "host/model/exact_values.hpp"

namespace grossone::compiler {
namespace {

using Better = std::optional<NodeId>;

/// How far into an expression a pattern is looked for.
constexpr int kDepth = 6;
/// A sum of constants is left to the device unless it is so many times smaller than its terms.
constexpr int kMostLoss = 10000;

class Cancellation {
 public:
  explicit Cancellation(Rewriter& rewriter) : out_(rewriter), values_(rewriter.graph()) {}

  NodeId operator()(NodeId old, Node node) {
    const Better better = out_.old().constant(old) ? folded(node) : improved(node);
    return better ? *better : out_.add(std::move(node));
  }

 private:
  /// A sum of constants that would lose many digits, as 0.1 + 0.2 - 0.3 does.
  Better folded(const Node& node) {
    if (node.op != Op::add && node.op != Op::subtract) return std::nullopt;
    const std::optional<mpq_class> a = values_.of(node.inputs[0]);
    const std::optional<mpq_class> b = values_.of(node.inputs[1]);
    if (!a || !b) return std::nullopt;
    const mpq_class sum = node.op == Op::add ? mpq_class(*a + *b) : mpq_class(*a - *b);
    return abs(sum) * kMostLoss < abs(*a) && is_short(sum) ? Better(constant(sum)) : std::nullopt;
  }

  Better improved(const Node& node) {
    const auto [a, b, c] = node.inputs;
    if (node.op == Op::log) return apply(Op::log1p, offset(a, 1));
    if (node.op == Op::divide && op(b) == Op::abs) return with_sign_for(input(b), a, kDepth);
    if (node.op == Op::divide && op(a) == Op::abs && input(a) == b) return out_.make(Op::sign, b);
    if (node.op == Op::divide) return over_two_exponentials(a, b);
    if (node.op != Op::add && node.op != Op::subtract) return std::nullopt;
    // One side must be a constant, or a constant and a rest.
    const int sign = node.op == Op::add ? 1 : -1;
    if (const std::optional<Split> second = split(b)) {
      if (const Better small = minus(a, -sign * second->constant, kDepth)) {
        return combined(*small, sign * second->sign, second->rest);
      }
    }
    const std::optional<Split> first = split(a);
    const Better small = first ? minus(b, -sign * first->constant, kDepth) : std::nullopt;
    if (!small) return std::nullopt;
    return combined(combined(out_.number("0"), first->sign, first->rest), sign, *small);
  }

  /// Only in a divisor is this worth its cost in range.
  Better over_two_exponentials(NodeId dividend, NodeId divisor) {
    const auto [a, b, c] = out_.graph()[divisor].inputs;
    if (op(divisor) != Op::subtract || op(a) != Op::exp || op(b) != Op::exp || !moves(divisor)) {
      return std::nullopt;
    }
    const NodeId ratio = out_.make(Op::expm1, out_.difference(input(a), input(b)));
    return out_.make(Op::divide, dividend, out_.product(b, ratio));
  }

  /// constant + sign * rest
  struct Split {
    mpq_class constant;
    int sign = 1;
    NodeId rest = 0;
  };

  /// Of a node that is written with a constant other than 0.
  std::optional<Split> split(NodeId id) {
    if (const auto k = literal(id); k.value_or(0) != 0) return Split{*k, 1, out_.number("0")};
    if (op(id) != Op::add && op(id) != Op::subtract) return std::nullopt;
    const auto [a, b, c] = out_.graph()[id].inputs;
    const int sign = op(id) == Op::add ? 1 : -1;
    if (const auto k = literal(a); k.value_or(0) != 0) return Split{*k, sign, b};
    if (const auto k = literal(b); k.value_or(0) != 0) return Split{sign * *k, 1, a};
    return std::nullopt;
  }

  NodeId combined(NodeId a, int sign, NodeId b) {
    return sign > 0 ? out_.sum(a, b) : out_.difference(a, b);
  }

  /// u, for a node that is written k + u.
  Better offset(NodeId id, const mpq_class& k) {
    const std::optional<Split> parts = split(id);
    if (!parts || parts->constant != k) return std::nullopt;
    return combined(out_.number("0"), parts->sign, parts->rest);
  }

  /// The node minus k, if k is its value where the parts of it that move are zero.
  Better minus(NodeId id, const mpq_class& k, int depth) {
    if (depth == 0 || k == 0 || !moves(id) || !is_short(k)) return std::nullopt;
    if (const Better plain = offset(id, k)) return plain;
    const auto [a, b, c] = out_.graph()[id].inputs;
    switch (op(id)) {
      case Op::negate: return apply(Op::negate, minus(a, -k, depth - 1));
      case Op::add:
      case Op::subtract: return sum_minus(id, k, depth - 1);
      case Op::multiply:
      case Op::divide: return scaled_minus(id, k, depth - 1);
      case Op::sqrt:
        if (const Better small = k > 0 ? minus(a, k * k, depth - 1) : std::nullopt) {
          return out_.make(Op::divide, *small, out_.sum(id, constant(k)));
        }
        return std::nullopt;
      default: return k == 1 ? minus_one(id, depth - 1) : std::nullopt;
    }
  }

  Better sum_minus(NodeId id, const mpq_class& k, int depth) {
    if (const std::optional<Split> parts = split(id)) {
      const Better small = minus(parts->rest, parts->sign * (k - parts->constant), depth);
      return parts->sign > 0 ? small : apply(Op::negate, small);
    }
    const auto [a, b, c] = out_.graph()[id].inputs;
    const int sign = op(id) == Op::add ? 1 : -1;
    if (const Better small = minus(a, k, depth)) return combined(*small, sign, b);
    const Better small = minus(b, sign * k, depth);
    return small ? Better(combined(a, sign, *small)) : std::nullopt;
  }

  Better scaled_minus(NodeId id, const mpq_class& k, int depth) {
    const auto [a, b, c] = out_.graph()[id].inputs;
    const bool first = !moves(a);
    const mpq_class factor = literal(first ? a : b).value_or(0);
    if (factor == 0) return std::nullopt;
    const bool multiplies = op(id) == Op::multiply;
    const mpq_class inner = multiplies ? mpq_class(k / factor)
                            : first    ? mpq_class(factor / k)
                                       : mpq_class(k * factor);
    const Better small = minus(first ? b : a, inner, depth);
    if (!small) return std::nullopt;
    if (multiplies) return out_.product(first ? a : b, *small);
    return out_.make(Op::divide, first ? out_.product(constant(-k), *small) : *small, b);
  }

  Better minus_one(NodeId id, int depth) {
    const auto [a, b, c] = out_.graph()[id].inputs;
    if (op(id) == Op::exp) return out_.make(Op::expm1, a);
    if (op(id) == Op::cos) return out_.product(out_.number("-2"), squared_at_half(Op::sin, a));
    if (op(id) == Op::cosh) return out_.product(out_.number("2"), squared_at_half(Op::sinh, a));
    if (op(id) != Op::power) return std::nullopt;
    if (literal(a).value_or(0) > 0) {
      return out_.make(Op::expm1, out_.product(out_.make(Op::log, a), b));
    }
    const mpq_class n = literal(b).value_or(0);
    const bool low = is_low_power(n) && n.get_den() == 1;
    const Better small = low ? minus(a, 1, depth) : std::nullopt;
    if (!small) return std::nullopt;
    NodeId powers = out_.number("1");  // 1 + a + ... + a^(n - 1)
    for (int j = 1; j < n; ++j) powers = out_.sum(out_.number("1"), out_.product(a, powers));
    return out_.product(*small, powers);
  }

  NodeId squared_at_half(Op function, NodeId u) {
    const NodeId value = out_.make(function, out_.product(out_.number("0.5"), u));
    return out_.product(value, value);
  }

  /// The product, with one factor u replaced by its sign.
  Better with_sign_for(NodeId u, NodeId product, int depth) {
    if (product == u) return out_.make(Op::sign, u);
    Node node = out_.graph()[product];
    const int factors =
        node.op == Op::multiply ? 2 : node.op == Op::negate || node.op == Op::divide;
    for (int i = 0; depth > 0 && i < factors; ++i) {
      if (const Better replaced = with_sign_for(u, node.inputs.at(i), depth - 1)) {
        node.inputs.at(i) = *replaced;
        return out_.add(std::move(node));
      }
    }
    return std::nullopt;
  }

  NodeId constant(const mpq_class& value) {
    const NodeId whole = out_.number(value.get_num().get_str());
    if (value.get_den() == 1) return whole;
    return out_.make(Op::divide, whole, out_.number(value.get_den().get_str()));
  }

  Better apply(Op function, Better argument) {
    return argument ? Better(out_.make(function, *argument)) : std::nullopt;
  }

  [[nodiscard]] Op op(NodeId id) const { return out_.graph()[id].op; }
  [[nodiscard]] NodeId input(NodeId id) const { return out_.graph()[id].inputs[0]; }
  [[nodiscard]] bool moves(NodeId id) const { return !out_.graph().constant(id); }

  /// Whether constant() fits every digit format.
  static bool is_short(const mpq_class& value) {
    return abs(value.get_num()) < 1e18 && value.get_den() < 1e18;
  }

  std::optional<mpq_class> literal(NodeId id) {
    const std::optional<mpq_class> value = moves(id) ? std::nullopt : values_.of(id);
    return value && is_short(*value) ? value : std::nullopt;
  }

  Rewriter& out_;
  model::ExactValues values_;
};

}  // namespace

void avoid_cancellation(Rewriter& rewriter) { rewriter.pass(Cancellation(rewriter)); }

}  // namespace grossone::compiler
