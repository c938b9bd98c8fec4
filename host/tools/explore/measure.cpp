#include "host/tools/explore/measure.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "emu/error.hpp"
#include "host/base/text/hash.hpp"
#include "host/base/text/json.hpp"
#include "host/base/text/rational.hpp"
#include "host/device/asm/firmware.hpp"
#include "host/device/asm/image.hpp"
#include "host/solver/problem.hpp"

namespace grossone::explore {
namespace {

/// Every stored measurement has these. A later counter reads as zero where it is absent.
constexpr std::size_t kFirstReleaseCounters = 19;

/// The length keeps neighbouring texts apart.
void mix(Fnv1a& hash, std::string_view text) { hash.add(text).add(text.size()); }

}  // namespace

Job Run::job() const {
  Settings settings = workload->settings;
  settings.step = recipe.step.value_or("");
  settings.tol = recipe.tolerance.value_or("");
  settings.atol = recipe.absolute_tolerance.value_or("");
  settings.method = info(recipe.method).name;
  if (recipe.scheme) settings.scheme = recipe.scheme == Scheme::euler ? "euler" : "picard";
  settings.order = recipe.order.value_or(0);
  Problem problem = read_problem(workload->content, workload->path, settings);
  Model& model = problem.model;
  if (recipe.steps) {
    Graph& graph = model.graph;
    const NodeId span = graph.apply(Op::abs, {graph.apply(Op::subtract, {model.to, model.from})});
    problem.options.step =
        graph.apply(Op::divide, {span, graph.number(std::to_string(*recipe.steps))});
  }
  if (!with_rows) {
    model.every.reset();  // rows between the steps would add to the cycles
    model.aux.clear();    // the states alone are compared
  }
  return prepare_solve(model, problem.options, machine);
}

std::string Run::id() const {
  static const Fnv1a firmware = [] {
    Fnv1a hash;
    for (const FirmwareFile& file : firmware_files()) mix(hash, file.text);
    return hash;
  }();
  Fnv1a hash = firmware;
  const Settings& settings = workload->settings;
  mix(hash, workload->content);
  mix(hash,
      fmt::format("{}|{}|{}|{}|{}|{}|{}|{}", GROSSONE_VERSION, rtl_key(machine), recipe.text(),
                  static_cast<int>(engine), max_cycles, std::string_view(settings.from),
                  std::string_view(settings.to), fmt::join(settings.set, "|")));
  if (with_rows) mix(hash, "rows");
  if (!workload->is_model) {
    try {
      mix(hash, image_bytes(load_program(workload->path, machine)));  // with what it includes
    } catch (const InputError& error) {
      mix(hash, error.what());
    }
  }
  return fmt::format("{:016x}", hash.value());
}

Measurement Run::measure() const {
  Measurement result;
  try {
    const std::unique_ptr<Device> device = make_device(engine, machine);
    Driver driver(*device);
    RunOptions limits;
    (device->timed() ? limits.max_cycles : limits.max_instructions) = max_cycles;
    if (workload->is_model) {
      std::vector<Bits> last;
      const Job prepared = job();
      result.warnings = prepared.warnings;
      const JobResult ended =
          run_job(driver, prepared,
                  {.on_row = [&](auto row) { last.assign(row.begin() + 1, row.end()); }}, limits);
      result = {ended.failure, {}, ended.f_evaluations, ended.steps, {}, prepared.warnings};
      last.resize(std::min(last.size(), prepared.states));  // a column of `aux` may be no number
      for (const Bits digit : last)
        result.states.push_back(digit_value(machine.format, digit).get_str());
    } else {
      const Program program = load_program(workload->path, machine);
      driver.load(program);
      const Stop stop = driver.run(limits);
      if (stop.reason != Stop::Reason::halted) result.failure = describe(stop, program);
    }
    result.counters = driver.counters();
  } catch (const std::runtime_error& error) {
    result.failure = error.what();
  }
  return result;
}

Run run_of(const Sweep& sweep, const Point& point) {
  return {sweep.machines[point.machine], &sweep.workloads[point.workload], sweep.recipe(point),
          Engine::cycle, sweep.max_cycles};
}

Run reference_of(const Sweep& sweep, const Workload& workload) {
  const bool has_quad = std::ranges::count(sweep.machines, Format::binary128, &Machine::format) > 0;
  return {named_machine("quad"),
          &workload,
          {.method = workload.reference_method, .tolerance = has_quad ? "2e-35" : "1e-24"},
          Engine::fast,
          sweep.max_cycles};
}

std::string measurement_text(const Measurement& measurement) {
  Json counters;
  for (std::size_t i = 0; i < kCounters.size(); ++i) {
    counters[std::string(kCounters.at(i).name)] = measurement.counters.at(i);
  }
  return json_text({{"version", kMeasurementVersion},
                    {"failure", measurement.failure},
                    {"counters", counters},
                    {"f_evaluations", measurement.f_evaluations},
                    {"steps", measurement.steps},
                    {"states", measurement.states},
                    {"warnings", measurement.warnings}});
}

std::optional<Measurement> parse_measurement(const std::string& text) {
  try {
    const Json json = parse_json(text, "");
    if (json.at("version") != kMeasurementVersion) return std::nullopt;
    Measurement read{
        json.at("failure"), {}, json.at("f_evaluations"), json.at("steps"), json.at("states")};
    for (std::size_t i = 0; i < kCounters.size(); ++i) {
      const std::string name(kCounters.at(i).name);
      if (i < kFirstReleaseCounters || json.at("counters").contains(name)) {
        read.counters.at(i) = json.at("counters").at(name);
      }
    }
    read.warnings = json.value("warnings", read.warnings);  // the first release kept none
    for (const std::string& state : read.states) {
      if (mpq_class(state).get_den() == 0) return std::nullopt;
    }
    return read;
  } catch (const std::exception&) {
    return std::nullopt;
  }
}

}  // namespace grossone::explore
