// What the debugger is given to work on.
#pragma once

#include "host/compiler/cpp/debug_variable.hpp"
#include "host/solver/solver.hpp"

namespace grossone {

struct Subject {
  Program program;
  /// A model's variables by their names in lower case, each as Driver::record takes it.
  std::map<std::string, std::uint32_t> variables;
  /// If there are any, the program's output is rows with these columns.
  std::vector<std::string> columns;
  /// Whether it is C++ that was compiled for debugging, and then its variables.
  bool is_cpp = false;
  std::vector<DebugVariable> cpp_variables;
};

/// The job's program, in which compiled instructions belong to the model's lines.
Subject model_subject(const Model& model, const Job& job);

}  // namespace grossone
