#include <fmt/format.h>
#include <unistd.h>

#include "emu/error.hpp"
#include "host/device/driver/machine_file.hpp"
#include "host/tools/cli/command.hpp"
#include "host/tools/explore/cost.hpp"

namespace grossone::cli {
namespace {

/// In columns for a person, and with tabs for a program.
void print_costs(const Machine& machine, bool in_columns) {
  const auto row = [&](std::string_view source, const auto& cells) {
    if (in_columns) {
      fmt::print("{:<11}{:>12}\n", source, fmt::join(cells, ""));
    } else {
      fmt::print("{}\t{}\n", source, fmt::join(cells, "\t"));
    }
  };
  row("source", explore::kCostNames);
  if (const auto figures = explore::synthesised(machine)) row("synthesised", *figures);
  row("estimated", explore::estimate(machine));
}

int machine_command(const Arguments& arguments) {
  const Machine machine = load_machine(arguments.text("MACHINE").value_or("default"));
  if (arguments.has("--cost")) {
    const std::optional<std::string> format = arguments.text("--format");
    print_costs(machine, format ? format == "table" : isatty(STDOUT_FILENO) != 0);
    return 0;
  }
  if (arguments.has("--format")) throw InputError("--format goes with --cost");
  fmt::print("{}", arguments.has("--rtl-key") ? rtl_key(machine) + "\n" : machine_text(machine));
  return 0;
}

const Registration kMachine({
    .name = "machine",
    .summary = "Check a machine, and print it as a machine file with every knob",
    .options = {{"MACHINE", "NAME|FILE.json", "small, default, quad, fpga, or a machine file"},
                {"--cost", "", "Print its area and critical path"},
                {.names = "--format",
                 .value = "NAME",
                 .help = "Of the costs; default: table on a terminal, tsv in a pipe",
                 .choices = {"table", "tsv"}},
                {"--rtl-key", "", "Print the RTL's parameters, in order, joined by dashes"}},
    .run = machine_command,
    .examples = "Example: grossone machine small > mine.json",
});

}  // namespace
}  // namespace grossone::cli
