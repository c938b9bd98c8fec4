#include "host/numbers/calc/taylor_check.hpp"
#include "host/tools/cli/session.hpp"
#include "host/tools/cli/solve_shared.hpp"
#include "host/tools/output/row_writer.hpp"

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
  const Target target = chosen_target(arguments);
  const Machine& machine = target.machine;
  const Job job = prepare_taylor(file.model, options, target.room());
  print_warnings(job.warnings);

  std::vector<std::string> columns{"order"};
  columns.insert(columns.end(), job.columns.begin(), job.columns.end());
  RowWriter rows(stdout, chosen_format(arguments), machine.format, columns);
  Session session(arguments, place(target, job.program).machine);
  calc::Table table;
  JobResult result = run_to_end(
      session, job,
      {.on_row =
           [&](std::span<const Bits> row) { table.rows.emplace_back(row.begin(), row.end()); }},
      session.run_options());
  if (result.failure) table.failure = result.failure->text();
  // A budget is the scheme's own, and a run that it may have ended is not taken up again.
  const bool budgeted = arguments.has("--max-instructions") || arguments.has("--max-cycles");
  if (table.failure.empty() || !(budgeted || interrupted())) {
    try {
      const RunOptions limits{.keep_going = session.run_options().keep_going};
      table = calc::check_taylor(file.model, options, {machine, limits, target.engine}, table);
    } catch (const RunError& error) {
      table = {.failure = error.what()};
    }
  }
  for (std::size_t j = 0; j < table.rows.size(); ++j) {
    rows.write(static_cast<std::int64_t>(j), table.rows[j]);
  }
  rows.flush();
  print_warnings(table.warnings);
  return conclude(table.failure,
                  {[&] { rows.finish(table.failure); }, [&] { session.finish(result); }});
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
        "Row j holds derivatives of order j, not coefficients. Each is checked against a bound on\n"
        "its rounding error, and computed again with wider digits if it needs them.\n\n"
        "Example:\n"
        "  grossone taylor -e \"dy/dx = x - y\" -e \"y(0) = 1\" --order 4",
});

}  // namespace
}  // namespace grossone::cli
