#include "host/solver/sparsity.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "host/compiler/sensitivity/tangents.hpp"
#include "host/model/jumps.hpp"

namespace grossone {
namespace {

using Lists = std::vector<std::vector<std::uint32_t>>;

/// Finds the variables that expressions depend on.
class Walk {
 public:
  explicit Walk(const Model& model)
      : graph_(model.graph), delayed_(model.delayed_states), seen_in_(graph_.size()) {}

  /// The expressions that decide a jump on the way are added to `levels`.
  std::vector<std::uint32_t> from(std::vector<NodeId> open, std::vector<NodeId>& levels) {
    std::vector<std::uint32_t> variables;
    for (++round_; !open.empty();) {
      const NodeId id = open.back();
      open.pop_back();
      if (std::exchange(seen_in_[id], round_) == round_ || graph_.constant(id)) continue;
      const Node& node = graph_[id];
      if (node.op == Op::state) variables.push_back(node.index);
      if (node.op == Op::past) {  // a delay may be much shorter than the step
        variables.push_back(delayed_.at(std::stoul(graph_[node.inputs[0]].text)));
      }
      if (jumps(node.op)) levels.push_back(id);
      if (node.op == Op::select) levels.push_back(node.inputs[0]);
      open.insert(open.end(), node.inputs.begin(), node.inputs.begin() + arity(node.op));
    }
    std::ranges::sort(variables);
    variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
    return variables;
  }

 private:
  const Graph& graph_;
  const std::vector<std::uint32_t>& delayed_;
  std::vector<std::size_t> seen_in_;
  std::size_t round_ = 0;
};

/// For each equation, the variables that it depends on, and its own. While the solution slides
/// along a jump, that jump depends on the slopes of the variables which decide it.
Lists dependencies(const Model& model) {
  Lists rows(sensitivity::own_states(model));
  Walk walk(model);
  for (std::uint32_t i = 0; i < rows.size(); ++i) {
    std::vector<NodeId> roots{model.states[i].slope};
    std::vector<NodeId> levels;
    std::vector<NodeId> ignored;
    walk.from(roots, levels);
    for (const std::uint32_t j : walk.from(levels, ignored)) roots.push_back(model.states[j].slope);
    rows[i] = walk.from(roots, ignored);
    if (std::ranges::count(rows[i], i) == 0) rows[i].push_back(i);
  }
  // A sensitivity depends on what its variable does, and on the sensitivities of those.
  for (std::size_t k = 0; k < model.perturbations.size(); ++k) {
    for (std::size_t i = 0; i < sensitivity::own_states(model); ++i) {
      std::vector<std::uint32_t> row = rows[i];
      for (const std::uint32_t j : rows[i]) row.push_back(sensitivity::state_of(model, k, j));
      rows.push_back(std::move(row));
    }
  }
  return rows;
}

Lists transposed(const Lists& rows) {
  Lists columns(rows.size());
  for (std::uint32_t i = 0; i < rows.size(); ++i) {
    for (const std::uint32_t j : rows[i]) columns[j].push_back(i);
  }
  return columns;
}

/// Gives each column the first colour that none of its rows has met.
std::vector<std::uint32_t> colours_of(const Lists& rows, const Lists& columns) {
  std::vector<std::uint32_t> colours(rows.size());
  std::vector<std::size_t> barred_for(rows.size() + 1, rows.size());
  for (std::size_t j = 0; j < rows.size(); ++j) {
    for (const std::uint32_t i : columns[j]) {
      for (const std::uint32_t other : rows[i]) barred_for[colours[other]] = j;
    }
    for (colours[j] = 1; barred_for[colours[j]] == j;) ++colours[j];
  }
  return colours;
}

}  // namespace

std::optional<Sparsity> find_sparsity(const Model& model, std::size_t most_entries) {
  const std::size_t size = model.states.size();
  if (size > most_entries) return std::nullopt;
  // These two lose each variable as it is eliminated.
  Lists rows = dependencies(model);
  Lists columns = transposed(rows);
  std::size_t entries = 0;
  for (const auto& row : rows) entries += row.size();
  if (entries > most_entries) return std::nullopt;

  Sparsity result{.colours = colours_of(rows, columns)};
  result.rows.resize(size);
  std::vector<bool> present(size * size);
  for (std::size_t i = 0; i < size; ++i) {
    for (const std::uint32_t j : rows[i]) {
      present[i * size + j] = true;
      result.rows[i].push_back({j});
    }
  }

  // Markowitz's rule: next comes the variable that can fill the fewest places.
  std::vector<std::uint32_t> left(size);
  std::iota(left.begin(), left.end(), 0);
  std::vector<std::size_t> position(size);
  while (!left.empty()) {
    const std::uint32_t pivot = *std::ranges::min_element(
        left, {}, [&](std::uint32_t k) { return (rows[k].size() - 1) * (columns[k].size() - 1); });
    std::erase(left, pivot);
    std::erase(rows[pivot], pivot);
    std::erase(columns[pivot], pivot);
    result.products += rows[pivot].size() * columns[pivot].size();
    position[pivot] = result.order.size();
    result.order.push_back(pivot);
    for (const std::uint32_t j : rows[pivot]) std::erase(columns[j], pivot);
    for (const std::uint32_t i : columns[pivot]) {
      std::erase(rows[i], pivot);
      for (const std::uint32_t j : rows[pivot]) {
        if (present[i * size + j]) continue;
        if (++entries > most_entries) return std::nullopt;
        present[i * size + j] = true;
        rows[i].push_back(j);
        columns[j].push_back(i);
        result.rows[i].push_back({j, true});
      }
    }
  }
  for (auto& row : result.rows) {
    std::ranges::sort(row, {},
                      [&](const Sparsity::Entry& entry) { return position[entry.column]; });
  }
  return result;
}

}  // namespace grossone
