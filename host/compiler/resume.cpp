#include "host/compiler/resume.hpp"

#include <memory>

#include "host/base/text/rational.hpp"
#include "host/compiler/list_schedule.hpp"
#include "host/compiler/logic.hpp"
#include "host/compiler/lowering.hpp"
#include "host/compiler/operations.hpp"
#include "host/compiler/range_survey.hpp"
#include "host/compiler/recurrences.hpp"
#include "host/model/functions.hpp"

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

/// Code that stays together. It is written once all have been put in order.
struct Piece {
  int line = 0;
  std::function<void(Linkage&, ir::Writer&)> write;
};

ir::Reg digit_of(ir::Writer& out, Series series) {
  return out.compute(Opcode::sdigit, 0, ir::number(series)).reg;
}

void put(ir::Writer& out, ir::Reg value, Series series) {
  out.emit(Opcode::sput, value, 0, ir::number(series));
}

void put_from(ir::Writer& out, ir::Value address, Series series) {
  put(out, out.compute(Opcode::ld, 0, address).reg, series);
}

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
    for (const NodeId slope : results) code_.slopes.push_back(homes_[slope]);
    code_.series = next_series_;
    return std::move(code_);
  }

  void define_routines(Linkage& linkage, std::uint32_t file) const {
    for (std::size_t stage = 0; stage < tasks_.size(); ++stage) {
      ir::Writer out = linkage.write(kStageNames.at(stage));
      for (const std::size_t next : schedule_tasks(tasks_.at(stage))) {
        const Piece& piece = pieces_.at(stage)[next];
        out.set_line(piece.line > 0 ? SourceLine{file, piece.line} : out.function().line);
        piece.write(linkage, out);
      }
      linkage.define(out);
    }
  }

 private:
  [[nodiscard]] const Graph& graph() const { return rewriter_.graph(); }

  Series new_home() { return next_series_++; }

  /// A series whose digits from `first` on are these fractions.
  Series constant(std::span<const std::pair<long, long>> fractions, int first) {
    Record record;
    for (const auto& [above, below] : fractions) {
      const Bits digit = nearest_digit(machine_.format, mpq_class(above) / below).value_or(0);
      record.terms.push_back({digit, -(first + std::ssize(record.terms)) * kPowerUnit});
    }
    const Series home = new_home();
    const auto write = [record, home](Linkage& linkage, ir::Writer& out) {
      const Power degree = -record.terms.back().power / kPowerUnit;
      if (degree > 0) out.emit(Opcode::degree, 0, 0, ir::number(degree));
      put_from(out, linkage.module().literal(record), home);
      if (degree > 0) out.emit(Opcode::degree);
    };
    add(kSetup, write, {}, home, 1, 0);
    return home;
  }

  Series constant(long above, long below = 1) {
    const auto [entry, added] = constants_.try_emplace({above, below});
    if (added) entry->second = constant({&entry->first, 1}, 0);
    return entry->second;
  }

  /// Digit j is j, or 1/j.
  Series by_order(bool inverse) {
    Series& home = orders_.at(inverse ? 1 : 0);
    if (home != kZeroSeries) return home;
    std::vector<std::pair<long, long>> fractions;
    for (long j = 1; j <= order_; ++j) fractions.emplace_back(inverse ? 1 : j, inverse ? j : 1);
    return home = constant(fractions, 1);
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
  void add(Stage stage, decltype(Piece::write) write, std::initializer_list<Series> reads,
           Series written, int issue, int latency) {
    pieces_.at(stage).push_back({line_, std::move(write)});
    Task task{{}, issue, latency};
    auto& writers = writers_.at(stage);
    for (const Series home : reads) {
      if (const auto found = writers.find(home); found != writers.end()) {
        task.after.push_back(found->second);
      }
    }
    writers[written] = tasks_.at(stage).size();
    tasks_.at(stage).push_back(std::move(task));
  }

  void form(Stage stage, Opcode op, Series d, Series a, Series b) {
    const bool dot = op == Opcode::sdot || op == Opcode::stail;
    const int sums = dot ? 4 : op == Opcode::sadd || op == Opcode::ssub ? 1 : 0;
    const auto write = [=](Linkage&, ir::Writer& out) {
      out.emit_series(op, {ir::number(d), ir::number(a), ir::number(b)});
    };
    add(stage, write, {a, op == Opcode::stail ? a : b}, d,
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
        return add(
            stage, [this, id](Linkage& linkage, ir::Writer& out) { on_records(linkage, out, id); },
            {a}, kNoSeries, 1, 0);
      case Op::number:
      case Op::pi:
      case Op::input: {
        const auto write = [this, id, d](Linkage& linkage, ir::Writer& out) {
          const Node& leaf = graph()[id];
          put_from(out,
                   leaf.op == Op::input ? linkage.address("model_inputs", leaf.index)
                                        : literal_address(linkage.module(), leaf),
                   d);
        };
        return add(stage, write, {}, d, 1, 0);
      }
      case Op::moderate: {
        const auto write = [b](Linkage& linkage, ir::Writer& out) {
          linkage.call(out, "model_require_moderate", std::array{digit_of(out, b)});
        };
        return add(stage, write, {b}, kNoSeries, 1, 0);
      }
      case Op::negate: return form(stage, Opcode::ssub, d, kZeroSeries, a);
      case Op::add: return form(stage, Opcode::sadd, d, a, b);
      case Op::subtract: return form(stage, Opcode::ssub, d, a, b);
      case Op::multiply: return form(stage, Opcode::sscale, d, a, b);
      case Op::half_power:
        if (const int halves = -std::stoi(graph()[node.inputs[1]].text);
            halves > 0 && halves <= kMostHalves && stage == kDigits) {
          return inverse_root_power(d, a, halves);
        }
        [[fallthrough]];
      default: {
        const auto write = [this, id, d](Linkage& linkage, ir::Writer& out) {
          put(out, on_records(linkage, out, id), d);
        };
        return add(stage, write, {a, arity(node.op) == 2 ? b : a}, d, kRecordCycles,
                   machine_.multiplier_stages);
      }
    }
  }

  /// d = u^(-halves/2), as every force between bodies has it. Newton's rule for y = u^(-1/2) needs
  /// no division, so many such roots can be under way at once.
  void inverse_root_power(Series d, Series u, int halves) {
    const Series y = new_home();
    const Series w = new_home();
    const auto step = [&](Opcode op, auto... homes) { form(kDigits, op, homes...); };
    const auto write = [y, u](Linkage& linkage, ir::Writer& out) {
      put(out, linkage.call(out, "model_root_scale", std::array{digit_of(out, u)}), y);
    };
    add(kDigits, write, {u}, y, kRecordCycles, 0);
    step(Opcode::sscale, w, u, y);
    step(Opcode::sscale, w, w, y);  // from 1 to 2, where a parabola gives 8 bits
    step(Opcode::sscale, d, w, constant(1477, 10000));
    step(Opcode::sadd, d, d, constant(-7305, 10000));
    step(Opcode::sscale, d, d, w);
    step(Opcode::sadd, d, d, constant(15796, 10000));
    step(Opcode::sscale, y, y, d);
    for (int bits = 8; bits < precision(machine_.format) + 2; bits = 2 * bits - 1) {
      step(Opcode::sscale, w, u, y);
      step(Opcode::sscale, w, w, y);
      step(Opcode::ssub, w, constant(1), w);
      step(Opcode::sscale, w, w, y);
      step(Opcode::sscale, w, w, constant(1, 2));
      step(Opcode::sadd, y, y, w);
    }
    reciprocals_.try_emplace(u, w);
    step(Opcode::sscale, w, y, y);
    step(Opcode::sscale, d, y, halves == 1 ? constant(1) : w);
  }

  /// Returns the node's finite digit.
  ir::Reg on_records(Linkage& linkage, ir::Writer& out, NodeId id) const {
    const Node& node = graph()[id];
    // Where the value jumps, the finite digit must not decide: a horizon makes that a trap.
    const bool jumps = reads_only_sign(node.op) || node.op == Op::floor || node.op == Op::mod ||
                       node.op == Op::atan2;
    std::vector<ir::Reg> inputs(node.op == Op::half_power ? 1 : arity(node.op));
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      inputs[i] = digit_of(out, homes_[node.inputs.at(i)]);
      if (jumps && !still_[node.inputs.at(i)])
        inputs[i] = out.compute(Opcode::trunc, inputs[i], ir::number(-kPowerUnit)).reg;
    }
    return write_operation(linkage, out, graph(), node, inputs);
  }

  /// Digit n, for n from 1. A series that does not move has zeros there.
  void extend(NodeId id) {
    const Node& node = graph()[id];
    const auto [first, second, unused] = node.inputs;
    const Series d = homes_[id];
    const Series a = homes_[first];
    const Series b = homes_[second];
    if (arity(node.op) == 0 || passes_on(node.op)) return;
    if (node.op == Op::multiply && still_[first]) return form(kExtend, Opcode::sscale, d, b, a);
    if (node.op == Op::multiply)
      return form(kExtend, still_[second] ? Opcode::sscale : Opcode::sdot, d, a, b);
    if (node.op == Op::divide) return extend_quotient(d, first, second);
    if (!partials_.contains(id)) return start(id, kExtend);

    bool is_first = true;
    for (int i = 0; i < arity(node.op); ++i) {
      if (still_[node.inputs.at(i)]) continue;
      const Series part = is_first ? d : new_home();
      form(kExtend, Opcode::stail, part, weighted(node.inputs.at(i)),
           homes_[partials_.at(id).at(i)]);
      if (!is_first) form(kExtend, Opcode::sadd, d, d, part);
      is_first = false;
    }
    form(kExtend, Opcode::sterm, d, d, by_order(true));
  }

  /// q[n] = (a[n] - the sum of b[j] q[n - j] for j from 1) / b[0]
  void extend_quotient(Series q, NodeId a, NodeId b) {
    if (still_[b]) return form(kExtend, Opcode::sscale, q, homes_[a], reciprocal(b));
    form(kExtend, Opcode::stail, q, homes_[b], q);
    form(kExtend, Opcode::ssub, q, homes_[a], q);
    form(kExtend, Opcode::sscale, q, q, reciprocal(b));
  }

  Series reciprocal(NodeId id) {
    const auto [entry, added] = reciprocals_.try_emplace(homes_[id]);
    if (!added) return entry->second;
    entry->second = new_home();
    const auto write = [to = entry->second, from = homes_[id]](Linkage&, ir::Writer& out) {
      const ir::Reg one = out.compute(Opcode::real, 0, ir::number(1)).reg;
      put(out, out.compute(Opcode::div, one, {digit_of(out, from)}).reg, to);
    };
    add(graph().constant(id) ? kSetup : kPrepare, write, {homes_[id]}, entry->second, kRecordCycles,
        0);
    return entry->second;
  }

  /// D of the node.
  Series weighted(NodeId id) {
    const auto [entry, added] = weighted_.try_emplace(homes_[id]);
    if (!added) return entry->second;
    entry->second = new_home();
    form(kExtend, Opcode::sterm, entry->second, homes_[id], by_order(false));
    return entry->second;
  }

  Rewriter rewriter_;
  const Machine& machine_;
  int order_;
  Partials partials_;
  std::vector<bool> still_;
  std::vector<Series> homes_;
  std::map<Series, Series> reciprocals_;
  std::map<Series, Series> weighted_;
  std::map<std::pair<long, long>, Series> constants_;
  std::array<Series, 2> orders_{};
  ResumableCode code_;
  std::array<std::vector<Task>, kStageNames.size()> tasks_;
  std::array<std::map<Series, std::size_t>, kStageNames.size()> writers_;
  std::array<std::vector<Piece>, kStageNames.size()> pieces_;
  Series next_series_ = 0;
  int line_ = 0;
};

}  // namespace

ResumableCode compile_resumable(const Graph& graph, std::span<const NodeId> slopes,
                                const Machine& machine, int order) {
  const auto resumer = std::make_shared<Resumer>(graph, machine, order);
  ResumableCode code = resumer->compile(slopes);
  code.define_routines = [resumer](Linkage& linkage, std::uint32_t file) {
    resumer->define_routines(linkage, file);
  };
  return code;
}

}  // namespace grossone::compiler
