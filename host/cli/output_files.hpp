// A check before any subcommand runs, so that no work and no file is lost to a mistyped name.
#pragma once

#include "host/cli/command.hpp"

namespace grossone::cli {

/// Throws InputError unless each output file can be written, without harm to an input or another.
void check_output_files(const Arguments& arguments);

}  // namespace grossone::cli
