// The options that say what to solve and how, which `solve` and `debug` share.
#pragma once

#include "host/solver/settings.hpp"
#include "host/tools/cli/command.hpp"

namespace grossone::cli {

/// FILE.ode, -e, and an option for each field of Settings.
std::vector<Option> request_options();
Settings chosen_settings(const Arguments& arguments);

}  // namespace grossone::cli
