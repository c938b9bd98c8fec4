// An initial-value problem with every name resolved: parameters, quantities and functions have all
// become parts of the graph.
#pragma once

#include <optional>

#include "host/model/graph.hpp"

namespace grossone {

struct StateVariable {
  std::string name;
  NodeId slope = 0;
  NodeId initial = 0;  ///< constant
  int line = 0;
};

struct Column {
  std::string name;
  NodeId value = 0;
};

struct Event {
  struct Assignment {
    std::uint32_t state = 0;
    NodeId value = 0;
  };
  /// 1: the condition rises through zero; -1: it falls; 0: it is or becomes zero, from either side.
  int direction = 0;
  NodeId condition = 0;
  /// Every value is computed from the state before the event, and then all are assigned.
  std::vector<Assignment> assignments;
  int line = 0;
};

/// A record that the host can fill before each run, and that Op::input reads.
struct Input {
  /// Of a parameter or a variable, or one of the two below.
  std::string name;
  /// The decimal that it holds otherwise.
  std::string preset;
  /// It holds no value, but 1 if `name` has been given one.
  bool is_flag = false;
};
inline constexpr const char* kStartInput = "--from";
inline constexpr const char* kEndInput = "--to";

/// A parameter or an initial value that a request has left open.
struct OpenName {
  /// As Input::name, and as a column would show it: "x0" for the initial value of x.
  std::string input;
  std::string column;
};

/// A parameter or an initial value by which the solution is differentiated.
struct Perturbation {
  /// As a column shows it.
  std::string name;
  NodeId value = 0;

  // The rest is set when the model is extended with the sensitivities.
  /// They are kept multiplied by this constant.
  NodeId size = 0;
  /// How much further on the derivatives of the table values lie, or 0 if they are all zero.
  std::size_t table_offset = 0;
  /// The same for the delayed states.
  std::size_t past_offset = 0;
};

struct Model {
  /// For messages: Node::line counts from 1 into `source_lines`.
  std::string source_name;
  std::vector<std::string> source_lines;
  /// "FILE:LINE" for each of them, if they come from several files.
  std::vector<std::string> source_places;

  Graph graph;
  std::string time_name = "t";
  std::vector<StateVariable> states;
  /// Values that only events change, such as a parameter that an event assigns. They are the last
  /// so many states, have slope 0 and get no column.
  std::size_t hidden_states = 0;
  std::vector<Column> aux;
  std::vector<Event> events;

  std::vector<Input> inputs;
  std::vector<OpenName> open_names;
  std::vector<Perturbation> perturbations;
  /// What Op::lookup chooses from: constants.
  std::vector<NodeId> table_values;
  /// The states that Op::past can ask for, by their place in this list.
  std::vector<std::uint32_t> delayed_states;
  /// The delays in the slopes and the events' conditions.
  std::vector<NodeId> lags;
  /// Set if the slopes or the conditions have noise: the time for which each draw holds.
  std::optional<NodeId> noise_step;
  /// The file asks for Euler's method, and so for Itô's reading of its noise.
  bool asks_for_euler = false;
  /// Of the random numbers, unless a run is given another.
  std::uint32_t seed = 1;

  // Constant nodes. `to` may lie before `from`.
  NodeId from = 0;
  NodeId to = 0;
  /// Rows lie this far apart (the sign is ignored), counted from `from`; the last is at `to`.
  /// Without it there is a row at the end of each step.
  std::optional<NodeId> every;
  /// Rows nearer to the time 0 than this are left out, but for the last.
  std::optional<NodeId> first_row;

  /// As "FILE:LINE".
  [[nodiscard]] std::string where(int line) const;
  /// What a run is given under this name, and else the constant `otherwise`.
  NodeId add_input(const std::string& name, NodeId otherwise);
};

}  // namespace grossone
