#include "host/tools/explore/measure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "emu/error.hpp"
#include "host/base/text/hash.hpp"
#include "host/base/text/json.hpp"
#include "host/base/text/rational.hpp"
#include "host/base/text/source.hpp"
#include "host/compiler/cpp/load.hpp"
#include "host/device/asm/firmware.hpp"
#include "host/device/asm/image.hpp"
#include "host/solver/problem.hpp"

namespace grossone::explore {
namespace {

/// Every stored measurement has these. A later counter reads as zero where it is absent.
constexpr std::size_t kFirstReleaseCounters = 19;

/// The length keeps neighbouring texts apart.
void mix(Fnv1a& hash, std::string_view text) { hash.add(text).add(text.size()); }

/// A state that ends as it passes through zero still has a size, so the reference takes each from
/// its last few rows.
constexpr int kReferenceRows = 256;
constexpr std::size_t kRowsForSize = 3;

Printed printed(const Output& output, Format format) {
  const Record* record = std::get_if<Record>(&output);
  if (record == nullptr) return {.digits = {{0, std::to_string(std::get<std::int64_t>(output))}}};
  Printed result{record->horizon};
  for (const Term& term : record->terms) {
    result.digits[term.power] = digit_value(format, term.digit).get_str();
  }
  return result;
}

void measure_model(const Run& run, Driver& driver, const RunOptions& limits, Measurement& result) {
  const Job job = run.job();
  result.warnings = job.warnings;
  std::deque<std::vector<Bits>> rows;
  const auto keep = [&](std::span<const Bits> row) {
    rows.emplace_back(row.begin() + 1, row.end());
    if (rows.size() > kRowsForSize) rows.pop_front();
  };
  const JobResult ended = run_job(driver, job, {.on_row = keep}, limits);
  result.failure = ended.failure_text();
  result.f_evaluations = ended.f_evaluations;
  result.steps = ended.steps;
  for (std::size_t i = 0; i < job.states && !rows.empty(); ++i) {
    result.states.push_back(digit_value(run.machine.format, rows.back().at(i)).get_str());
    if (!run.is_reference) continue;
    mpq_class size;
    for (const std::vector<Bits>& row : rows) {
      size = std::max<mpq_class>(size, abs(digit_value(run.machine.format, row.at(i))));
    }
    result.sizes.push_back(size.get_str());
  }
}

void measure_program(const Run& run, Driver& driver, RunOptions limits, Measurement& result) {
  const Program program = run.program();
  limits.on_output = [&](const Output& output) {
    result.outputs.push_back(printed(output, program.format));
  };
  driver.load(program);
  const Stop stop = driver.run(limits);
  if (stop.reason != Stop::Reason::halted) result.failure = describe(stop, program);
}

bool is_fraction(const std::string& text) { return mpq_class(text).get_den() != 0; }

}  // namespace

Job Run::job() const {
  Settings settings = workload->settings;
  settings.step = recipe.step.value_or("");
  settings.tol = recipe.tolerance.value_or("");
  settings.atol = recipe.absolute_tolerance.value_or("");
  settings.method = recipe.path.empty() ? recipe.method_name() : recipe.path;
  if (recipe.scheme) settings.scheme = recipe.scheme == Scheme::euler ? "euler" : "picard";
  settings.order = recipe.order.value_or(0);
  Problem problem = read_problem(workload->content, workload->path, settings);
  Model& model = problem.model;
  const auto part_of_span = [&](std::int64_t parts) {
    Graph& graph = model.graph;
    const NodeId span = graph.apply(Op::abs, {graph.apply(Op::subtract, {model.to, model.from})});
    return graph.apply(Op::divide, {span, graph.number(std::to_string(parts))});
  };
  if (recipe.steps) problem.options.step = part_of_span(*recipe.steps);
  if (!with_rows) {
    model.every.reset();  // rows between the steps would add to the cycles
    model.aux.clear();    // the states alone are compared
  }
  if (is_reference) {
    // An empty span still needs a spacing that is not zero.
    const NodeId spacing = part_of_span(kReferenceRows);
    model.every =
        model.graph.apply(Op::add, {spacing, model.graph.apply(Op::logical_not, {spacing})});
  }
  return prepare_solve(model, problem.options, machine);
}

Program Run::program() const {
  if (workload->is_model) return job().program;
  return load_program(workload->path, machine, workload->settings.allow_outside);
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
  mix(hash, fmt::format("{}|{}|{}|{}|{}|{}|{}|{}", GROSSONE_VERSION, rtl_key(machine),
                        recipe.text(), static_cast<int>(engine), max_cycles, settings.from.text(),
                        settings.to.text(), fmt::join(settings.set, "|")));
  if (with_rows) mix(hash, "rows");
  // Points that were stored without sizes or outputs cannot stand in for those with them.
  if (is_reference || !workload->is_model) mix(hash, "sizes and outputs");
  try {
    for (const std::string& path : workload->named_files) mix(hash, read_bytes(path));
    if (!workload->is_model || !recipe.path.empty())
      mix(hash, image_bytes(program()));  // with what it includes
  } catch (const InputError& error) {
    mix(hash, error.what());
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
      measure_model(*this, driver, limits, result);
    } else {
      measure_program(*this, driver, limits, result);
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
  Machine wide = named_machine("quad");
  for (const Machine& machine : sweep.machines) {
    for (int Machine::*const memory :
         {&Machine::program_words, &Machine::data_records, &Machine::data_words}) {
      wide.*memory = std::max(wide.*memory, machine.*memory);
    }
  }
  return {
      .machine = wide,
      .workload = &workload,
      .recipe = {.method = workload.reference_method, .tolerance = has_quad ? "2e-35" : "1e-24"},
      .engine = Engine::fast,
      .max_cycles = sweep.max_cycles,
      .is_reference = true};
}

std::string measurement_text(const Measurement& measurement) {
  Json counters;
  for (std::size_t i = 0; i < kCounters.size(); ++i) {
    counters[std::string(kCounters.at(i).name)] = measurement.counters.at(i);
  }
  Json outputs = Json::array();
  for (const Printed& output : measurement.outputs) {
    outputs.push_back({{"horizon", output.horizon}, {"digits", output.digits}});
  }
  return json_text({{"version", kMeasurementVersion},
                    {"failure", measurement.failure},
                    {"counters", counters},
                    {"f_evaluations", measurement.f_evaluations},
                    {"steps", measurement.steps},
                    {"states", measurement.states},
                    {"warnings", measurement.warnings},
                    {"sizes", measurement.sizes},
                    {"outputs", outputs}});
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
    // Not every release has kept these.
    read.warnings = json.value("warnings", read.warnings);
    read.sizes = json.value("sizes", read.sizes);
    for (const Json& output : json.value("outputs", Json::array())) {
      read.outputs.push_back({output.at("horizon"), output.at("digits")});
      for (const auto& [power, digit] : read.outputs.back().digits) {
        if (!is_fraction(digit)) return std::nullopt;
      }
    }
    if (!std::ranges::all_of(read.states, is_fraction) ||
        !std::ranges::all_of(read.sizes, is_fraction)) {
      return std::nullopt;
    }
    return read;
  } catch (const std::exception&) {
    return std::nullopt;
  }
}

}  // namespace grossone::explore
