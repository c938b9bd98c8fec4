#include "host/numbers/bounded/bounded_code.hpp"

#include <fmt/core.h>

#include "emu/error.hpp"
#include "host/base/text/numeral.hpp"
#include "host/base/text/rational.hpp"
#include "host/compiler/linkage.hpp"
#include "host/model/literal.hpp"

namespace grossone::calc {
namespace {

/// More than any machine holds. Nested `if`s can repeat a shared node exponentially often.
constexpr std::size_t kMaxSteps = std::size_t{1} << 19;
constexpr int kLargestHalfPower = 1024;

/// Whether it has more figures than any double needs. The last are then a small part of the first.
bool is_long(std::string_view decimal) {
  constexpr std::ptrdiff_t kDoubleFigures = 17;
  decimal = decimal.substr(0, decimal.find_first_of("eE"));
  decimal.remove_prefix(std::min(decimal.size(), decimal.find_first_not_of("0.")));
  decimal = decimal.substr(0, decimal.find_last_not_of("0.") + 1);
  return std::ssize(decimal) - std::ranges::count(decimal, '.') > kDoubleFigures;
}

}  // namespace

std::optional<std::string> power_of_grossone(const Graph& graph, const Node& node) {
  if (node.op == Op::grossone) return "G";
  if (node.op != Op::power || graph[node.inputs[0]].op != Op::grossone) return std::nullopt;
  const std::optional<mpq_class> exponent = literal_value(graph, node.inputs[1]);
  if (!exponent) return std::nullopt;
  const mpq_class units = *exponent * kPowerUnit;
  if (units.get_den() != 1 || abs(units) > kMaxPower) return std::nullopt;
  return fmt::format("G^({})", exponent->get_str());
}

// A root and products keep a series exact where they can; `pow` rounds a single digit better.
Op power_operation(const mpq_class& exponent, bool base_moves) {
  const bool fits = base_moves ? abs(exponent) < kLargestHalfPower : abs(exponent - 1) < 1;
  return exponent.get_den() == 2 && fits ? Op::root_power : Op::power;
}

Op operation_of(const Graph& graph, const Node& node, bool base_moves) {
  if (node.op != Op::power) return node.op;
  return power_operation(literal_value(graph, node.inputs[1]).value_or(0), base_moves);
}

Answer literal_answer(const std::string& decimal, Format format) {
  const std::optional<mpq_class> exact = parse_decimal(decimal);
  const std::optional<Bits> digit = exact ? nearest_digit(format, *exact) : std::nullopt;
  if (!digit) {
    throw InputError(
        fmt::format("the number {:.40} is too large for {}", decimal, name_of(format)));
  }
  Answer answer;
  if (!is_zero(format, *digit)) answer.value.terms.push_back({*digit, 0});
  answer.status.absorbed = is_long(decimal) || (*exact != 0 && answer.value.terms.empty());
  const mpq_class error = abs(*exact - digit_value(format, *digit));
  if (error == 0) return answer;
  answer.bounds.terms.push_back({std::max<Bits>(nearest_digit(format, error).value_or(0), 1), 0});
  answer.status.rounded = true;
  answer.status.swallowed = loses_tail({*exact, 0}, format);
  return answer;
}

Answer pi_answer(const Machine& machine) {
  return {.value = parse_record("pi", machine),
          .bounds = parse_record("abs(pi - rounded(pi))", machine),
          .status = {.rounded = true}};
}

class BoundedCode::Routine {
 public:
  Routine(BoundedCode& owner, compiler::Linkage& linkage, const Plan& plan)
      : owner_(owner),
        graph_(owner.graph_),
        linkage_(linkage),
        out_(linkage.write(plan.name)),
        values_(graph_.size()) {
    for (std::size_t place = 0; const NodeId root : plan.nodes) {
      compute(root);
      for (const ir::Reg part : use(root))
        out_.emit(Opcode::st, part, 0, linkage.address(plan.results, place++));
    }
    linkage.define(out_);
  }

 private:
  /// The digits and the bounds.
  using Value = std::array<ir::Reg, 2>;

  /// A node on the way down: `stage` of its inputs have been seen to.
  struct Visit {
    NodeId id = 0;
    int stage = 0;
    // For an `if`: the count of nodes with values before its branches, its blocks and its value.
    std::size_t known = 0;
    std::array<ir::BlockId, 2> next{};
    Value value{};
  };

  [[nodiscard]] bool is_leaf(NodeId id) const {
    return arity(graph_[id].op) == 0 || power_of_grossone(graph_, graph_[id]);
  }

  void compute(NodeId root) {
    for (std::vector<Visit> path{{root}}; !path.empty();) {
      Visit& visit = path.back();
      const Node& node = graph_[visit.id];
      if (visit.stage == 0 && (values_[visit.id] || is_leaf(visit.id))) {
        path.pop_back();
        continue;
      }
      if (node.op == Op::select && visit.stage > 0) branch(visit);
      if (visit.stage < arity(node.op)) {
        path.push_back({node.inputs.at(visit.stage++)});
        continue;
      }
      if (++steps_ > kMaxSteps) throw InputError("there are too many operations to bound");
      values_[visit.id] = node.op == Op::select ? visit.value : apply(node);
      known_.push_back(visit.id);
      path.pop_back();
    }
  }

  /// Follows the condition or a branch of an `if`. Only the branch that is taken runs, so what it
  /// computed is forgotten at its end.
  void branch(Visit& visit) {
    const Value input = use(graph_[visit.id].inputs.at(visit.stage - 1));
    if (visit.stage == 1) {
      visit.known = known_.size();
      visit.next = {out_.new_block(), out_.new_block()};
      visit.value = {out_.new_reg(ir::kRecord), out_.new_reg(ir::kRecord)};
      const ir::BlockId first = out_.new_block();
      out_.end(Opcode::bterm, call(label_of(Op::logical_not), input)[0], 0, visit.next[0], first);
      out_.start(first);
      return;
    }
    for (std::size_t i = 0; i < input.size(); ++i) out_.set(visit.value.at(i), {input.at(i)});
    out_.jump(visit.next[1]);
    out_.start(visit.next.at(visit.stage - 2));
    for (; known_.size() > visit.known; known_.pop_back()) values_[known_.back()].reset();
  }

  Value call(std::string_view name, std::span<const ir::Reg> records,
             std::initializer_list<ir::Value> integers = {}) {
    linkage_.call(out_, name, records, integers);
    const auto& results = out_.function().calls.back().results;
    return {results[0], results[1]};
  }

  Value apply(const Node& node) {
    std::vector<ir::Reg> inputs;
    for (const NodeId input : std::span(node.inputs).first(arity(node.op)))
      std::ranges::copy(use(input), std::back_inserter(inputs));
    if (node.op == Op::require) {
      return call("calc_require", inputs,
                  {ir::number(node.index), ir::number(linkage_.module().message_code(node.text))});
    }
    const Op op = operation_of(graph_, node, owner_.moves_[node.inputs[0]]);
    if (routine_of(op).empty()) throw Trapped("an operation has no bounds", {});
    return call(label_of(op), inputs);
  }

  /// A leaf is loaded wherever it is used.
  Value use(NodeId id) {
    if (const std::optional<Value> known = values_[id]) return *known;
    const Node& node = graph_[id];
    const auto load = [&](ir::Value address) { return out_.compute(Opcode::ld, 0, address).reg; };
    if (node.op == Op::time || node.op == Op::state) {
      const std::string_view array = node.op == Op::time ? "calc_time" : "calc_states";
      const std::size_t place = node.op == Op::time ? 0 : std::size_t{2} * node.index;
      return {load(linkage_.address(array, place)), load(linkage_.address(array, place + 1))};
    }
    const Answer answer = literal(node);
    if (answer.status.rounded) owner_.literals_ |= answer.status;
    ir::Module& module = linkage_.module();
    return {load(module.literal(answer.value)),
            answer.bounds.exact_zero() ? 0 : load(module.literal(answer.bounds))};
  }

  [[nodiscard]] Answer literal(const Node& leaf) const {
    const Machine& machine = linkage_.module().machine;
    if (leaf.op == Op::number) return literal_answer(leaf.text, machine.format);
    if (leaf.op == Op::pi) return pi_answer(machine);
    return {.value = parse_record(power_of_grossone(graph_, leaf).value_or(leaf.text), machine)};
  }

  BoundedCode& owner_;
  const Graph& graph_;
  compiler::Linkage& linkage_;
  ir::Writer out_;
  /// By node, on the path that is being written.
  std::vector<std::optional<Value>> values_;
  /// The nodes that have one, in their order.
  std::vector<NodeId> known_;
  std::size_t steps_ = 0;
};

BoundedCode::BoundedCode(const Graph& graph) : graph_(graph) {
  for (NodeId id = 0; id < graph.size(); ++id) {
    bool moves = graph[id].op == Op::time;
    for (int i = 0; i < arity(graph[id].op); ++i) moves = moves || moves_[graph[id].inputs.at(i)];
    moves_.push_back(moves);
  }
}

void BoundedCode::routine(std::string name, std::span<const NodeId> nodes, std::string results) {
  plans_.push_back({std::move(name), {nodes.begin(), nodes.end()}, std::move(results)});
}

void BoundedCode::append(const std::string& array, const Answer& value) {
  arrays_[array].insert(arrays_[array].end(), {value.value, value.bounds});
}

std::shared_ptr<const Program> BoundedCode::build(const Machine& machine, const Recipe& recipe) {
  return build_program(machine, recipe, [this](compiler::Linkage& linkage) {
    for (const auto& [name, records] : arrays_) linkage.define(name, records);
    for (const Plan& plan : plans_) const Routine written(*this, linkage, plan);
  });
}

}  // namespace grossone::calc
