#include "host/model/exact_values.hpp"

#include "host/base/text/rational.hpp"

namespace grossone::model {
namespace {

using Value = std::optional<mpq_class>;

constexpr std::size_t kMostBits = 4096;

mpq_class floor_of(const mpq_class& value) {
  mpz_class whole;
  mpz_fdiv_q(whole.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return whole;
}

mpq_class truth(bool holds) { return holds ? 1 : 0; }

Value unary(Op op, const mpq_class& a) {
  switch (op) {
    case Op::negate: return -a;
    case Op::abs: return abs(a);
    case Op::floor: return floor_of(a);
    case Op::sign: return sgn(a);
    case Op::heav: return truth(a >= 0);
    case Op::logical_not: return truth(a == 0);
    case Op::sqrt: return a == 0 ? Value(a) : std::nullopt;
    default: return std::nullopt;
  }
}

Value binary(Op op, const mpq_class& a, const mpq_class& b) {
  switch (op) {
    case Op::add: return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a * b;
    case Op::divide: return b == 0 ? std::nullopt : Value(a / b);
    case Op::mod: return b == 0 ? std::nullopt : Value(a - b * floor_of(a / b));
    case Op::power: return a == 0 && b > 0 ? Value(a) : std::nullopt;
    case Op::min: return std::min(a, b);
    case Op::max: return std::max(a, b);
    case Op::less: return truth(a < b);
    case Op::less_equal: return truth(a <= b);
    case Op::greater: return truth(a > b);
    case Op::greater_equal: return truth(a >= b);
    case Op::equal: return truth(a == b);
    case Op::not_equal: return truth(a != b);
    default: return std::nullopt;
  }
}

}  // namespace

Value ExactValues::derive(const Node& node) const {
  if (node.op == Op::number) return parse_decimal(node.text);
  if (arity(node.op) == 0) return std::nullopt;
  const Value& a = values_[node.inputs[0]];
  if (arity(node.op) == 1) return a ? unary(node.op, *a) : std::nullopt;
  const Value& b = values_[node.inputs[1]];
  if (node.op == Op::select) return a ? values_[node.inputs.at(*a != 0 ? 1 : 2)] : std::nullopt;
  if (a && b) return binary(node.op, *a, *b);
  const bool zero =
      (node.op == Op::multiply && (a == 0 || b == 0)) || (node.op == Op::divide && a == 0);
  return zero ? Value(0) : std::nullopt;
}

Value ExactValues::derive_small(NodeId id) {
  if (id > values_.size()) of(id - 1);
  Value value = derive(graph_[id]);
  const auto bits = [](const mpz_class& whole) { return mpz_sizeinbase(whole.get_mpz_t(), 2); };
  if (value && bits(value->get_num()) + bits(value->get_den()) > kMostBits) value.reset();
  return value;
}

Value ExactValues::of(NodeId id) {
  while (values_.size() <= id) values_.push_back(derive_small(static_cast<NodeId>(values_.size())));
  return values_[id];
}

void ExactValues::give(NodeId id, Value value) {
  if (id >= values_.size()) of(id);
  values_[id] = std::move(value);
}

std::optional<std::int64_t> ExactValues::index(NodeId id) {
  const Value value = of(id);
  if (!value || abs(*value) > 1'000'000'000) return std::nullopt;
  return mpz_class(*value).get_si();
}

}  // namespace grossone::model
