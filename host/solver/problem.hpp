// A model and a request, read together: the request's expressions may use the model's parameters.
#pragma once

#include "host/model/ode_reader.hpp"
#include "host/solver/settings.hpp"
#include "host/solver/solver.hpp"

namespace grossone {

struct Problem {
  Model model;
  SolveOptions options;
  /// About the model's text.
  std::vector<std::string> warnings;
};

/// Computed on a device. Empty if one of them has no value.
std::vector<Bits> constant_values(const Model& source, std::span<const NodeId> constants,
                                  const Machine& machine);

/// All that there is to say about a file's text.
std::vector<std::string> file_warnings(const OdeFile& file);

/// Gives a model under any settings: an .ode file, or a traced function.
using ModelSource = std::function<OdeFile(const OdeSettings&)>;
/// `text` is in the .ode format, as read_text gives it.
ModelSource text_source(std::string text, std::string name);

/// These throw InputError.
Problem read_problem(const ModelSource& source, const Settings& settings);
Problem read_problem(std::string_view text, const std::string& name, const Settings& settings);

}  // namespace grossone
