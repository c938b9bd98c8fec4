#include "host/numbers/bounded/bounded_code.hpp"

#include <fmt/core.h>

#include "emu/error.hpp"
#include "host/base/text/numeral.hpp"
#include "host/base/text/rational.hpp"
#include "host/model/literal.hpp"

namespace grossone::calc {
namespace {

/// More than any machine holds. Nested `if`s can repeat a shared node exponentially often.
constexpr std::size_t kMaxSteps = std::size_t{1} << 19;
constexpr int kLargestHalfPower = 1024;
constexpr std::size_t kNone = SIZE_MAX;

/// Whether it has more figures than any double needs. The last are then a small part of the first.
bool is_long(std::string_view decimal) {
  constexpr std::ptrdiff_t kDoubleFigures = 17;
  decimal = decimal.substr(0, decimal.find_first_of("eE"));
  decimal.remove_prefix(std::min(decimal.size(), decimal.find_first_not_of("0.")));
  decimal = decimal.substr(0, decimal.find_last_not_of("0.") + 1);
  return std::ssize(decimal) - std::ranges::count(decimal, '.') > kDoubleFigures;
}

std::string store_text(const std::string& address) {
  return fmt::format("  st r1, {0}\n  st r2, {0} + 1", address);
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

/// One subroutine. It is planned as a list of steps, so that a value's slot in memory is known to
/// be free after its last use.
class BoundedCode::Routine {
 public:
  explicit Routine(BoundedCode& owner)
      : owner_(owner), graph_(owner.graph_), step_of_(graph_.size(), kNone) {}

  void add_result(NodeId root, const std::string& address) {
    plan(root);
    add({.node = root, .count = 1, .inputs = {root}, .code = store_text(address)});
  }

  void write() {
    std::vector<std::size_t> free_slots;
    std::size_t slots = 0;
    for (std::size_t now = 0; now < steps_.size(); ++now) {
      Step& step = steps_[now];
      for (int i = 0; i < step.count; ++i) {
        const std::size_t source = step.sources.at(i);
        if (i > 0 || !passes_on(source, now)) load(step.inputs.at(i), source, i);
        if (source != kNone && steps_[source].last_load == now) {
          free_slots.push_back(steps_[source].slot);
          steps_[source].last_load = kNone;
        }
      }
      line(step.code);
      if (step.last_load == kNone) continue;
      if (free_slots.empty()) free_slots.push_back(slots++);
      step.slot = free_slots.back();
      free_slots.pop_back();
      line(store_text(fmt::format("calc_slots + {}", 2 * step.slot)));
    }
    owner_.slots_ = std::max(owner_.slots_, slots);
  }

 private:
  struct Step {
    NodeId node = 0;
    int count = 0;
    std::array<NodeId, 2> inputs{};
    std::string code;
    /// The steps that computed the inputs; kNone for a leaf.
    std::array<std::size_t, 2> sources{kNone, kNone};
    std::size_t last_load = kNone;
    std::size_t slot = 0;
  };

  /// A node on the way down: `stage` of its inputs have been seen to.
  struct Visit {
    NodeId id = 0;
    int stage = 0;
    /// For an `if`: the step that tests its condition.
    std::size_t test = 0;
  };

  /// A result is the next step's first argument without a trip through memory.
  static bool passes_on(std::size_t source, std::size_t now) {
    return source != kNone && source + 1 == now;
  }

  void line(std::string_view text) { owner_.code_.append(text).push_back('\n'); }

  [[nodiscard]] bool is_leaf(NodeId id) const {
    return arity(graph_[id].op) == 0 || power_of_grossone(graph_, graph_[id]);
  }

  void add(Step step) {
    if (steps_.size() == kMaxSteps) throw InputError("there are too many operations to bound");
    for (int i = 0; i < step.count; ++i) {
      const std::size_t source = step.sources.at(i) = step_of_[step.inputs.at(i)];
      if (source == kNone || (i == 0 && passes_on(source, steps_.size()))) continue;
      steps_[source].last_load = steps_.size();
    }
    steps_.push_back(std::move(step));
  }

  void plan(NodeId root) {
    for (std::vector<Visit> path{{root}}; !path.empty();) {
      Visit& visit = path.back();
      const Node& node = graph_[visit.id];
      if (visit.stage == 0 && (step_of_[visit.id] != kNone || is_leaf(visit.id))) {
        path.pop_back();
        continue;
      }
      if (node.op == Op::select && visit.stage > 0) branch(visit);
      if (visit.stage < arity(node.op)) {
        path.push_back({node.inputs.at(visit.stage++)});
        continue;
      }
      if (node.op != Op::select) {
        add({visit.id, arity(node.op), {node.inputs[0], node.inputs[1]}, call(node)});
      }
      step_of_[visit.id] = steps_.size() - 1;
      path.pop_back();
    }
  }

  /// Follows the condition or a branch of an `if`. Only the branch that is taken runs, so what it
  /// computed is forgotten at its end.
  void branch(Visit& visit) {
    if (visit.stage == 1) visit.test = steps_.size();
    for (std::size_t i = visit.test; i < steps_.size() && visit.stage > 1; ++i) {
      const NodeId id = steps_[i].node;
      if (step_of_[id] == i && id != graph_[visit.id].inputs.at(visit.stage - 1)) {
        step_of_[id] = kNone;
      }
    }
    owner_.operations_.insert(Op::logical_not);
    static constexpr std::array kCode{"  call {1}\n  bterm r1, .else{0}",
                                      "  jump .end{0}\n.else{0}:", ".end{0}:"};
    const NodeId input = graph_[visit.id].inputs.at(visit.stage - 1);
    add({visit.id,
         1,
         {input},
         fmt::format(fmt::runtime(kCode.at(visit.stage - 1)), visit.test,
                     label_of(Op::logical_not))});
    if (step_of_[input] != kNone && step_of_[input] > visit.test) step_of_[input] = kNone;
  }

  std::string call(const Node& node) {
    if (node.op == Op::require) {
      return fmt::format(
          "  call calc_commit\n  cmp x1, r1, r0\n  imov x2, {0}\n  ibge x1, x2, .holds{1}\n"
          "  imov x2, {2}\n  fail \"{3}\"\n.holds{1}:",
          node.index, steps_.size(), static_cast<int>(Failure::domain), node.text);
    }
    const Op op = operation_of(graph_, node, owner_.moves_[node.inputs[0]]);
    if (routine_of(op).empty()) throw Trapped("an operation has no bounds", {});
    owner_.operations_.insert(op);
    return "  call " + label_of(op);
  }

  void load(NodeId id, std::size_t source, int argument) {
    const Node& node = graph_[id];
    const int digits = 1 + 2 * argument;
    const auto from = [&](const std::string& address) {
      line(fmt::format("  ld r{0}, {2}\n  ld r{1}, {2} + 1", digits, digits + 1, address));
    };
    if (source != kNone) return from(fmt::format("calc_slots + {}", 2 * steps_[source].slot));
    if (node.op == Op::time) return from("calc_time");
    if (node.op == Op::state) {
      return from(fmt::format("calc_states + {}", 2 * node.index));
    }
    if (const Status status = status_of(node); status.rounded) {
      owner_.literals_ |= status;
      // A bound is at least the least positive digit.
      return line(
          fmt::format("  ld r{0}, ={2}\n"
                      "  ld r{1}, =max(abs({2} - rounded({2})), 2^(MIN_EXPONENT + 1 - PRECISION))",
                      digits, digits + 1, node.op == Op::pi ? "pi" : "(" + node.text + ")"));
    }
    line(fmt::format("  ld r{}, ={}\n  mov r{}, r0", digits,
                     power_of_grossone(graph_, node).value_or(node.text), digits + 1));
  }

  [[nodiscard]] Status status_of(const Node& leaf) const {
    if (leaf.op != Op::number) return {.rounded = leaf.op == Op::pi};
    return literal_answer(leaf.text, owner_.format_).status;
  }

  BoundedCode& owner_;
  const Graph& graph_;
  std::vector<Step> steps_;
  /// By node: the step whose result it is, on the path that is being planned.
  std::vector<std::size_t> step_of_;
};

BoundedCode::BoundedCode(const Graph& graph, Format format) : graph_(graph), format_(format) {
  for (NodeId id = 0; id < graph.size(); ++id) {
    bool moves = graph[id].op == Op::time;
    for (int i = 0; i < arity(graph[id].op); ++i) moves = moves || moves_[graph[id].inputs.at(i)];
    moves_.push_back(moves);
  }
}

void BoundedCode::routine(std::string_view name, std::span<const NodeId> nodes,
                          std::string_view results) {
  Routine routine(*this);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    routine.add_result(nodes[i], fmt::format("{} + {}", results, 2 * i));
  }
  code_ += fmt::format("{}:\n", name);
  routine.write();
  code_ += "  ret\n";
}

Recipe BoundedCode::recipe(std::string main) const {
  return {.main = std::move(main),
          .operations = operations_,
          .assembly = fmt::format("{}calc_slots: .records {}\n", code_, 2 * slots_)};
}

}  // namespace grossone::calc
