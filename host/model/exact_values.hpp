// Constants whose value is plain without rounding. They decide what a model is made of, such as the
// terms of a sum or whether its noise is off, and never stand in for the device's arithmetic.
#pragma once

#include <gmpxx.h>

#include <optional>

#include "host/model/graph.hpp"

namespace grossone::model {

class ExactValues {
 public:
  explicit ExactValues(const Graph& graph) : graph_(graph) {}

  std::optional<mpq_class> of(NodeId id);
  /// Rounded towards zero, as XPPAUT takes an index. Empty if that is not plain, or is huge.
  std::optional<std::int64_t> index(NodeId id);

  /// Gives an input a value. What depends on it must then be renewed, in order.
  void give(NodeId id, std::optional<mpq_class> value);
  void renew(NodeId id) { give(id, derive_small(id)); }

 private:
  std::optional<mpq_class> derive_small(NodeId id);
  [[nodiscard]] std::optional<mpq_class> derive(const Node& node) const;

  const Graph& graph_;
  std::vector<std::optional<mpq_class>> values_;
};

}  // namespace grossone::model
