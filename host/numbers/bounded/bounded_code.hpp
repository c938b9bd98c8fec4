// Expressions to subroutines on bounded numbers, for `diff` and `taylor`, whose loops call them.
#pragma once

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
Answer pi_answer(const Machine& machine);

class BoundedCode {
 public:
  explicit BoundedCode(const Graph& graph);

  /// Adds a routine that leaves node i in element i of the array `results`. It reads `calc_time`
  /// and `calc_states`.
  void routine(std::string name, std::span<const NodeId> nodes, std::string results);
  /// Adds an element to an array that the program declares.
  void append(const std::string& array, const Answer& value);
  /// The program in that file of firmware/calc/, with all of these. Throws InputError if a literal
  /// does not fit the digit format.
  std::shared_ptr<const Program> build(const Machine& machine, const Recipe& recipe);

  /// What rounding did to the literals of that program.
  [[nodiscard]] Status literals() const { return literals_; }

 private:
  class Routine;
  struct Plan {
    std::string name;
    std::vector<NodeId> nodes;
    std::string results;
  };

  const Graph& graph_;
  std::vector<bool> moves_;  ///< by node: whether it depends on the time
  std::vector<Plan> plans_;
  std::map<std::string, std::vector<Record>> arrays_;
  Status literals_;
};

}  // namespace grossone::calc
