#include "host/compiler/resume.hpp"

#include <set>

#include "host/compiler/list_schedule.hpp"
#include "host/compiler/logic.hpp"
#include "host/compiler/lowering.hpp"
#include "host/compiler/operations.hpp"
#include "host/compiler/range_survey.hpp"
#include "host/compiler/recurrences.hpp"

namespace grossone::compiler {
namespace {

/// An address in series memory. The first ones are those of firmware/ode/series/memory.hpp.
using Series = int;
constexpr Series kNoSeries = -1;
constexpr Series kZeroSeries = 0;
constexpr Series kClockSeries = 1;
constexpr Series kStateSeries = 2;

/// The routines, in the order in which they run.
enum Stage : std::uint8_t { kSetup, kDigits, kPrepare, kExtend };
constexpr std::array<std::string_view, 4> kStageNames{"model_series_setup", "f_digits", "f_prepare",
                                                      "f_extend"};
/// The terms in a dot product halfway through a usual expansion.
constexpr int kTypicalTerms = 10;
constexpr int kRecordCycles = 30;
/// Each power of an inverse root adds a rounding error; the library does better with many.
constexpr int kMostHalves = 3;

bool passes_on(Op op) {
  return op == Op::watch || op == Op::report || op == Op::moderate || op == Op::require;
}

/// Both branches are computed. If the one that is not taken traps, the general path takes over.
void flatten_branches(Rewriter& out) {
  out.pass([&](NodeId, Node node) {
    if (node.op != Op::select) return out.add(std::move(node));
    const auto [condition, first, second] = node.inputs;
    const NodeId taken = out.make(Op::nonzero, condition);
    return out.sum(out.product(taken, first),
                   out.product(out.difference(out.number("1"), taken), second));
  });
}

class Resumer {
 public:
  Resumer(const Graph& graph, const Machine& machine, int order)
      : rewriter_(graph), machine_(machine), order_(order) {
    lower_logic(rewriter_);
    flatten_branches(rewriter_);
    lower_arithmetic(rewriter_);
  }

  ResumableCode compile(std::span<const NodeId> slopes) {
    std::vector<Handle> roots(slopes.begin(), slopes.end());
    std::vector<NodeId> results;
    for (const Handle slope : slopes) results.push_back(rewriter_[slope]);
    partials_ = add_partials(rewriter_, results);
    const std::vector<bool> for_slopes = rewriter_.needed_by(roots);
    for (const auto& [id, pair] : partials_) {
      for (const NodeId partial : pair) roots.push_back(rewriter_.keep(partial));
    }
    const std::vector<bool> needed = rewriter_.needed_by(roots);
    still_ = stepwise_nodes(graph());
    homes_.resize(graph().size());
    next_series_ = kStateSeries + static_cast<int>(slopes.size());

    for (NodeId id = 0; id < graph().size(); ++id) {
      if (needed[id]) place(id);
    }
    for (NodeId id = 0; id < graph().size(); ++id) {
      if (!needed[id]) continue;
      line_ = graph()[id].line;
      start(id, graph().constant(id) ? kSetup : for_slopes[id] ? kDigits : kPrepare);
      if (!still_[id]) extend(id);
    }
    return finish(results);
  }

 private:
  [[nodiscard]] const Graph& graph() const { return rewriter_.graph(); }

  Series new_home() { return next_series_++; }

  /// A record in the assembler's notation, down to G^-degree.
  Series constant(const std::string& text, int degree = 0) {
    const auto [entry, added] = constants_.try_emplace(text);
    if (!added) return entry->second;
    entry->second = new_home();
    add(kSetup,
        fmt::format("  degree {}\n  ld r1, ={}\n  sput r1, {}\n  degree 0", degree, text,
                    entry->second),
        {}, entry->second, 1, 0);
    return entry->second;
  }

  /// Digit j is this expression in j.
  Series by_order(std::string_view digit) {
    return constant(fmt::format("sum(j, 1, {}, {}*G^-j)", order_, digit), order_);
  }

  static void list(std::vector<Series>& table, std::size_t number, Series home) {
    if (number >= table.size()) table.resize(number + 1, kZeroSeries);
    table[number] = home;
  }

  void place(NodeId id) {
    const Node& node = graph()[id];
    if (node.op == Op::time) {
      homes_[id] = kClockSeries;
    } else if (node.op == Op::state) {
      homes_[id] = kStateSeries + static_cast<int>(node.index);
    } else {
      homes_[id] = passes_on(node.op) ? homes_[node.inputs[0]] : new_home();
    }
    if (node.op == Op::watch) list(code_.watches, node.index, homes_[id]);
    if (node.op == Op::side) list(code_.switches, node.index, homes_[node.inputs[0]]);
    if (node.op == Op::report) list(code_.switches, node.index, homes_[node.inputs[1]]);
  }

  /// Adds code that reads and writes digit n of these series.
  void add(Stage stage, std::string text, std::initializer_list<Series> reads, Series written,
           int issue, int latency) {
    Task task{std::move(text), line_, {}, issue, latency};
    auto& writers = writers_.at(stage);
    for (const Series home : reads) {
      if (const auto found = writers.find(home); found != writers.end()) {
        task.after.push_back(found->second);
      }
    }
    writers[written] = tasks_.at(stage).size();
    tasks_.at(stage).push_back(std::move(task));
  }

  void form(Stage stage, std::string_view name, Series d, Series a, Series b) {
    const bool dot = name == "sdot" || name == "stail";
    const int sums = dot ? 4 : name == "sadd" || name == "ssub" ? 1 : 0;
    add(stage, fmt::format("  {} {}, {}, {}", name, d, a, b), {a, name == "stail" ? a : b}, d,
        dot ? (kTypicalTerms + machine_.lanes - 1) / machine_.lanes : 1,
        machine_.multiplier_stages + sums * machine_.adder_stages);
  }

  /// The finite digit.
  void start(NodeId id, Stage stage) {
    const Node& node = graph()[id];
    const Series d = homes_[id];
    const Series a = homes_[node.inputs[0]];
    const Series b = homes_[node.inputs[1]];
    switch (node.op) {
      case Op::time:
      case Op::state:
      case Op::watch:
      case Op::report: return;
      case Op::require:
        return add(stage, fmt::format("  sdigit r1, {}\n  {}", a, requirement(node, 1)), {a},
                   kNoSeries, 1, 0);
      case Op::number:
      case Op::pi:
        return add(
            stage,
            fmt::format("  ld r1, ={}\n  sput r1, {}", node.op == Op::pi ? "pi" : node.text, d), {},
            d, 1, 0);
      case Op::input:
        return add(stage, fmt::format("  ld r1, model_inputs + {}\n  sput r1, {}", node.index, d),
                   {}, d, 1, 0);
      case Op::moderate:
        return add(
            stage,
            fmt::format("  sdigit r1, {}\n  model_unless_moderate r1, model_cannot_resume", b), {b},
            kNoSeries, 1, 0);
      case Op::negate: return form(stage, "ssub", d, kZeroSeries, a);
      case Op::add: return form(stage, "sadd", d, a, b);
      case Op::subtract: return form(stage, "ssub", d, a, b);
      case Op::multiply: return form(stage, "sscale", d, a, b);
      case Op::half_power:
        if (const int halves = -std::stoi(graph()[node.inputs[1]].text);
            halves > 0 && halves <= kMostHalves && stage == kDigits) {
          return inverse_root_power(d, a, halves);
        }
        [[fallthrough]];
      default:
        return add(stage, fmt::format("{}\n  sput r1, {}", on_records(node), d),
                   {a, arity(node.op) == 2 ? b : a}, d, kRecordCycles, machine_.multiplier_stages);
    }
  }

  /// d = u^(-halves/2), as every force between bodies has it. Newton's rule for y = u^(-1/2) needs
  /// no division, so many such roots can be under way at once.
  void inverse_root_power(Series d, Series u, int halves) {
    const Series y = new_home();
    const Series w = new_home();
    const auto step = [&](std::string_view name, auto... homes) { form(kDigits, name, homes...); };
    add(kDigits, fmt::format("  model_root_scale {}, {}", y, u), {u}, y, kRecordCycles, 0);
    step("sscale", w, u, y);
    step("sscale", w, w, y);  // from 1 to 2, where a parabola gives 8 bits
    step("sscale", d, w, constant("0.1477"));
    step("sadd", d, d, constant("-0.7305"));
    step("sscale", d, d, w);
    step("sadd", d, d, constant("1.5796"));
    step("sscale", y, y, d);
    for (int bits = 8; bits < precision(machine_.format) + 2; bits = 2 * bits - 1) {
      step("sscale", w, u, y);
      step("sscale", w, w, y);
      step("ssub", w, constant("1"), w);
      step("sscale", w, w, y);
      step("sscale", w, w, constant("1/2"));
      step("sadd", y, y, w);
    }
    reciprocals_.try_emplace(u, w);
    step("sscale", w, y, y);
    step("sscale", d, y, halves == 1 ? constant("1") : w);
  }

  /// Leaves the node's finite digit in r1.
  std::string on_records(const Node& node) {
    // Where the value jumps, the finite digit must not decide: a horizon makes that a trap.
    const bool jumps = reads_only_sign(node.op) || node.op == Op::floor || node.op == Op::mod ||
                       node.op == Op::atan2;
    const int inputs = node.op == Op::half_power ? 1 : arity(node.op);
    std::string text;
    for (int i = 0; i < inputs; ++i) {
      text += fmt::format("  sdigit r{}, {}\n", i + 1, homes_[node.inputs.at(i)]);
      if (jumps && !still_[node.inputs.at(i)])
        text += fmt::format("  trunc r{0}, r{0}, -UNIT\n", i + 1);
    }
    const std::string_view routine = library_routine(node.op);
    if (routine.empty()) {
      return text + fmt::format("  {} r1, r1{}", mnemonic(node.op), inputs == 2 ? ", r2" : "");
    }
    if (node.op != Op::past) library_.insert(routine);
    if (node.op == Op::half_power)
      text += fmt::format("  imov x2, {}\n", graph()[node.inputs[1]].text);
    return text + fmt::format("  imov x1, -1\n  call {}", routine);
  }

  /// Digit n, for n from 1. A series that does not move has zeros there.
  void extend(NodeId id) {
    const Node& node = graph()[id];
    const auto [first, second, unused] = node.inputs;
    const Series d = homes_[id];
    const Series a = homes_[first];
    const Series b = homes_[second];
    if (arity(node.op) == 0 || passes_on(node.op)) return;
    if (node.op == Op::multiply && still_[first]) return form(kExtend, "sscale", d, b, a);
    if (node.op == Op::multiply) return form(kExtend, still_[second] ? "sscale" : "sdot", d, a, b);
    if (node.op == Op::divide) return extend_quotient(d, first, second);
    if (!partials_.contains(id)) return start(id, kExtend);

    bool is_first = true;
    for (int i = 0; i < arity(node.op); ++i) {
      if (still_[node.inputs.at(i)]) continue;
      const Series part = is_first ? d : new_home();
      form(kExtend, "stail", part, weighted(node.inputs.at(i)), homes_[partials_.at(id).at(i)]);
      if (!is_first) form(kExtend, "sadd", d, d, part);
      is_first = false;
    }
    form(kExtend, "sterm", d, d, by_order("1/j"));
  }

  /// q[n] = (a[n] - the sum of b[j] q[n - j] for j from 1) / b[0]
  void extend_quotient(Series q, NodeId a, NodeId b) {
    if (still_[b]) return form(kExtend, "sscale", q, homes_[a], reciprocal(b));
    form(kExtend, "stail", q, homes_[b], q);
    form(kExtend, "ssub", q, homes_[a], q);
    form(kExtend, "sscale", q, q, reciprocal(b));
  }

  Series reciprocal(NodeId id) {
    const auto [entry, added] = reciprocals_.try_emplace(homes_[id]);
    if (!added) return entry->second;
    entry->second = new_home();
    add(graph().constant(id) ? kSetup : kPrepare,
        fmt::format("  model_reciprocal {}, {}", entry->second, homes_[id]), {homes_[id]},
        entry->second, kRecordCycles, 0);
    return entry->second;
  }

  /// D of the node.
  Series weighted(NodeId id) {
    const auto [entry, added] = weighted_.try_emplace(homes_[id]);
    if (!added) return entry->second;
    entry->second = new_home();
    form(kExtend, "sterm", entry->second, homes_[id], by_order("j"));
    return entry->second;
  }

  ResumableCode finish(std::span<const NodeId> slopes) {
    ResumableCode code = std::move(code_);
    for (const NodeId slope : slopes) code.slopes.push_back(homes_[slope]);
    code.series = next_series_;
    code.routines.add(".include \"resumable.s\"");
    for (std::size_t stage = 0; stage < tasks_.size(); ++stage) {
      code.routines.add("\n{}:", kStageNames.at(stage));
      add_scheduled(tasks_.at(stage), code.routines);
      code.routines.add("  ret");
    }
    for (const std::string_view name : library_) code.routines.add(".include \"math/{}.s\"", name);
    return code;
  }

  Rewriter rewriter_;
  const Machine& machine_;
  int order_;
  Partials partials_;
  std::vector<bool> still_;
  std::vector<Series> homes_;
  std::map<Series, Series> reciprocals_;
  std::map<Series, Series> weighted_;
  std::map<std::string, Series> constants_;
  ResumableCode code_;
  std::array<std::vector<Task>, kStageNames.size()> tasks_;
  std::array<std::map<Series, std::size_t>, kStageNames.size()> writers_;
  std::set<std::string_view> library_;
  Series next_series_ = 0;
  int line_ = 0;
};

}  // namespace

ResumableCode compile_resumable(const Graph& graph, std::span<const NodeId> slopes,
                                const Machine& machine, int order) {
  return Resumer(graph, machine, order).compile(slopes);
}

}  // namespace grossone::compiler
