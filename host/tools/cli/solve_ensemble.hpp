// `solve --vary`.
#pragma once

#include "host/tools/cli/command.hpp"

namespace grossone::cli {

/// --vary, --shard, --jobs
std::vector<Option> ensemble_options();
/// Whether the arguments ask for an ensemble. Throws InputError if they only have its other
/// options.
bool wants_ensemble(const Arguments& arguments);
/// Returns the exit status.
int solve_ensemble(const Arguments& arguments);

}  // namespace grossone::cli
