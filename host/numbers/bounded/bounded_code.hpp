// Expressions to subroutines on bounded numbers, which call firmware/bounded/ for each operation.
#pragma once

#include <set>
#include <span>

#include "host/model/graph.hpp"
#include "host/numbers/bounded/answer.hpp"

namespace grossone::calc {

/// The relation as `bounded_relation` takes it; 0 if the operation is no comparison.
int outcomes_of(Op op);

/// The NAME of the operation's routine, `bounded_NAME`; empty if it has none.
std::string_view routine_of(Op op);
/// Whether that routine is in bounded/NAME.s.
bool has_own_file(Op op);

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
  /// The routines, with their memory and the firmware that they call.
  [[nodiscard]] std::string text() const;

  /// The states that the routines read.
  [[nodiscard]] const std::set<std::uint32_t>& states() const { return states_; }
  /// What rounding did to the literals.
  [[nodiscard]] Status literals() const { return literals_; }

 private:
  class Routine;

  const Graph& graph_;
  Format format_;
  std::vector<bool> moves_;  ///< by node: whether it depends on the time
  std::string code_;
  std::set<std::string> includes_{"compare"};
  std::set<std::uint32_t> states_;
  std::size_t slots_ = 0;
  Status literals_;
};

}  // namespace grossone::calc
