// The options of `solve` that ask for a plot.
#pragma once

#include "host/solver/solver.hpp"
#include "host/tools/cli/command.hpp"
#include "host/tools/plot/trajectory_plot.hpp"

namespace grossone::cli {

/// --plot, --plot-columns, --phase, --axes
std::vector<Option> plot_options();
/// `columns` end with the job's. Empty without --plot. Throws InputError.
std::optional<plot::Request> chosen_plot(const Arguments& arguments, const Job& job,
                                         const std::vector<std::string>& columns);

}  // namespace grossone::cli
