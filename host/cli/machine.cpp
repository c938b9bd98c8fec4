#include <fmt/format.h>

#include "host/cli/command.hpp"
#include "host/driver/machine_file.hpp"
#include "host/explore/cost.hpp"

namespace grossone::cli {
namespace {

int machine_command(const Arguments& arguments) {
  const Machine machine = load_machine(arguments.text("MACHINE").value_or("default"));
  if (arguments.has("--cost")) {
    fmt::print("source\t{}\n", fmt::join(explore::kCostNames, "\t"));
    if (const std::optional<explore::Figures> figures = explore::synthesised(machine)) {
      fmt::print("synthesised\t{}\n", fmt::join(*figures, "\t"));
    }
    fmt::print("estimated\t{}\n", fmt::join(explore::estimate(machine), "\t"));
    return 0;
  }
  fmt::print("{}", arguments.has("--rtl-key") ? rtl_key(machine) + "\n" : machine_text(machine));
  return 0;
}

const Registration kMachine({
    .name = "machine",
    .summary = "Check a machine, and print it as a machine file with every knob",
    .options = {{"MACHINE", "NAME|FILE.json", "small, default, quad, or a machine file"},
                {"--cost", "", "Print its area and critical path"},
                {"--rtl-key", "", "Print the RTL's parameters, in order, joined by dashes"}},
    .run = machine_command,
    .examples = "Example: grossone machine small > mine.json",
});

}  // namespace
}  // namespace grossone::cli
