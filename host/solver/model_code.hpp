// Compiles a model into the routines and tables that firmware/ode/model.hpp asks for.
#pragma once

#include "host/compiler/cpp/compile.hpp"
#include "host/solver/solver.hpp"

namespace grossone {

/// A record in an array of the firmware's.
struct Home {
  std::string array;
  std::size_t index = 0;
};

struct CodeRequest {
  /// Of the series.
  int order = 1;
  /// The data memory that a difference table takes, if there are any.
  int table_records = 0;
  /// The aux columns and the events, which only `solve` has.
  bool outputs = false;
  /// What the adaptive solver needs beside f: watches, rates for sliding, and f's noise.
  bool step_control = false;
  /// Whether the method ends its steps at switches and events.
  bool locates_jumps = false;
  /// Records of the firmware's, which the device fills from constants of the model.
  std::vector<std::pair<Home, NodeId>> settings;

  // What a model that hardly fits the machine can do without.
  bool resume = true;
  bool close_calls = true;
  bool contacts = true;
  bool column_limits = true;
  bool noise = true;
  bool wide_range = true;
  bool memos = true;
};

struct ModelCode {
  /// The model's sizes and routines. They refer to the arguments of compile_model.
  CompileOptions options;
  std::vector<Culprit> culprits;
};

ModelCode compile_model(const Model& model, const Machine& machine, const CodeRequest& request);

}  // namespace grossone
