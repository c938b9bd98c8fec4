// A model compiled and run, for grossone/_solving/plans.py.
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "host/base/text/numeral.hpp"
#include "host/base/text/rational.hpp"
#include "host/python/conversions.hpp"
#include "host/python/source.hpp"
#include "host/python/unlocked.hpp"
#include "host/solver/ensemble/runner.hpp"

namespace grossone::python {
namespace {

using Text = std::optional<std::string>;
using Inputs = std::map<std::string, double>;

/// An Outcome in Python's types. A table has the time in its first column.
struct Results {
  JobResult result;
  double end_time = 0;
  Table rows;
  std::vector<std::size_t> events;
  Table event_rows;
  std::vector<nb::bytes> pieces;
  std::vector<double> piece_starts;
  std::vector<std::string> warnings;
  std::map<std::string, std::uint64_t> counters;
};

struct CompiledModel {
  Machine machine;
  Job job;
  std::size_t events = 0;
  /// The input behind each name that was left open, and the sensitivities' names.
  std::vector<std::string> open_inputs;
  std::vector<std::string> sensitivity;

  [[nodiscard]] JobData data_of(const Inputs& inputs, const Floats& times, int endless) const {
    JobData data{.times = digits_of(machine.format, times), .endless = endless};
    for (const auto& [name, value] : inputs) data.set(job, name, digit_of(machine.format, value));
    return data;
  }

  [[nodiscard]] Results results_of(const Outcome& outcome, Engine engine) const {
    const Format format = machine.format;
    const auto table = [&](const std::vector<Bits>& digits, std::size_t columns) {
      std::vector<double> values;
      values.reserve(digits.size());
      for (const Bits digit : digits) values.push_back(to_double(format, digit));
      return table_of(std::move(values), columns);
    };
    const JobResult& result = outcome.result;
    Results results{.result = result,
                    .end_time = to_double(format, result.time),
                    .rows = table(outcome.rows, job.columns.size()),
                    .events = outcome.events,
                    .event_rows = table(outcome.event_rows, 1 + job.states),
                    .warnings = outcome.warnings,
                    .counters = {{"steps", result.steps},
                                 {"f_evaluations", result.f_evaluations},
                                 {"jacobians", result.jacobians},
                                 {"factorisations", result.factorisations},
                                 {"method_changes", result.method_changes}}};
    for (std::size_t i = 0; i < (engine == Engine::fast ? 1 : kCounters.size()); ++i) {
      results.counters.emplace(kCounters.at(i).name, outcome.counters.at(i));
    }
    for (const std::vector<Record>& piece : outcome.pieces) {
      const std::string bytes = pack(piece);
      results.pieces.emplace_back(bytes.data(), bytes.size());
      results.piece_starts.push_back(to_double(format, piece[0].digit_at(0)));
    }
    return results;
  }

  [[nodiscard]] Results run(const std::string& engine_name, const Inputs& inputs,
                            const Floats& times, int endless) const {
    const Engine engine = parse_engine(engine_name);
    const JobData data = data_of(inputs, times, endless);
    Outcome outcome;
    unlocked([&] {
      const std::unique_ptr<Device> device = make_device(engine, machine);
      Driver driver(*device);
      outcome = run_and_keep(driver, job, data, {.keep_going = SignalPoll()});
    });
    return results_of(outcome, engine);
  }

  /// Calls `take` with each member's number and results, in the grid's order.
  void run_grid(const std::string& engine_name, const Inputs& inputs, const Floats& times,
                int endless, const std::vector<std::pair<std::string, std::vector<double>>>& axes,
                std::uint64_t first, std::uint64_t stride, int threads,
                const nb::typed<nb::callable, void(std::uint64_t, Results)>& take) const {
    const Engine engine = parse_engine(engine_name);
    const JobData data = data_of(inputs, times, endless);
    ensemble::Grid grid{machine.format};
    for (const auto& [input, values] : axes) {
      ensemble::Axis& axis = grid.axes.emplace_back(ensemble::Axis{input, input, values.size()});
      for (const double value : values) {
        axis.values.push_back(digit_value(machine.format, digit_of(machine.format, value)));
      }
    }
    // Members are handed over in batches, since taking the lock can be slower than a member.
    std::vector<Bits> rows;
    std::vector<std::pair<std::uint64_t, Outcome>> batch;
    const ensemble::Listener listener{.on_row =
                                          [&](std::span<const Bits> row) {
                                            rows.insert(rows.end(), row.begin() + std::ssize(axes),
                                                        row.end());
                                          },
                                      .on_member =
                                          [&](std::uint64_t member, Outcome& outcome) {
                                            outcome.rows = std::exchange(rows, {});
                                            batch.emplace_back(member, std::move(outcome));
                                          },
                                      .keep_going =
                                          [&](double) {
                                            locked([&] {
                                              if (PyErr_CheckSignals() != 0)
                                                throw nb::python_error();
                                              for (const auto& [member, outcome] : batch)
                                                take(member, results_of(outcome, engine));
                                            });
                                            batch.clear();
                                            return true;
                                          }};
    unlocked([&] {
      ensemble::run(job, machine, grid, data, {engine, threads, {first + 1, stride}}, listener);
    });
  }
};

void compile_into(CompiledModel* self, const Source& source, const Machine& machine, bool may_grow,
                  const std::string& method, const Text& tol, const Text& atol,
                  const Text& max_step, const Text& first_step, std::int64_t max_steps,
                  std::optional<std::uint32_t> seed, const std::vector<std::string>& set,
                  const std::vector<std::string>& open, const std::vector<std::string>& sensitivity,
                  bool model_rows, bool listed_rows, bool pieces, const std::vector<int>& stops) {
  unlocked([&] {
    validate(machine);
    Problem problem = read_problem(source.read, {.tol = tol.value_or(""),
                                                 .atol = atol.value_or(""),
                                                 .method = method,
                                                 .set = set,
                                                 .max_steps = max_steps,
                                                 .seed = seed,
                                                 .open = open,
                                                 .open_span = true,
                                                 .sensitivity = sensitivity});
    if (!model_rows) problem.model.every.reset();
    SolveOptions& options = problem.options;
    options.max_step = max_step;
    options.first_step = first_step;
    options.listed_rows = listed_rows;
    options.pieces = pieces;
    options.report_events = true;
    options.stops = stops;
    const Target target{.machine = machine, .may_grow = may_grow};
    Job job = prepare_solve(problem.model, options, target.room());
    job.warnings.insert(job.warnings.begin(), problem.warnings.begin(), problem.warnings.end());
    const Machine fitted = place(target, job.program).machine;
    new (self) CompiledModel{fitted, std::move(job), problem.model.events.size()};
    for (const OpenName& each : problem.model.open_names) self->open_inputs.push_back(each.input);
    for (const Perturbation& by : problem.model.perturbations) self->sensitivity.push_back(by.name);
  });
}

}  // namespace

void bind_program(nb::module_& module) {
  using namespace nb::literals;
  module.def(
      "try_device",
      [](const std::string& engine, const Machine& machine) {
        unlocked([&] { make_device(parse_engine(engine), machine); });
      },
      "engine"_a, "machine"_a, "Raises InputError if the engine cannot play this machine.");

  nb::class_<Failure> failure(module, "Failure");
  nb::enum_<Failure::Kind>(failure, "Kind")
      .value("setting", Failure::Kind::setting)
      .value("trap", Failure::Kind::trap)
      .value("no_value", Failure::Kind::no_value)
      .value("endless", Failure::Kind::endless)
      .value("stopped", Failure::Kind::stopped);
  failure.def_ro("kind", &Failure::kind)
      .def_ro("cause", &Failure::cause)
      .def_ro("time", &Failure::time)
      .def_ro("line", &Failure::line)
      .def(
          "with_cause",
          [](Failure self, const std::string& cause) {
            self.cause = cause;
            return self.text();
          },
          "cause"_a, "The whole message, with other words for the cause.");

  nb::class_<Results>(module, "Outcome")
      .def_prop_ro("failure", [](const Results& self) { return self.result.failure; })
      .def_prop_ro("stopped", [](const Results& self) { return self.result.stopped; })
      .def_ro("end_time", &Results::end_time)
      .def_ro("rows", &Results::rows, nb::rv_policy::reference)
      .def_ro("events", &Results::events)
      .def_ro("event_rows", &Results::event_rows, nb::rv_policy::reference)
      .def_ro("pieces", &Results::pieces)
      .def_ro("piece_starts", &Results::piece_starts)
      .def_ro("warnings", &Results::warnings)
      .def_ro("counters", &Results::counters);

  nb::class_<CompiledModel>(module, "Program")
      .def("__init__", &compile_into, "source"_a, "machine"_a, nb::kw_only(), "may_grow"_a,
           "method"_a, "tol"_a.none(), "atol"_a.none(), "max_step"_a.none(), "first_step"_a.none(),
           "max_steps"_a, "seed"_a.none(), "set"_a, "open"_a, "sensitivity"_a, "model_rows"_a,
           "listed_rows"_a, "pieces"_a, "stops"_a)
      .def_ro("machine", &CompiledModel::machine)
      .def_ro("events", &CompiledModel::events)
      .def_ro("open_inputs", &CompiledModel::open_inputs)
      .def_ro("sensitivity", &CompiledModel::sensitivity)
      .def_prop_ro("states", [](const CompiledModel& self) { return self.job.states; })
      .def_prop_ro("columns", [](const CompiledModel& self) { return self.job.columns; })
      .def_prop_ro("warnings", [](const CompiledModel& self) { return self.job.warnings; })
      .def("run", &CompiledModel::run, "engine"_a, "inputs"_a, "times"_a, "endless"_a)
      .def("run_grid", &CompiledModel::run_grid, "engine"_a, "inputs"_a, "times"_a, "endless"_a,
           "axes"_a, "first"_a, "stride"_a, "threads"_a, "take"_a);
}

}  // namespace grossone::python
