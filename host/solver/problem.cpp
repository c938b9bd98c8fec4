#include "host/solver/problem.hpp"

#include <fmt/core.h>

#include "emu/error.hpp"
#include "host/base/text/numeral.hpp"
#include "host/base/text/rational.hpp"
#include "host/base/text/source.hpp"
#include "host/device/driver/fit.hpp"
#include "host/solver/sensitivities.hpp"

namespace grossone {
namespace {

std::optional<std::string> given(const Setting& setting) {
  return setting.empty() ? std::nullopt : std::optional(setting.text());
}

}  // namespace

// They are the first row of a run that has them as its initial values.
std::vector<Bits> constant_values(const Model& source, std::span<const NodeId> constants,
                                  const Machine& machine) try {
  Model model{.graph = source.graph, .inputs = source.inputs, .table_values = source.table_values};
  model.from = model.to = model.graph.number("0");
  for (const NodeId constant : constants) model.states.push_back({"", model.from, constant});
  const NodeId step = model.graph.number("1");
  const Target target{machine, Engine::fast, true};
  const Job job = prepare_solve(model, {.method = Method::euler, .step = step}, target.room());
  const std::unique_ptr<Device> device = place(target, job.program).make();
  Driver driver(*device);
  std::vector<Bits> values;
  run_job(driver, job, {.on_row = [&](std::span<const Bits> row) {
            values.assign(row.begin() + 1, row.end());
          }});
  return values;
} catch (const InputError&) {
  return {};
}

std::vector<std::string> file_warnings(const OdeFile& file) {
  std::vector<std::string> warnings = file.warnings;
  if (file.cut_expressions.empty()) return warnings;
  const Machine machine = named_machine("default");
  std::vector<NodeId> nodes;
  for (const CutExpression& cut : file.cut_expressions) nodes.push_back(cut.value);
  const std::vector<Bits> values = constant_values(file.model, nodes, machine);
  for (std::size_t i = 0; i < file.cut_expressions.size(); ++i) {
    const CutExpression& cut = file.cut_expressions[i];
    const bool known = i < values.size();
    if (known && nearest_digit(machine.format, parse_decimal(cut.number).value_or(0)) == values[i])
      continue;
    warnings.push_back(
        fmt::format("{}: {} is {}, but XPPAUT reads only a leading number, and takes {}; '@ "
                    "xppaut=0' silences this",
                    cut.where, cut.name,
                    known ? digit_text(machine.format, values[i]) : "an expression", cut.number));
  }
  return warnings;
}

ModelSource text_source(std::string text, std::string name) {
  return [text = std::move(text), name = std::move(name)](const OdeSettings& settings) {
    return read_ode(text, name, settings);
  };
}

Problem read_problem(std::string_view text, const std::string& name, const Settings& settings) {
  return read_problem(text_source(std::string(text), name), settings);
}

Problem read_problem(const ModelSource& source, const Settings& settings) {
  OdeSettings reading{.set = settings.set,
                      .from = given(settings.from),
                      .to = given(settings.to),
                      .every = given(settings.every),
                      .rows_on_steps = !settings.step.empty(),
                      .open = settings.open,
                      .open_span = settings.open_span,
                      .sensitivity = settings.sensitivity,
                      .allow_outside = settings.allow_outside,
                      .seed = settings.seed};
  if (!settings.step.empty()) reading.constants["--step"] = settings.step.text();
  if (!settings.weight.empty()) reading.constants["--weight"] = settings.weight.text();
  OdeFile file = source(reading);

  SolveOptions options{.method = parse_method(settings.method),
                       .tolerance = given(settings.tol),
                       .absolute_tolerance = given(settings.atol),
                       .seed = settings.seed};
  if (options.method == Method::file)
    options.method_file = {{settings.method, read_text(settings.method)}, settings.allow_outside};
  if (!settings.scheme.empty()) options.scheme = parse_scheme(settings.scheme);
  if (settings.order != 0) options.order = settings.order;
  if (!settings.step.empty()) options.step = file.constants.at("--step");
  if (!settings.weight.empty()) options.weight = file.constants.at("--weight");
  if (settings.max_steps < 0) throw InputError("--max-steps cannot be negative");
  if (settings.max_steps != 0) options.max_steps = settings.max_steps;
  std::vector<std::string> warnings = file_warnings(file);
  sensitivity::extend(file.model, options);
  return {std::move(file.model), std::move(options), std::move(warnings)};
}

}  // namespace grossone
