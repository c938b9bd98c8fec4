// Rewrites expressions into the few operations that the code generator knows.
#pragma once

#include "host/model/graph.hpp"

namespace grossone::compiler {

/// Node::index of an `exp` that only adds to a divisor, and may stop short of overflow.
inline constexpr std::uint32_t kSaturating = 1;

/// Whole powers become products. Comparisons and logic become `heav` and `sign`, and so do `abs`,
/// `min` and `max` unless they are constant. A `power` with a text raises its base to half of the
/// odd integer in that text.
class Lowering {
 public:
  explicit Lowering(const Graph& source);

  [[nodiscard]] const Graph& graph() const { return graph_; }
  [[nodiscard]] NodeId operator[](NodeId source_node) const { return image_[source_node]; }

 private:
  NodeId lower(Node node);
  NodeId make(Op op, NodeId a, NodeId b = 0);
  NodeId power(NodeId base, NodeId exponent);
  NodeId whole_power(NodeId base, long exponent);
  NodeId quotient(NodeId dividend, NodeId divisor);
  NodeId truth(NodeId value);
  NodeId complement(NodeId truth);
  NodeId at_least(NodeId a, NodeId b);
  NodeId choose(NodeId truth, NodeId a, NodeId b);
  bool is_truth(NodeId id) const;
  bool can_be_huge(NodeId id);

  Graph graph_;
  std::vector<NodeId> image_;
  std::vector<bool> truths_;
  std::vector<bool> huge_;
  NodeId zero_;
  NodeId one_;
  int line_ = 0;
};

}  // namespace grossone::compiler
