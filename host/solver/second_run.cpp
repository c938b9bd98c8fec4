#include "host/solver/second_run.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "emu/error.hpp"
#include "host/base/text/numeral.hpp"
#include "host/base/text/rational.hpp"

namespace grossone {
namespace {

using RowSink = std::function<void(std::span<const Bits>)>;

/// Returns the names of the columns. The request was accepted once, so any refusal now is this
/// run's failure and not the user's mistake.
std::vector<std::string> run_again(const Model& model, const SolveOptions& options, Target target,
                                   const RowSink& on_row, const Follower& follower) try {
  target.engine = Engine::fast;
  const Job job = prepare_solve(model, options, target.room());
  const std::unique_ptr<Device> device = place(target, job.program).make();
  Driver driver(*device);
  bool go_on = true;
  JobHooks hooks{.on_row = on_row};
  if (follower)
    hooks.on_progress = [&](const Progress& now) { go_on = follower(target.machine.format, now); };
  const JobResult result = run_job(driver, job, hooks, {.keep_going = [&] { return go_on; }});
  if (result.failure) throw RunError(result.failure_text());
  return job.columns;
} catch (const InputError& error) {
  throw RunError(error.what());
}

SolveOptions reference_options(const SolveOptions& first, Format format) {
  SolveOptions options{.method = Method::automatic, .seed = first.seed};
  // Each is some eight digits past what the first run's digit can hold.
  if (format == Format::binary32) options.tolerance = "1e-15";
  if (format == Format::binary64) options.tolerance = "1e-24";
  if (format == Format::binary128) {
    // There is no wider digit. Another order takes other steps, and so rounds differently.
    options.tolerance = "2e-35";
    options.order = first.order == 44 ? 45 : 44;
  }
  return options;
}

/// The largest n, up to what the format holds, with |error| <= |reference| / 10^n / 2.
int agreeing_digits(const mpq_class& error, const mpq_class& reference, Format format) {
  const int most = (precision(format) - 1) * 30103 / 100000;
  int digits = 0;
  for (mpq_class bound = 20 * error; digits < most && bound <= abs(reference); bound *= 10)
    ++digits;
  return digits;
}

/// The digits that one pass of dense_rows may keep or add.
constexpr std::uint64_t kDenseDigits = 1'000'000;

}  // namespace

void require_checkable(const Problem& problem) {
  if (!problem.model.noise_step) return;
  throw InputError("--check cannot judge a run with noise: shorter steps would draw another path");
}

Accuracy check_accuracy(const Problem& problem, const Machine& machine,
                        std::span<const Bits> last_row, const Follower& follower) {
  require_checkable(problem);
  const Machine wider = named_machine(machine.format == Format::binary32 ? "default" : "quad");
  const SolveOptions options = reference_options(problem.options, machine.format);
  Model model = problem.model;
  model.every.reset();
  std::vector<Bits> reference;
  std::vector<Bits> largest(last_row.size());
  const auto note = [&](std::span<const Bits> row) {
    reference.assign(row.begin(), row.end());
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i] == no_value(wider.format)) continue;
      largest.at(i) = std::max(largest.at(i), magnitude(wider.format, row[i]));
    }
  };
  const std::vector<std::string> columns =
      run_again(model, options, {.machine = wider, .may_grow = true}, note, follower);

  Accuracy accuracy{fmt::format("{} digits and tolerance {}", name_of(wider.format),
                                options.tolerance.value_or(""))};
  for (std::size_t i = 1; i < columns.size(); ++i) {
    if (last_row[i] == no_value(machine.format) || reference.at(i) == no_value(wider.format))
      continue;
    const mpq_class better = digit_value(wider.format, reference.at(i));
    const mpq_class error = abs(digit_value(machine.format, last_row[i]) - better);
    const int digits = agreeing_digits(error, better, machine.format);
    accuracy.values.push_back(
        {columns[i], digit_text(machine.format, last_row[i]),
         digit_text(wider.format, reference[i]), digits,
         digits == 0 && 1000 * error <= digit_value(wider.format, largest[i])});
  }
  // Two runs that have parted still wander over the same range, and often meet in a digit or two.
  if (std::ranges::any_of(accuracy.values, &EndValue::lost)) {
    for (EndValue& end : accuracy.values) {
      if (end.digits <= 2) end.digits = 0;
    }
  }
  return accuracy;
}

bool has_denser_rows(std::uint64_t rows, std::uint64_t steps, std::size_t columns) {
  return steps > 0 && (rows < steps || steps * columns <= kDenseDigits);
}

void dense_rows(const Problem& problem, const Target& target, std::uint64_t steps,
                const RowSink& on_row, const Follower& follower) {
  const Machine& machine = target.machine;
  // The steps crowd where the solution turns quickly, and end on its corners.
  Model model = problem.model;
  model.every.reset();
  const std::size_t columns = 1 + model.states.size() - model.hidden_states + model.aux.size();
  if (steps * columns > kDenseDigits) {
    run_again(model, problem.options, target, on_row, follower);
    return;
  }
  std::vector<std::vector<Bits>> ends;
  run_again(
      model, problem.options, target,
      [&](std::span<const Bits> row) { ends.emplace_back(row.begin(), row.end()); }, follower);

  // An even grid fills in the long steps. Its times must stay apart in a short digit too.
  constexpr std::uint64_t kRowsPerStep = 16;
  constexpr std::uint64_t kLeastRows = 4000;
  const std::uint64_t count =
      std::min(std::max(kRowsPerStep * steps, kLeastRows), kDenseDigits / columns);
  Graph& graph = model.graph;
  const auto size = [&](NodeId node) { return graph.apply(Op::abs, {node}); };
  const NodeId span = size(graph.apply(Op::subtract, {model.to, model.from}));
  const NodeId finest =
      graph.apply(Op::divide, {graph.apply(Op::max, {size(model.from), size(model.to)}),
                               graph.number(scaled(1, precision(machine.format) - 4).get_str())});
  model.every = graph.apply(
      Op::max, {graph.apply(Op::divide, {span, graph.number(std::to_string(count))}), finest});

  const auto time = [&](std::span<const Bits> row) { return to_double(machine.format, row[0]); };
  const bool forwards = time(ends.front()) <= time(ends.back());
  auto next = ends.begin();
  const auto merge = [&](std::span<const Bits> row) {
    while (next != ends.end() && (forwards ? time(*next) < time(row) : time(*next) > time(row))) {
      on_row(*next++);
    }
    on_row(row);
  };
  run_again(model, problem.options, target, merge, follower);
}

}  // namespace grossone
