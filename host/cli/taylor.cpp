#include "host/cli/session.hpp"
#include "host/cli/solve_shared.hpp"
#include "host/output/row_writer.hpp"

namespace grossone::cli {
namespace {

int taylor(const Arguments& arguments) {
  const OdeFile file = read_model(arguments, {}, {"--advance"});
  const TaylorOptions options{
      .order = static_cast<int>(arguments.integer("--order", 0, kMaxOrderOption).value_or(1)),
      .scheme = chosen_scheme(arguments),
      .backward = arguments.has("--backward"),
      .error_control = arguments.has("--error-control"),
      .advance = constant_of(file, "--advance")};
  const Machine machine = chosen_machine(arguments);
  const Job job = prepare_taylor(file.model, options, machine);
  print_warnings(job.warnings);

  std::vector<std::string> columns{"order"};
  columns.insert(columns.end(), job.columns.begin(), job.columns.end());
  RowWriter rows(stdout, chosen_format(arguments), machine.format, columns);
  Session session(arguments);
  std::int64_t order = 0;
  const JobResult result = run_to_end(
      session, job, {.on_row = [&](std::span<const Bits> row) { rows.write(order++, row); }},
      session.run_options());
  return conclude(result, {[&] { rows.finish(result.failure); },
                           [&] { session.finish(result.f_evaluations, result.steps); }});
}

const Registration kTaylor({
    .name = "taylor",
    .summary = "Find the derivatives of a solution at its initial point",
    .options =
        model_options() +
        std::vector<Option>{
            {.names = "--order", .value = "K", .help = "The highest derivative", .required = true},
            {"--backward", "", "Take the infinitesimal steps backwards"},
            {"--error-control", "", "Correct each derivative, and add NAME_raw and NAME_error"},
            {"--advance", "H", "Give the derivatives one Taylor step of H further on"},
        } +
        format_option() + device_options(),
    .run = taylor,
    .examples =
        "Row j holds derivatives of order j, not coefficients. The euler scheme's differences\n"
        "amplify rounding, so at high orders it is less accurate than picard.\n\n"
        "Example:\n"
        "  grossone taylor -e \"dy/dx = x - y\" -e \"y(0) = 1\" --order 4",
});

}  // namespace
}  // namespace grossone::cli
