#include "host/tools/cli/solve_request.hpp"

#include <fmt/format.h>

#include "emu/error.hpp"
#include "host/tools/cli/solve_shared.hpp"

namespace grossone::cli {

std::vector<Option> request_options() {
  const std::vector<Option> span{
      {"--to", "B", "The end, which may lie before the start. Default: from the file's total"},
      {"--seed", "N", "Chooses a model's random numbers. Default: its '@ seed', or 1"}};
  const std::vector<Option> method{
      {"--method", fmt::to_string(fmt::join(kMethodNames, "|")),
       "Default: auto. All but auto, taylor and implicit need --step"},
      {"--order", "K", "The Taylor order. Default: from the tolerance"},
      {"--step", "H", "A fixed step. Default: the step adapts"},
      {"--weight", "TAU", "The forward polynomial's weight in methods 1.1 to 1.3. Default: 1/2"}};
  const std::vector<Option> accuracy{
      {"--tol", "E", "The error allowed in a step. Default: near the machine's precision"},
      {"--atol", "E",
       "Its absolute part, which may be 0. For each variable: E1,E2,... or NAME=E,..."},
      {"--max-steps", "N", "Give up on a run that needs more steps than this"}};
  const std::vector<Option> output{
      {"--every", "DT", "The spacing of the rows. Default: the file's dt, or each fixed step"},
      {.names = "--sensitivity",
       .value = "NAME,...",
       .help =
           "Add each variable's derivative by these parameters, or by initial values such as x0",
       .repeatable = true}};
  return grouped("Model", model_options() + span) + grouped("Method", method) +
         grouped("Accuracy", accuracy) + grouped("Output", output);
}

Settings chosen_settings(const Arguments& arguments) {
  const auto text = [&](const std::string& option) {
    // In a request empty means the default, but here it is more likely a shell variable not set.
    if (arguments.text(option) == "") throw InputError(fmt::format("{} is empty", option));
    return arguments.text(option).value_or("");
  };
  return {.from = text("--from"),
          .to = text("--to"),
          .every = text("--every"),
          .step = text("--step"),
          .tol = text("--tol"),
          .atol = text("--atol"),
          .method = arguments.text("--method").value_or(Settings().method),
          .scheme = text("--scheme"),
          .order = static_cast<int>(arguments.integer("--order", 1, kMaxOrderOption).value_or(0)),
          .set = arguments.all("--set"),
          .weight = text("--weight"),
          .max_steps = arguments.integer("--max-steps", 1).value_or(0),
          .seed = arguments.integer("--seed", 0, UINT32_MAX),
          .sensitivity = arguments.all("--sensitivity"),
          .allow_outside = arguments.has("--allow-outside")};
}

}  // namespace grossone::cli
