// What `solve` and `taylor` share: reading the model, running it, and ending cleanly.
#pragma once

#include "host/device/driver/fit.hpp"
#include "host/model/ode_reader.hpp"
#include "host/solver/solver.hpp"
#include "host/tools/cli/session.hpp"

namespace grossone::cli {

/// Keeps --order in range of an int. The solver knows what the machine can hold.
inline constexpr std::int64_t kMaxOrderOption = 10'000;

/// FILE.ode, -e, --set, --from, --scheme, --allow-outside
std::vector<Option> model_options();

/// The text of FILE.ode, or of the lines given with -e.
SourceFile model_source(const Arguments& arguments, const std::string& positional = "model");
/// Reads the model with --set and --from added to `settings`, and prints its warnings. Of the
/// options named in `constants`, those that were given become nodes.
OdeFile read_model(const Arguments& arguments, OdeSettings settings,
                   const std::vector<std::string>& constants);
std::optional<NodeId> constant_of(const OdeFile& file, const std::string& option);
std::optional<Scheme> chosen_scheme(const Arguments& arguments);

/// --machine and --engine, for a model.
Target chosen_target(const Arguments& arguments);

void print_warnings(const std::vector<std::string>& warnings);

/// As run_job, but a RunError becomes the result's failure, so that the output can be completed.
JobResult run_to_end(Session& session, const Job& job, JobHooks hooks, const RunOptions& limits);
/// Completes every output even if one fails, prints all that went wrong, and returns the exit
/// status.
int conclude(const std::string& failure, const std::vector<std::function<void()>>& outputs);

}  // namespace grossone::cli
