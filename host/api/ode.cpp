#include "host/api/ode.hpp"

#include <fmt/core.h>

#include "host/base/text/numeral.hpp"
#include "host/base/text/source.hpp"
#include "host/model/builder.hpp"
#include "host/solver/second_run.hpp"

namespace grossone {

Ode Ode::from_text(std::string_view text, const std::string& name) {
  return Ode(text_source(decode_text(text, name), name));
}

Ode Ode::from_file(const std::string& path) {
  return Ode(text_source(read_text(path, kMaxOdeBytes), path));
}

Ode Ode::trace(const Slopes& f, const std::vector<Traced>& initial) {
  if (initial.empty()) throw InputError("a model needs at least one variable");
  const auto builder = std::make_shared<Builder>();
  std::vector<Traced> states;
  for (const Traced& value : initial) {
    const std::string name = fmt::format("y{}", states.size());
    // y10 would also be a variable's name, if there are so many.
    const bool ambiguous = !states.empty() && 10 * states.size() < initial.size();
    const Builder::Constant start{name, name + (ambiguous ? "(0)" : "0"), value.node_in(*builder)};
    states.push_back({builder, builder->variable(name, start)});
  }
  const std::vector<Traced> slopes = f({builder, builder->time()}, states);
  if (slopes.size() != states.size()) {
    throw InputError(
        fmt::format("f gives {} slopes for {} variables", slopes.size(), states.size()));
  }
  for (std::size_t i = 0; i < slopes.size(); ++i)
    builder->set_slope(i, slopes[i].node_in(*builder));
  return Ode([model = *builder](const OdeSettings& settings) { return model.finish(settings); });
}

Problem read_problem(const Ode& ode, const Settings& settings) {
  return read_problem(ode.source_, settings);
}

double Row::operator[](std::size_t column) const { return to_double(format, digits[column]); }

std::string Row::text(std::size_t column) const { return digit_text(format, digits[column]); }

Solver::Solver(const Ode& ode, const Settings& settings, const Machine& machine)
    : machine_(machine), data_(std::make_shared<JobData>()) {
  validate(machine);
  const Problem problem = read_problem(ode, settings);
  Job job = prepare_solve(problem.model, problem.options, machine);
  job.warnings.insert(job.warnings.begin(), problem.warnings.begin(), problem.warnings.end());
  job_ = std::make_shared<const Job>(std::move(job));
}

const std::vector<std::string>& Solver::columns() const { return job_->columns; }
const std::vector<std::string>& Solver::warnings() const { return job_->warnings; }

Solver Solver::with(const std::string& name, const Setting& value) const {
  const std::optional<Bits> digit = parse_digit(machine_.format, value.text());
  if (!digit) {
    throw InputError(fmt::format("{} takes a decimal in the range of {}, not '{}'", name,
                                 name_of(machine_.format), value.text()));
  }
  const auto data = std::make_shared<JobData>(*data_);
  data->set(*job_, name, *digit);
  Solver changed = *this;
  changed.data_ = data;
  return changed;
}

Solver Solver::between(const Setting& from, const Setting& to) const {
  return with(kStartInput, from).with(kEndInput, to);
}

Work Solver::run(const std::function<void(const Row&)>& on_row, Engine engine) const {
  return run(on_row, *make_device(engine, machine_));
}

Work Solver::run(const std::function<void(const Row&)>& on_row, Device& device) const {
  Driver driver(device);
  JobHooks hooks{.on_warning = on_warning_};
  if (on_row)
    hooks.on_row = [&](std::span<const Bits> digits) { on_row({machine_.format, digits}); };
  const JobResult result = run_job(driver, *job_, hooks, {}, *data_);
  if (result.failure) throw RunError(result.failure_text());
  return {result.steps, result.f_evaluations, driver.counter(kInstructionCounter),
          driver.counter(kCycleCounter)};
}

Accuracy check_accuracy(const Ode& ode, const Settings& settings, const Machine& machine) {
  std::vector<Bits> last;
  Solver(ode, settings, machine).run([&](const Row& row) {
    last.assign(row.digits.begin(), row.digits.end());
  });
  return check_accuracy(read_problem(ode, settings), machine, last);
}

}  // namespace grossone
