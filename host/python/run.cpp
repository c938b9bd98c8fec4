// A user's own program built and run, for grossone/_programs.py.
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include "host/compiler/cpp/load.hpp"
#include "host/device/driver/driver.hpp"
#include "host/numbers/number/value.hpp"
#include "host/python/bindings.hpp"
#include "host/python/number_object.hpp"
#include "host/python/unlocked.hpp"

namespace grossone::python {
namespace {

using ProgramOutputs = std::vector<std::variant<std::int64_t, Number>>;

/// The outputs, the counters, and why the program did not halt, if it did not.
std::tuple<ProgramOutputs, std::map<std::string, std::uint64_t>, std::optional<std::string>>
run_program(const std::string& given, bool is_text, const std::string& engine_name,
            const Machine& machine, std::uint64_t max_instructions, bool allow_outside) {
  const Engine engine = parse_engine(engine_name);
  ProgramOutputs outputs;
  const auto keep = [&](const Output& output) {
    if (const Record* record = std::get_if<Record>(&output)) {
      outputs.emplace_back(
          number::Access::make({.answer = {.value = *record}, .format = machine.format}));
    } else {
      outputs.emplace_back(std::in_place_index<0>, std::get<std::int64_t>(output));
    }
  };
  std::map<std::string, std::uint64_t> counters;
  std::optional<std::string> failure;
  unlocked([&] {
    const Program program = is_text ? build_program({"<text>", given}, machine, allow_outside)
                                    : load_program(given, machine, allow_outside);
    const std::unique_ptr<Device> device = make_device(engine, machine);
    Driver driver(*device);
    driver.load(program);
    const Stop stop = driver.run(
        {.max_instructions = max_instructions, .on_output = keep, .keep_going = SignalPoll()});
    if (stop.reason != Stop::Reason::halted)
      failure = describe(stop, program) + backtrace(stop, program);
    for (std::size_t i = 0; i < (device->timed() ? kCounters.size() : 1); ++i) {
      counters.emplace(kCounters.at(i).name, driver.counter(i));
    }
  });
  return {std::move(outputs), std::move(counters), std::move(failure)};
}

}  // namespace

void bind_run(nb::module_& module) { module.def("run_program", run_program); }

}  // namespace grossone::python
