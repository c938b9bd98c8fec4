// Expressions to subroutines on bounded numbers, for `diff` and `taylor`, whose loops call them.
#pragma once

#include <set>
#include <span>

#include "host/numbers/bounded/answer.hpp"
#include "host/numbers/bounded/routines.hpp"

namespace grossone::calc {

/// Op::power or Op::root_power. A base moves if it depends on the variable of a derivative.
Op power_operation(const mpq_class& exponent, bool base_moves);
/// The node's own, but for that choice.
Op operation_of(const Graph& graph, const Node& node, bool base_moves = false);

/// A power of G as an exact record. Read from the text, it never passes through a rounded digit.
std::optional<std::string> power_of_grossone(const Graph& graph, const Node& node);

/// A decimal as a digit with its bound. Throws InputError if it is too large for the format.
Answer literal_answer(const std::string& decimal, Format format);

class BoundedCode {
 public:
  BoundedCode(const Graph& graph, Format format);

  /// Adds a subroutine that leaves node i at `results` + 2i. It reads the time at `calc_time` and
  /// state i at `calc_states` + 2i. Throws InputError if a literal does not fit the digit format.
  void routine(std::string_view name, std::span<const NodeId> nodes, std::string_view results);
  /// The program in that file of firmware/calc/, with the routines and what they call.
  [[nodiscard]] Recipe recipe(std::string main) const;

  /// What rounding did to the literals.
  [[nodiscard]] Status literals() const { return literals_; }

 private:
  class Routine;

  const Graph& graph_;
  Format format_;
  std::vector<bool> moves_;  ///< by node: whether it depends on the time
  std::string code_;
  std::set<Op> operations_;
  std::size_t slots_ = 0;
  Status literals_;
};

}  // namespace grossone::calc
