#include "host/solver/ensemble/programs.hpp"

#include <fmt/core.h>

#include <set>
#include <utility>

#include "emu/error.hpp"
#include "host/base/text/numeral.hpp"
#include "host/base/text/rational.hpp"
#include "host/model/jumps.hpp"

namespace grossone::ensemble {
namespace {

constexpr std::size_t kMostKept = 64;

}  // namespace

std::vector<std::string> Compiled::warnings() const {
  std::vector<std::string> all = problem.warnings;
  all.insert(all.end(), job.warnings.begin(), job.warnings.end());
  return all;
}

Programs::Programs(ModelSource source, Settings settings, Target target, Grid& grid)
    : source_(std::move(source)), settings_(std::move(settings)), target_(std::move(target)) {
  Holds holds(grid.axes.size());
  std::optional<Problem> problem;
  try {
    problem = read(holds);
  } catch (const InputError&) {
    holds = needed_holds(grid.values(0));
    problem = read(holds);
  }
  for (std::size_t i = 0; i < grid.axes.size(); ++i) {
    const OpenName& open = problem->model.open_names.at(i);
    if (std::ranges::count(grid.axes, open.input, &Axis::input) > 0) {
      throw InputError(fmt::format("--vary gives '{}' twice", settings_.open[i]));
    }
    grid.axes[i].input = open.input;
    grid.axes[i].column = open.column;
  }
  common_ = entries_[holds] = compile(holds, std::move(*problem));
}

Problem Programs::read(const Holds& holds) const {
  const auto source = [&](OdeSettings reading) {
    for (std::size_t i = 0; i < holds.size(); ++i) {
      if (holds[i].empty()) continue;
      reading.held.insert(reading.open[i]);
      reading.set.push_back(reading.open[i] + "=" + holds[i]);
    }
    return source_(reading);
  };
  return read_problem(source, settings_);
}

/// The fewest with which the model can be read.
Programs::Holds Programs::needed_holds(std::span<const Bits> values) const {
  Holds holds;
  for (const Bits value : values) holds.push_back(digit_text(target_.machine.format, value));
  for (std::string& hold : holds) {
    std::string value = std::exchange(hold, "");
    try {
      static_cast<void>(read(holds));
    } catch (const InputError&) {
      hold = std::move(value);
    }
  }
  return holds;
}

std::shared_ptr<Programs::Entry> Programs::compile(const Holds& holds, Problem problem) const {
  auto entry = std::make_shared<Entry>(Entry{{std::move(problem)}});
  Compiled& compiled = entry->compiled;
  const Model& model = compiled.problem.model;
  compiled.job = prepare_solve(model, compiled.problem.options, target_.room());
  compiled.machine = place(target_, compiled.job.program).machine;
  for (const std::string& hold : holds) compiled.held.push_back(!hold.empty());

  const Graph& graph = model.graph;
  entry->exact.emplace(graph);
  std::vector<bool> varied(graph.size());
  for (NodeId id = 0; id < graph.size(); ++id) {
    const Node& node = graph[id];
    bool depends = node.op == Op::input;
    for (int i = 0; i < arity(node.op); ++i) depends = depends || varied[node.inputs.at(i)];
    varied[id] = depends && graph.constant(id);
    if (varied[id]) entry->varied.push_back(id);
    if (node.op == Op::power && varied[node.inputs[1]] && !varied[id]) {
      entry->exponents.push_back(node.inputs[1]);
    }
    if (node.op == Op::select && varied[node.inputs[0]] && !varied[id] && model.noise_step) {
      entry->choices.push_back(node.inputs[0]);
    }
  }
  return entry;
}

std::optional<std::size_t> Programs::axis_of(const Model& model, const Node& input) const {
  const auto& names = model.open_names;
  const auto found = std::ranges::find(names, model.inputs[input.index].name, &OpenName::input);
  return found == names.end() ? std::nullopt : std::optional<std::size_t>(found - names.begin());
}

/// Those whose values a single run would make use of.
std::vector<NodeId> Programs::telling_constants(Entry& entry, std::span<const Bits> values) const {
  const Model& model = entry.compiled.problem.model;
  model::ExactValues& exact = *entry.exact;
  std::vector<NodeId> telling;
  for (const NodeId id : entry.varied) {
    const Node& node = model.graph[id];
    if (node.op != Op::input) {
      exact.renew(id);
    } else if (const std::optional<std::size_t> axis = axis_of(model, node)) {
      const bool is_flag = model.inputs[node.index].is_flag;
      exact.give(id,
                 parse_decimal(is_flag ? "1" : digit_text(target_.machine.format, values[*axis])));
    }
    // Half of all members may fail a comparison, and only noise makes that worth a program.
    if (exact.of(id) == 0 && (model.noise_step || !jumps(node.op))) telling.push_back(id);
  }
  for (const NodeId id : entry.exponents) {
    const std::optional<mpq_class> value = exact.of(id);
    if (value && value->get_den() <= 2) telling.push_back(id);
  }
  for (const NodeId id : entry.choices) {
    if (exact.of(id)) telling.push_back(id);
  }
  return telling;
}

/// Adds the axes behind the telling constants, and says whether there are any.
bool Programs::hold_more(Entry& entry, std::span<const Bits> values, Holds& holds) const {
  const Model& model = entry.compiled.problem.model;
  bool any = false;
  std::set<NodeId> seen;
  for (std::vector<NodeId> open = telling_constants(entry, values); !open.empty();) {
    const NodeId id = open.back();
    open.pop_back();
    if (!seen.insert(id).second) continue;
    const Node& node = model.graph[id];
    open.insert(open.end(), node.inputs.begin(), node.inputs.begin() + arity(node.op));
    const auto axis = node.op == Op::input ? axis_of(model, node) : std::nullopt;
    if (!axis) continue;
    holds[*axis] = digit_text(target_.machine.format, values[*axis]);
    any = true;
  }
  return any;
}

std::shared_ptr<const Compiled> Programs::of(std::span<const Bits> values) {
  Holds holds(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (common().held[i]) holds[i] = digit_text(target_.machine.format, values[i]);
  }
  const std::lock_guard lock(mutex_);
  if (entries_.size() > kMostKept) {
    std::erase_if(entries_, [&](const auto& kept) { return kept.second != common_; });
  }
  while (true) {
    std::shared_ptr<Entry>& entry = entries_[holds];
    if (!entry) entry = compile(holds, read(holds));
    if (!hold_more(*entry, values, holds)) return {entry, &entry->compiled};
  }
}

}  // namespace grossone::ensemble
