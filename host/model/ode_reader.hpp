// Models in XPPAUT's .ode format. docs/ode-format.md describes it.
#pragma once

#include <map>
#include <set>
#include <string_view>

#include "host/model/model.hpp"

namespace grossone {

inline constexpr std::size_t kMaxOdeBytes = std::size_t{4} << 20;

/// What the command line adds to a file. Each value is an expression in the file's parameters.
struct OdeSettings {
  /// NAME=VALUE, for a parameter or for a variable's initial value.
  std::vector<std::string> set;
  std::optional<std::string> from;
  std::optional<std::string> to;
  std::optional<std::string> every;
  /// Without `every`, leave Model::every empty in place of taking the file's dt.
  bool rows_on_steps = false;
  /// Further constants, each under the name that an error should show, such as "--step".
  std::map<std::string, std::string> constants;
  /// The parameters, and the variables with initial values, that become Model::inputs.
  std::vector<std::string> open;
  bool open_span = false;
  /// Lists of such names, with commas between them, for Model::perturbations.
  std::vector<std::string> sensitivity;
  /// Whether the model may name files outside its own folder.
  bool allow_outside = false;
  /// Replaces Model::seed.
  std::optional<std::uint32_t> seed;
  /// Those of `open` that are listed in Model::open_names, but get no input after all.
  std::set<std::string> held;
};

/// A value that is an expression, of which XPPAUT reads only the leading number.
struct CutExpression {
  /// "FILE:LINE"
  std::string where;
  std::string name;
  NodeId value = 0;
  std::string number;
};

struct OdeFile {
  Model model;
  /// The nodes for OdeSettings::constants.
  std::map<std::string, NodeId> constants;
  /// Each as "FILE:LINE: message".
  std::vector<std::string> warnings;
  /// It takes the device to put these into words: see file_warnings.
  std::vector<CutExpression> cut_expressions;
  /// The paths of the other files that were read.
  std::vector<std::string> named_files;
};

/// `text` is UTF-8 with "\n" line ends, as read_text gives it. Files that it names lie
/// beside `name`. Throws InputError.
OdeFile read_ode(std::string_view text, const std::string& name, const OdeSettings& settings = {});

}  // namespace grossone
