// Records what a function does to its variables, so that the chain rule can differentiate it.
#pragma once

#include <span>
#include <unordered_map>

#include "host/numbers/number/calculus.hpp"
#include "host/numbers/number/value.hpp"

namespace grossone::number {

inline constexpr const char* kSidesDiffer =
    "the derivatives from the left and from the right differ: choose a side";

/// Tapes nest: an outer one also takes down the work of an inner one.
class Tape {
 public:
  /// Calls the function once. Throws NumberError if the point lies on one of its branches.
  Tape(const VectorFunction& f, std::vector<Number> point);
  Tape(const Tape&) = delete;
  Tape& operator=(const Tape&) = delete;
  ~Tape() = default;

  [[nodiscard]] std::size_t outputs() const { return outputs_.size(); }
  /// As StatusWatch has it.
  [[nodiscard]] std::uint64_t path() const { return path_; }

  /// The derivative of an output by each of these variables in turn.
  struct Partial {
    std::size_t output;
    std::vector<std::uint32_t> variables;
  };
  /// With `both` the sides of a kink must agree. Throws NumberError.
  [[nodiscard]] std::vector<Number> values(std::span<const Partial> partials, Side side) const;

  /// For each result that depends on a variable.
  static void record(Op op, const Number& a, const Number& b, const Number& result);
  static bool is_recording(const History& history);
  static bool is_any_recording();

 private:
  class Recording;

  [[nodiscard]] std::optional<NodeId> find(const Number& number) const;
  NodeId node_of(const Number& number);
  [[nodiscard]] std::vector<Number> from_side(std::span<const Partial> partials, int side) const;

  Graph graph_;
  /// The values of the graph's states: the point, and then the function's constants.
  std::vector<Number> states_;
  /// By a value's serial number.
  std::unordered_map<std::uint64_t, NodeId> nodes_;
  std::vector<NodeId> outputs_;
  std::uint64_t number_ = 0;
  std::uint64_t path_ = 0;
  Tape* outer_ = nullptr;
};

}  // namespace grossone::number
