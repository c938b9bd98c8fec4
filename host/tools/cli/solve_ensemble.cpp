#include "host/tools/cli/solve_ensemble.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <set>

#include "host/base/text/numeral.hpp"
#include "host/base/text/source.hpp"
#include "host/solver/ensemble/programs.hpp"
#include "host/solver/ensemble/runner.hpp"
#include "host/solver/second_run.hpp"
#include "host/tools/cli/solve_plot.hpp"
#include "host/tools/cli/solve_request.hpp"
#include "host/tools/cli/solve_shared.hpp"
#include "host/tools/output/progress_line.hpp"
#include "host/tools/output/row_writer.hpp"
#include "host/tools/plot/ensemble_plot.hpp"

namespace grossone::cli {
namespace {

using ensemble::Plan;

/// JSON lists so many failures; standard error has them all.
constexpr std::uint64_t kMostListedFailures = 1000;
constexpr std::int64_t kMostThreads = 1024;

/// Where the members' rows, failures and counters go.
class EnsembleOutput {
 public:
  EnsembleOutput(const Arguments& arguments, const Plan& plan, std::uint64_t members)
      : arguments_(arguments),
        plan_(plan),
        members_(members),
        rows_(stdout, chosen_format(arguments), plan.grid.format, plan.columns()) {
    std::vector<std::uint64_t> shape;
    for (const ensemble::Axis& axis : plan.grid.axes) shape.push_back(axis.count);
    if (auto request = chosen_plot(arguments, plan.programs->common().job, plan.columns())) {
      plot_.emplace(std::move(*request), std::move(shape), members);
    }
  }

  void add(std::span<const Bits> row) {
    if (shares_terminal_) progress_.clear();
    rows_.write(row);
    if (plot_) plot_->add(doubles(row));
  }

  void end_member(std::uint64_t member, const Outcome& outcome) {
    const JobResult& result = outcome.result;
    ++ended_;
    for (const std::string& warning : outcome.warnings) {
      if (!warned_.insert(warning).second) continue;
      make_way();
      print_warnings({fmt::format("first with {}: {}", plan_.grid.label(member), warning)});
    }
    if (result.failure) report_failure(member, outcome);
    if (plot_) {
      plot_->end_member(member, plan_.grid.places(member), doubles(plan_.grid.values(member)),
                        result.failure.has_value());
      if (ended_ <= kMostListedFailures && !result.failure) {
        steps_[member] = result.steps;
      }
    }
    total_ += result;
    for (std::size_t i = 0; i < counters_.size(); ++i) counters_.at(i) += outcome.counters.at(i);
  }

  bool report(double done) {
    if (progress_.due()) {
      rows_.flush();
      progress_.show(done / static_cast<double>(members_),
                     fmt::format("{} of {} members{}", ended_, members_,
                                 failed_ > 0 ? fmt::format(", {} failed", failed_) : ""));
    }
    return rows_.good() && !interrupted();
  }

  int finish(bool complete) {
    progress_.clear();
    std::string failure;
    if (failed_ > 0) failure = fmt::format("{} of {} members failed", failed_, members_);
    if (!complete && rows_.good()) {
      failure += fmt::format("{}interrupted after {} of {} members", failed_ > 0 ? "; " : "",
                             ended_, members_);
    }
    return conclude(failure, {[&] { rows_.finish(failure + failures_); },
                              [&] {
                                write_stats(arguments_, plan_.programs->common().machine, counters_,
                                            total_, began_);
                              },
                              [&] { finish_plot(complete); }});
  }

 private:
  [[nodiscard]] std::vector<double> doubles(std::span<const Bits> digits) const {
    std::vector<double> values;
    for (const Bits digit : digits) values.push_back(to_double(plan_.grid.format, digit));
    return values;
  }

  /// For a message, which should follow the rows that it is about.
  void make_way() {
    progress_.clear();
    if (shares_terminal_) rows_.flush();
  }

  void report_failure(std::uint64_t member, const Outcome& outcome) {
    const std::string text =
        fmt::format("{}: {}", plan_.grid.label(member), outcome.result.failure_text());
    make_way();
    std::fprintf(stderr, "grossone: %s\n", text.c_str());
    if (++failed_ <= kMostListedFailures) failures_ += "\n" + text;
  }

  void finish_plot(bool complete) {
    if (!plot_) return;
    plot_->drop_rows();
    const std::vector<std::uint64_t> members = plot_->members_to_refine();
    for (std::size_t i = 0; complete && i < members.size() && !interrupted(); ++i) {
      if (!steps_.contains(members[i])) continue;
      refine(members[i], static_cast<double>(i) / static_cast<double>(members.size()));
    }
    progress_.clear();
    write_file(arguments_.text("--plot").value_or(""), plot_->svg());
    if (!plot_->omission().empty()) print_warnings({plot_->omission()});
  }

  /// Draws the member from its dense output. If that fails, its curve joins its rows.
  void refine(std::uint64_t member, double done) {
    const std::vector<double> values = doubles(plan_.grid.values(member));
    try {
      dense_rows(
          plan_.problem_of(member), plan_.target, steps_.at(member),
          [&](std::span<const Bits> digits) {
            std::vector<double> row = doubles(digits);
            row.insert(row.begin(), values.begin(), values.end());
            plot_->add(row);
          },
          [&](Format, const Progress&) {
            if (progress_.due()) progress_.show(done, "plotting");
            return !interrupted();
          });
      plot_->refine_member(member);
    } catch (const RunError&) {
      plot_->drop_rows();
    }
  }

  const Arguments& arguments_;
  const Plan& plan_;
  std::uint64_t members_;
  RowWriter rows_;
  std::optional<plot::EnsemblePlot> plot_;
  /// Of the first members that ran to their end, for the plot.
  std::map<std::uint64_t, std::uint64_t> steps_;
  ProgressLine progress_{stderr};
  bool shares_terminal_ = isatty(STDOUT_FILENO) != 0;
  std::set<std::string> warned_;
  std::uint64_t ended_ = 0;
  std::uint64_t failed_ = 0;
  std::string failures_;
  JobResult total_;
  Counters counters_{};
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
};

}  // namespace

std::vector<Option> ensemble_options() {
  return {{.names = "--vary",
           .value = "NAME=A:B:N",
           .help = "Solve for N values of a parameter or an initial value, from A to B, or for a "
                   "list A,B,... Several make a grid",
           .repeatable = true},
          {"--shard", "I/N", "Solve part I of N of the grid, counted from 1"},
          {"-j,--jobs", "N", "Threads for the grid; default: all cores"}};
}

bool wants_ensemble(const Arguments& arguments) {
  for (const char* option : {"--shard", "--jobs"}) {
    if (arguments.has(option) && !arguments.has("--vary")) {
      throw InputError(fmt::format("{} needs --vary", option));
    }
  }
  return arguments.has("--vary");
}

int solve_ensemble(const Arguments& arguments) {
  for (const char* option :
       {"--check", "--image", "--trace", "--wave", "--profile", "--timeline"}) {
    if (!arguments.has(option)) continue;
    throw InputError(
        fmt::format("{} looks at one run; choose a member with --set in place of --vary", option));
  }
  const RunOptions limits = chosen_limits(arguments);
  const ensemble::RunSettings settings{
      .engine = chosen_engine(arguments),
      .threads = static_cast<int>(arguments.integer("--jobs", 1, kMostThreads).value_or(0)),
      .shard = parse_shard(arguments.text("--shard").value_or("1/1")),
      .max_instructions = limits.max_instructions,
      .max_cycles = limits.max_cycles};
  const SourceFile source = model_source(arguments);
  const Plan plan =
      ensemble::make_plan(text_source(source.text, source.name), chosen_settings(arguments),
                          arguments.all("--vary"), chosen_target(arguments));
  print_warnings(plan.warnings());

  EnsembleOutput output(arguments, plan, settings.shard.size_of(plan.grid.size()));
  interrupted();  // from here on, Ctrl-C ends the run and not the process
  return output.finish(ensemble::run(
      plan, settings,
      {.on_row = [&](std::span<const Bits> row) { output.add(row); },
       .on_member = [&](std::uint64_t member,
                        const Outcome& outcome) { output.end_member(member, outcome); },
       .keep_going = [&](double done) { return output.report(done); }}));
}

}  // namespace grossone::cli
