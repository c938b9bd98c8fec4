// A model compiled and run, for grossone/_plans.py.
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <chrono>

#include "host/base/text/numeral.hpp"
#include "host/base/text/source.hpp"
#include "host/device/driver/machine_file.hpp"
#include "host/python/conversions.hpp"
#include "host/solver/memories.hpp"
#include "host/solver/problem.hpp"

namespace grossone::python {
namespace {

using Text = std::optional<std::string>;

/// All that a run leaves. A table has the time in its first column.
struct Outcome {
  JobResult result;
  double end_time = 0;
  Table rows;
  /// The event's number comes before the time.
  Table events;
  std::vector<nb::bytes> pieces;
  std::vector<double> piece_starts;
  std::vector<std::string> warnings;
  std::map<std::string, std::uint64_t> counters;
};

/// Now and then lets Python handle its signals, and calls `also` unless it is None, since only the
/// main thread gets signals. Throws what they raise.
class SignalPoll {
 public:
  explicit SignalPoll(nb::handle also) : also_(also) {}

  void operator()() {
    // Taking the GIL can mean waiting for another thread's turn to end.
    if (Clock::now() - last_ < std::chrono::milliseconds(50)) return;
    const nb::gil_scoped_acquire acquire;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    if (!also_.is_none()) also_();
    last_ = Clock::now();
  }

 private:
  using Clock = std::chrono::steady_clock;
  nb::handle also_;
  Clock::time_point last_ = Clock::now();
};

struct CompiledModel {
  Machine machine;
  Job job;
  std::size_t events = 0;
  /// The input behind each name that was left open, and the sensitivities' names.
  std::vector<std::string> open_inputs;
  std::vector<std::string> sensitivity;

  /// A run that could not begin.
  [[nodiscard]] Outcome refusal(const std::string& cause) const {
    return {.result = {.failure = cause},
            .rows = table_of({}, job.columns.size()),
            .events = table_of({}, 2 + job.states)};
  }

  [[nodiscard]] Outcome run(const std::string& engine, const std::map<std::string, double>& inputs,
                            const Floats& times, const nb::object& also) const {
    const Format format = machine.format;
    Outcome outcome;
    std::vector<double> rows;
    std::vector<double> firings;
    std::vector<std::string> pieces;
    SignalPoll poll(also);
    const auto append = [&](std::vector<double>& table, std::span<const Bits> digits) {
      for (const Bits digit : digits) table.push_back(to_double(format, digit));
      poll();
    };
    const JobHooks hooks{
        .on_row = [&](std::span<const Bits> digits) { append(rows, digits); },
        .on_warning = [&](const std::string& text) { outcome.warnings.push_back(text); },
        .on_event =
            [&](std::size_t number, std::span<const Bits> digits) {
              firings.push_back(static_cast<double>(number));
              append(firings, digits);
            },
        .on_piece =
            [&](std::span<const Record> piece) {
              outcome.piece_starts.push_back(to_double(format, piece[0].digit_at(0)));
              pieces.push_back(pack(piece));
            }};
    const RunOptions limits{.keep_going = [&] {
      poll();
      return true;
    }};
    {
      const nb::gil_scoped_release release;
      JobData data{.times = digits_of(format, times)};
      for (const auto& [name, value] : inputs) data.set(job, name, digit_of(format, value));
      const std::unique_ptr<Device> device = make_device(parse_engine(engine), machine);
      Driver driver(*device);
      outcome.result = run_job(driver, job, hooks, limits, data);
      for (std::size_t i = 0; i < (device->timed() ? kCounters.size() : 1); ++i) {
        outcome.counters.emplace(kCounters.at(i).name, driver.counter(i));
      }
    }
    const JobResult& result = outcome.result;
    outcome.counters.insert({{"steps", result.steps},
                             {"f_evaluations", result.f_evaluations},
                             {"jacobians", result.jacobians},
                             {"factorisations", result.factorisations},
                             {"method_changes", result.method_changes}});
    outcome.end_time = to_double(format, result.time);
    outcome.rows = table_of(std::move(rows), job.columns.size());
    outcome.events = table_of(std::move(firings), 2 + job.states);
    for (const std::string& piece : pieces) outcome.pieces.emplace_back(piece.data(), piece.size());
    return outcome;
  }
};

void compile_into(CompiledModel* self, const std::string& text, const std::string& name,
                  const Machine& machine, bool may_grow, const std::string& method, const Text& tol,
                  const Text& atol, const Text& max_step, const Text& first_step,
                  std::int64_t max_steps, std::uint32_t seed, const std::vector<std::string>& set,
                  const std::vector<std::string>& open, const std::vector<std::string>& sensitivity,
                  bool model_rows, bool listed_rows, bool pieces, const std::vector<int>& stops) {
  validate(machine);
  Problem problem = read_problem(text, name,
                                 {.tol = tol.value_or(""),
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
  Job job =
      prepare_solve(problem.model, options, may_grow ? with_largest_memories(machine) : machine);
  job.warnings.insert(job.warnings.begin(), problem.warnings.begin(), problem.warnings.end());
  const Machine fitted = with_room_for(machine, job.program);
  new (self) CompiledModel{fitted, std::move(job), problem.model.events.size()};
  for (const OpenName& each : problem.model.open_names) self->open_inputs.push_back(each.input);
  for (const Perturbation& by : problem.model.perturbations) self->sensitivity.push_back(by.name);
}

std::vector<std::string> states_of(const std::string& text, const std::string& name,
                                   const std::vector<std::string>& set) {
  const Model model = read_ode(text, name, {.set = set}).model;
  std::vector<std::string> names;
  for (const StateVariable& state : model.states) names.push_back(state.name);
  names.resize(names.size() - model.hidden_states);
  return names;
}

}  // namespace

void bind_program(nb::module_& module) {
  using namespace nb::literals;
  module.def(
      "read_model", [](const std::string& path) { return read_text(path, kMaxOdeBytes); },
      "path"_a);
  module.def(
      "try_device",
      [](const std::string& engine, const Machine& machine) {
        make_device(parse_engine(engine), machine);
      },
      "engine"_a, "machine"_a, "Raises InputError if the engine cannot play this machine.",
      nb::call_guard<nb::gil_scoped_release>());
  module.def("states_of", &states_of, "text"_a, "name"_a, "set"_a);

  nb::class_<Outcome>(module, "Outcome")
      .def_prop_ro("failure", [](const Outcome& self) { return self.result.failure; })
      .def_prop_ro("stopped", [](const Outcome& self) { return self.result.stopped; })
      .def_ro("end_time", &Outcome::end_time)
      .def_ro("rows", &Outcome::rows, nb::rv_policy::reference)
      .def_ro("events", &Outcome::events, nb::rv_policy::reference)
      .def_ro("pieces", &Outcome::pieces)
      .def_ro("piece_starts", &Outcome::piece_starts)
      .def_ro("warnings", &Outcome::warnings)
      .def_ro("counters", &Outcome::counters);

  nb::class_<CompiledModel>(module, "Program")
      .def("__init__", &compile_into, "text"_a, "name"_a, "machine"_a, nb::kw_only(), "may_grow"_a,
           "method"_a, "tol"_a.none(), "atol"_a.none(), "max_step"_a.none(), "first_step"_a.none(),
           "max_steps"_a, "seed"_a, "set"_a, "open"_a, "sensitivity"_a, "model_rows"_a,
           "listed_rows"_a, "pieces"_a, "stops"_a, nb::call_guard<nb::gil_scoped_release>())
      .def_ro("machine", &CompiledModel::machine)
      .def_ro("events", &CompiledModel::events)
      .def_ro("open_inputs", &CompiledModel::open_inputs)
      .def_ro("sensitivity", &CompiledModel::sensitivity)
      .def("refusal", &CompiledModel::refusal, "cause"_a)
      .def_prop_ro("states", [](const CompiledModel& self) { return self.job.states; })
      .def_prop_ro("columns", [](const CompiledModel& self) { return self.job.columns; })
      .def_prop_ro("warnings", [](const CompiledModel& self) { return self.job.warnings; })
      .def("run", &CompiledModel::run, "engine"_a, "inputs"_a, "times"_a, "poll"_a.none());
}

}  // namespace grossone::python
