#include "host/compiler/schedule.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <unordered_set>

#include "host/device/asm/capacity.hpp"

namespace grossone::compiler {
namespace {

constexpr int kMaxBranchDepth = 500;
/// More than any machine holds. Nested `if`s can repeat a shared node exponentially often.
constexpr std::size_t kMaxSteps = std::size_t{1} << 21;

class Scheduler {
 public:
  Scheduler(const Graph& graph, bool hoist, int program_words)
      : graph_(graph), hoist_(hoist), program_words_(program_words) {}

  std::vector<Step> run(std::span<const NodeId> results) {
    count_uses(results);
    for (std::size_t i = 0; i < results.size(); ++i) results_.emplace(results[i], i);
    region(results, 0);
    return std::move(steps_);
  }

 private:
  void count_uses(std::span<const NodeId> results) {
    std::vector<NodeId> open(results.begin(), results.end());
    while (!open.empty()) {
      const NodeId id = open.back();
      open.pop_back();
      if (uses_[id]++ > 0) continue;
      const Node& node = graph_[id];
      open.insert(open.end(), node.inputs.begin(), node.inputs.begin() + arity(node.op));
    }
  }

  /// Whether a constant is made by operations with no domain to leave.
  bool harmless(NodeId id, int depth = 6) const {
    const Node& node = graph_[id];
    if (is_leaf(node.op)) return true;
    if (depth == 0) return false;
    if (node.op == Op::negate) return harmless(node.inputs[0], depth - 1);
    return (node.op == Op::add || node.op == Op::subtract || node.op == Op::multiply) &&
           harmless(node.inputs[0], depth - 1) && harmless(node.inputs[1], depth - 1);
  }

  bool is_given(NodeId id, int depth) const {
    return is_leaf(graph_[id].op) ||
           (hoist_ && graph_.constant(id) && (depth == 0 || harmless(id)));
  }

  /// The nodes that `roots` need whichever way their branches go, and that have no value yet.
  std::unordered_set<NodeId> certain(std::span<const NodeId> roots, int depth, int nesting) {
    if (nesting > kMaxBranchDepth) {
      throw InputError(fmt::format("'if' is nested more than {} levels deep", kMaxBranchDepth));
    }
    std::unordered_set<NodeId> found;
    std::vector<NodeId> open(roots.begin(), roots.end());
    while (!open.empty()) {
      const NodeId id = open.back();
      open.pop_back();
      if (values_.contains(id) || !found.insert(id).second || is_given(id, depth)) continue;
      const Node& node = graph_[id];
      if (node.op == Op::select) {
        const std::vector<NodeId>& both = common(id, nesting);
        open.insert(open.end(), both.begin(), both.end());
        open.push_back(node.inputs[0]);
      } else {
        open.insert(open.end(), node.inputs.begin(), node.inputs.begin() + arity(node.op));
      }
    }
    return found;
  }

  /// What both branches need goes before them, or a chain of `if`s would double at each link.
  const std::vector<NodeId>& common(NodeId select, int nesting) {
    if (const auto known = common_.find(select); known != common_.end()) return known->second;
    const auto first = certain({&graph_[select].inputs[1], 1}, 1, nesting + 1);
    std::vector<NodeId> both;
    for (const NodeId id : certain({&graph_[select].inputs[2], 1}, 1, nesting + 1)) {
      if (first.contains(id)) both.push_back(id);
    }
    return common_[select] = std::move(both);
  }

  ValueId emit(Step step) {
    if (steps_.size() == kMaxSteps) {
      throw CapacityError("the model is too large", {{"program_words", program_words_}});
    }
    steps_.push_back(std::move(step));
    return steps_.size() - 1;
  }

  /// Computes `roots`. What a branch computes is forgotten at its end.
  ValueId region(std::span<const NodeId> roots, int depth) {
    const auto needed = certain(roots, depth, depth);
    std::vector<NodeId> order(needed.begin(), needed.end());
    std::ranges::sort(order);
    // A product that only one sum uses is left to that sum.
    std::unordered_map<NodeId, int> fused_side;
    std::unordered_set<NodeId> absorbed;
    for (const NodeId id : order) {
      const Node& node = graph_[id];
      if (node.op != Op::add || graph_.constant(id)) continue;
      for (const int side : {1, 0}) {
        const NodeId product = node.inputs.at(side);
        if (graph_[product].op != Op::multiply || graph_.constant(product)) continue;
        if (uses_[product] != 1 || is_given(node.inputs.at(1 - side), depth)) continue;
        fused_side[id] = side;
        absorbed.insert(product);
        break;
      }
    }
    for (const NodeId id : order) {
      if (absorbed.contains(id)) continue;
      const auto fused = fused_side.find(id);
      const ValueId value =
          fused == fused_side.end() ? compute(id, depth) : multiply_add(id, fused->second);
      values_[id] = value;
      if (depth > 0) continue;
      const auto [first, last] = results_.equal_range(id);
      for (auto result = first; result != last; ++result) {
        emit({Step::Kind::result, id, {value}, result->second});
      }
    }
    if (depth == 0) return 0;
    const ValueId value = values_.at(roots[0]);
    for (const NodeId id : order) values_.erase(id);
    return value;
  }

  ValueId multiply_add(NodeId id, int side) {
    const Node& product = graph_[graph_[id].inputs.at(side)];
    return emit({Step::Kind::multiply_add,
                 id,
                 {values_.at(graph_[id].inputs.at(1 - side)), values_.at(product.inputs[0]),
                  values_.at(product.inputs[1])}});
  }

  ValueId compute(NodeId id, int depth) {
    const Node& node = graph_[id];
    if (is_given(id, depth)) return emit({Step::Kind::given, id});
    if (node.op == Op::select) {
      emit({Step::Kind::branch, id, {values_.at(node.inputs[0])}});
      emit({Step::Kind::otherwise, id, {region({&node.inputs[1], 1}, depth + 1)}});
      return emit({Step::Kind::join, id, {region({&node.inputs[2], 1}, depth + 1)}});
    }
    Step step{Step::Kind::compute, id};
    for (int i = 0; i < arity(node.op); ++i) step.inputs.push_back(values_.at(node.inputs.at(i)));
    return emit(std::move(step));
  }

  const Graph& graph_;
  bool hoist_;
  int program_words_;
  std::vector<Step> steps_;
  std::multimap<NodeId, std::size_t> results_;
  std::unordered_map<NodeId, int> uses_;
  std::unordered_map<NodeId, ValueId> values_;
  std::unordered_map<NodeId, std::vector<NodeId>> common_;
};

}  // namespace

std::vector<Step> schedule(const Graph& graph, std::span<const NodeId> results, bool hoist,
                           int program_words) {
  return Scheduler(graph, hoist, program_words).run(results);
}

}  // namespace grossone::compiler
