#include "host/compiler/sensitivity/equations.hpp"

#include "host/compiler/rates.hpp"

namespace grossone::sensitivity {
namespace {

using compiler::Switch;

/// What is zero where a constant changes its formula. The logic has been lowered.
std::optional<NodeId> level_of_constant(Rewriter& out, NodeId id) {
  const Node node = out.graph()[id];
  const auto [a, b, c] = node.inputs;
  switch (node.op) {
    case Op::heav:
    case Op::sign:
    case Op::abs:
    case Op::nonzero:
    case Op::select: return a;
    case Op::min:
    case Op::max: return out.difference(a, b);
    case Op::floor: return out.difference(a, id);
    case Op::mod: return id;
    case Op::atan2:
      return out.make(Op::select, out.make(Op::max, b, out.number("0")), out.number("1"), a);
    default: return std::nullopt;
  }
}

/// What is zero where a constant has a branch point. The constant then has a kink if this level
/// only touches zero, as in sqrt(p^2).
std::optional<NodeId> level_of_root(Rewriter& out, NodeId id) {
  const Node node = out.graph()[id];
  const auto [a, b, c] = node.inputs;
  switch (node.op) {
    case Op::sqrt: return a;
    case Op::power:  // with an exponent above 1/2 it is smooth enough
      return out.make(Op::select, out.make(Op::heav, out.difference(out.number("0.5"), b)), a,
                      out.number("1"));
    default: return std::nullopt;
  }
}

std::vector<Kink> find_kinks(Rewriter& out, const Model& model) {
  std::vector<Handle> roots = model.table_values;
  roots.push_back(model.from);
  const std::size_t own = own_states(model);
  for (std::size_t i = 0; i < own; ++i) {
    roots.insert(roots.end(), {model.states[i].slope, model.states[i].initial});
  }
  for (const Event& event : model.events) {
    roots.push_back(event.condition);
    for (const Event::Assignment& change : event.assignments) {
      if (change.state < own) roots.push_back(change.value);
    }
  }
  const std::vector<bool> needed = out.needed_by(roots);
  std::vector<Handle> levels;
  std::vector<int> lines;
  std::vector<bool> is_root;
  for (NodeId id = 0; id < needed.size(); ++id) {
    // A constant can also choose between two branches that are not constants.
    const NodeId decider = out.graph()[id].op == Op::select ? out.graph()[id].inputs[0] : id;
    if (!needed[id] || !out.graph().constant(decider)) continue;
    const std::optional<NodeId> root = level_of_root(out, id);
    if (const std::optional<NodeId> level = root ? root : level_of_constant(out, id)) {
      levels.push_back(out.keep(*level));
      is_root.push_back(root.has_value());
      lines.push_back(out.graph()[id].line);
    }
  }

  std::vector<NodeId> moved(levels.size(), out.number("0"));
  for (std::size_t k = 0; k < model.perturbations.size(); ++k) {
    const std::vector<Handle> tangents = add_tangents(out, model, k, levels);
    const std::vector<Handle> curvatures = add_tangents(out, model, k, tangents);
    for (std::size_t i = 0; i < levels.size(); ++i) {
      const NodeId motion = out[is_root[i] ? curvatures[i] : tangents[i]];
      if (!out.is_number(motion, "0")) moved[i] = out.sum(moved[i], out.make(Op::nonzero, motion));
    }
  }
  std::vector<Kink> kinks;
  for (std::size_t i = 0; i < levels.size(); ++i) {
    if (out.is_number(moved[i], "0")) continue;
    const NodeId reached = out.make(Op::select, out[levels[i]], out.number("0"), moved[i]);
    kinks.push_back({out.keep(reached), lines[i]});
  }
  return kinks;
}

void add_levels(Rewriter& out, const Model& model, std::span<const Switch> switches,
                Equations& result) {
  std::vector<Switch> all(switches.begin(), switches.end());
  for (const Event& event : model.events) {
    all.push_back({.level = event.condition,
                   .kind = event.assignments.empty() ? Switch::Kind::bound : Switch::Kind::jump});
  }
  std::vector<Handle> roots;
  roots.reserve(all.size() + 1);
  for (const Switch& entry : all) {
    roots.push_back(entry.kind == Switch::Kind::bound ? out.keep(out.number("0")) : entry.level);
  }
  std::vector<std::vector<Handle>> columns{roots, compiler::add_rates(out, roots)};
  roots.push_back(model.from);
  for (std::size_t k = 0; k < model.perturbations.size(); ++k) {
    columns.push_back(add_tangents(out, model, k, roots));
  }

  for (std::size_t i = 0; i < all.size(); ++i) {
    Level& level = result.levels.emplace_back(Level{all[i].kind});
    if (level.kind == Switch::Kind::bound) continue;
    for (const std::vector<Handle>& column : columns) level.values.push_back(column[i]);
  }
  std::vector<Handle> of_relays;
  for (const std::vector<Handle>& tangents : std::span(columns).subspan(2)) {
    result.start_shifts.push_back(tangents.back());
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (all[i].relay) of_relays.push_back(tangents[i]);
    }
  }
  result.drifts = compiler::add_rates(out, of_relays);
}

}  // namespace

Equations add_equations(Rewriter& graph, const Model& model, std::span<const Switch> switches) {
  Equations result{.kinks = find_kinks(graph, model)};
  std::vector<Handle> slopes;
  for (std::size_t i = 0; i < own_states(model); ++i) slopes.push_back(model.states[i].slope);
  for (std::size_t k = 0; k < model.perturbations.size(); ++k) {
    for (const Handle slope : add_tangents(graph, model, k, slopes)) result.slopes.push_back(slope);
  }
  add_levels(graph, model, switches, result);
  graph.pass([&](NodeId, Node node) {
    return node.op == Op::perturbed ? node.inputs[0] : graph.add(std::move(node));
  });
  return result;
}

}  // namespace grossone::sensitivity
