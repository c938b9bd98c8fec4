#include <fmt/core.h>

#include "host/cli/command.hpp"
#include "host/driver/machine_file.hpp"

namespace grossone::cli {
namespace {

int machine_command(const Arguments& arguments) {
  const Machine machine = load_machine(arguments.text("MACHINE").value_or("default"));
  fmt::print("{}", arguments.has("--rtl-key") ? rtl_key(machine) + "\n" : machine_text(machine));
  return 0;
}

const Registration registration({
    .name = "machine",
    .summary = "Check a machine, and print it as a machine file with every knob",
    .options = {{"MACHINE", "NAME|FILE.json", "small, default, quad, or a machine file"},
                {"--rtl-key", "", "Print the RTL's parameters, in order, joined by dashes"}},
    .run = machine_command,
    .examples = "Example: grossone machine small > mine.json",
});

}  // namespace
}  // namespace grossone::cli
