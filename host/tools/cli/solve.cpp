#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "host/base/text/numeral.hpp"
#include "host/base/text/source.hpp"
#include "host/device/asm/image.hpp"
#include "host/solver/second_run.hpp"
#include "host/tools/cli/session.hpp"
#include "host/tools/cli/solve_check.hpp"
#include "host/tools/cli/solve_ensemble.hpp"
#include "host/tools/cli/solve_plot.hpp"
#include "host/tools/cli/solve_request.hpp"
#include "host/tools/cli/solve_shared.hpp"
#include "host/tools/output/progress_line.hpp"
#include "host/tools/output/row_writer.hpp"

namespace grossone::cli {
namespace {

/// Where a run's rows and progress go.
class Destinations {
 public:
  Destinations(const Arguments& arguments, const Job& job, Format format)
      : plot_path_(arguments.text("--plot").value_or("")),
        job_(job),
        format_(format),
        rows_(stdout, chosen_format(arguments), format, job.columns),
        plot_(chosen_plot(arguments, job, job.columns)) {}

  void add(std::span<const Bits> row) {
    if (shares_terminal_) progress_.clear();
    rows_.write(row);
    last_row_.assign(row.begin(), row.end());
    ++row_count_;
    draw(row);
  }

  void report(const Progress& now) {
    if (!progress_.due()) return;
    rows_.flush();  // so that the rows of a slow run show as they come
    show_progress("", format_, now);
  }

  [[nodiscard]] bool good() const { return rows_.good(); }

  void finish_rows(const std::string& failure) {
    progress_.clear();
    rows_.finish(failure);
  }

  /// After a failure, the plot shows the rows that came.
  void finish_plot(const Problem& problem, const Target& target, const JobResult& result) {
    if (!plot_) return;
    std::string picture = plot_->svg();
    std::string failure;
    if (!result.failure && good() && plot_->wants_more_rows() &&
        has_denser_rows(row_count_, result.steps, job_.columns.size())) {
      try {
        plot_->start_again();
        dense_rows(
            problem, target, result.steps, [&](std::span<const Bits> row) { draw(row); },
            follower("plotting: "));
        picture = plot_->svg();
      } catch (const RunError& error) {
        failure = fmt::format("the plot only joins the rows; between them, {}", error.what());
      }
      progress_.clear();
    }
    write_file(plot_path_, picture);
    if (failure.empty()) return;
    if (interrupted()) throw RunError(failure);
    print_warnings({failure});
  }

  void check(const Problem& problem, const Machine& machine) {
    try {
      const Accuracy accuracy = check_accuracy(problem, machine, last_row_, follower("checking: "));
      progress_.clear();
      print_accuracy(accuracy);
    } catch (const RunError& error) {
      progress_.clear();
      throw RunError(fmt::format("check: no digit is confirmed, since the second run failed: {}",
                                 error.what()));
    }
  }

 private:
  void draw(std::span<const Bits> row) {
    if (!plot_) return;
    values_.clear();
    for (const Bits digit : row) values_.push_back(to_double(format_, digit));
    plot_->add(values_);
  }

  void show_progress(std::string_view task, Format format, const Progress& now) {
    const double from = to_double(format, now.from);
    progress_.show((to_double(format, now.time) - from) / (to_double(format, now.to) - from),
                   fmt::format("{}{} = {}  {} steps", task, job_.time_name,
                               digit_text(format, now.time, 6), now.steps));
  }

  Follower follower(std::string_view task) {
    return [this, task](Format format, const Progress& now) {
      if (progress_.due()) show_progress(task, format, now);
      return !interrupted();
    };
  }

  std::string plot_path_;
  const Job& job_;
  Format format_;
  RowWriter rows_;
  std::optional<plot::TrajectoryPlot> plot_;
  std::vector<double> values_;
  std::vector<Bits> last_row_;
  std::uint64_t row_count_ = 0;
  ProgressLine progress_{stderr};
  bool shares_terminal_ = isatty(STDOUT_FILENO) != 0;
};

int solve(const Arguments& arguments) {
  if (wants_ensemble(arguments)) return solve_ensemble(arguments);
  const SourceFile source = model_source(arguments);
  const Problem problem = read_problem(source.text, source.name, chosen_settings(arguments));
  print_warnings(problem.warnings);
  if (arguments.has("--check")) require_checkable(problem);
  const Target target = chosen_target(arguments);
  const Machine& machine = target.machine;
  const Job job = prepare_solve(problem.model, problem.options, target.room());
  print_warnings(job.warnings);
  Destinations output(arguments, job, machine.format);
  Session session(arguments, place(target, job.program).machine);

  RunOptions limits = session.run_options();
  limits.keep_going = [&output, go_on = limits.keep_going] { return output.good() && go_on(); };
  JobResult result = run_to_end(session, job,
                                {.on_row = [&](std::span<const Bits> row) { output.add(row); },
                                 .on_progress = [&](const Progress& now) { output.report(now); }},
                                limits);
  if (!output.good()) result.failure.reset();  // the write error is the cause
  const bool checked = arguments.has("--check") && !result.failure;
  return conclude(result.failure_text(), {[&] { output.finish_rows(result.failure_text()); },
                                          [&] { session.finish(result); },
                                          [&] { output.finish_plot(problem, target, result); },
                                          [&] {
                                            const std::optional<std::string> path =
                                                arguments.text("--image");
                                            if (path) write_file(*path, image_bytes(job.program));
                                          },
                                          [&] {
                                            if (checked && output.good())
                                              output.check(problem, machine);
                                          }});
}

const Registration kSolve({
    .name = "solve",
    .summary = "Solve an initial-value problem",
    .options =
        request_options() +
        grouped("Accuracy",
                {{"--check", "",
                  "Solve again more accurately, and say how many digits of each end value hold"}}) +
        grouped("Ensembles", ensemble_options()) +
        grouped("Output",
                format_option() + plot_options() +
                    std::vector{output_option("--image", "FILE.img",
                                              "Write the program, for `run` or a test bench")}) +
        device_options(),
    .run = solve,
    .examples =
        "A, B, DT, H, TAU and VALUE may be expressions in the model's parameters.\n\n"
        "Examples:\n"
        "  grossone solve -e \"dy/dx = x - y\" -e \"y(0) = 1\" --to 1\n"
        "  grossone solve -e \"y'' = -y\" -e \"y(0) = 1\" --to 2*pi --every pi/4 --machine quad\n"
        "  grossone solve -e \"y' = -k*y\" -e \"y(0) = 1\" -e \"par k=1\" --to 1 --sensitivity "
        "k,y0\n"
        "  grossone solve -e \"y' = -k*y\" -e \"y(0) = 1\" -e \"par k=1\" --to 1 --vary k=0:2:5\n"
        "  printf '%s\\n' \"x'' = -sin(x)\" \"x(0) = 3\" > pendulum.ode\n"
        "  grossone solve pendulum.ode --plot pendulum.svg --phase \"x,x'\"",
});

}  // namespace
}  // namespace grossone::cli
