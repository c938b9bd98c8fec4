#include "host/model/graph.hpp"

#include <algorithm>

namespace grossone {
namespace {

constexpr NodeId kFreeSlot = UINT32_MAX;

}  // namespace

NodeId& Graph::slot_of(const Node& node) {
  constexpr std::uint64_t kGolden = 0x9e3779b97f4a7c15;
  std::uint64_t hash = node.text.empty() ? 0 : std::hash<std::string>()(node.text);
  for (const std::uint32_t field : {static_cast<std::uint32_t>(node.op), node.inputs[0],
                                    node.inputs[1], node.inputs[2], node.index}) {
    hash = (hash ^ hash >> 32 ^ field) * kGolden;
  }
  for (std::size_t place = hash >> 32;; ++place) {
    NodeId& slot = slots_[place & (slots_.size() - 1)];
    if (slot == kFreeSlot) return slot;
    const Node& other = nodes_[slot];
    if (other.op == node.op && other.inputs == node.inputs && other.index == node.index &&
        other.text == node.text) {
      return slot;
    }
  }
}

NodeId Graph::add(Node node) {
  if (2 * nodes_.size() >= slots_.size()) {
    slots_.assign(std::max<std::size_t>(64, 4 * nodes_.size()), kFreeSlot);
    for (NodeId id = 0; id < size(); ++id) slot_of(nodes_[id]) = id;
  }
  NodeId& slot = slot_of(node);
  if (slot != kFreeSlot) return slot;
  slot = size();
  bool fixed =
      node.op != Op::time && node.op != Op::state && node.op != Op::slope && node.op != Op::past;
  for (int i = 0; i < arity(node.op); ++i) fixed = fixed && constant(node.inputs.at(i));
  constant_.push_back(fixed);
  nodes_.push_back(std::move(node));
  return slot;
}

}  // namespace grossone
