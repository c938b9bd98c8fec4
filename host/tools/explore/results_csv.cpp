// results.csv: a row for each point.
#include <fmt/core.h>

#include <algorithm>

#include "emu/knobs.hpp"
#include "host/base/text/csv.hpp"
#include "host/tools/explore/results.hpp"

namespace grossone::explore {
namespace {

struct Field {
  std::string column;
  std::string text;
  bool is_number = true;
};

std::vector<Field> cells_of(const Sweep& sweep, const Result& result) {
  const Machine& machine = sweep.machines[result.point.machine];
  const Workload& workload = sweep.workloads[result.point.workload];
  const Recipe& recipe = sweep.recipe(result.point);
  const Counters& counters = result.measured.counters;
  const auto optional = [](const auto& value) { return value ? fmt::format("{}", *value) : ""; };
  // The figures of a run that failed would be taken for those of a fast one.
  const auto measured = [&](const auto& value) {
    return result.ok() ? fmt::format("{}", value) : "";
  };
  const auto share = [&](double part) {
    return measured(fmt::format("{:.4f}", part / std::max(result.cycles(), 1.0)));
  };

  std::vector<Field> cells{{"machine", machine.name, false},
                           {"workload", workload.name, false},
                           {"method", workload.is_model ? recipe.method_name() : "", false},
                           {"scheme",
                            !recipe.scheme                   ? ""
                            : recipe.scheme == Scheme::euler ? "euler"
                                                             : "picard",
                            false},
                           {"order", optional(recipe.order)},
                           {"tol", optional(recipe.tolerance)},
                           {"atol", optional(recipe.absolute_tolerance)},
                           {"step", optional(recipe.step), false},
                           {"status", result.ok() ? "ok" : "failed", false},
                           {"error", result.error ? fmt::format("{:.3e}", *result.error) : ""},
                           {"seconds", measured(fmt::format("{:.6g}", result.seconds()))},
                           {"steps", measured(result.measured.steps)},
                           {"f_evaluations", measured(result.measured.f_evaluations)}};
  for (std::size_t i = 0; i < kCounters.size(); ++i) {
    cells.push_back({std::string(kCounters.at(i).name), measured(counters.at(i))});
  }
  cells.push_back({"multiplier_utilisation",
                   share(static_cast<double>(counters[kProductCounter]) / machine.lanes)});
  cells.push_back(
      {"adder_utilisation", share(static_cast<double>(counters[kSumCounter]) / machine.lanes)});
  const int rounds = (precision(machine.format) + 1) / machine.divider_bits + 1;
  cells.push_back(
      {"divider_utilisation", share(static_cast<double>(counters[kQuotientCounter]) * rounds)});
  for (std::size_t i = 0; i < kCostNames.size(); ++i) {
    cells.push_back({std::string(kCostNames.at(i)), fmt::format("{}", result.cost.figures.at(i))});
  }
  cells.push_back({"clock_mhz", fmt::format("{:.1f}", 1000 / result.cost.figures[kPathNs])});
  cells.push_back({"cost_source", std::string(result.cost.source()), false});
  cells.push_back({"digit", std::string(name_of(machine.format)), false});
  for (const KnobInfo& knob : kKnobTable) {
    if (knob.field == nullptr) continue;
    cells.push_back({std::string(knob.name), std::to_string(knob.get(machine))});
  }
  cells.push_back({"failure", result.measured.failure, false});
  cells.push_back({"area", fmt::format("{}", result.cost.area())});
  cells.push_back({"compared_area", fmt::format("{}", result.compared.area())});
  cells.push_back(
      {"compared_seconds", measured(fmt::format("{:.6g}", result.contender().seconds()))});
  cells.push_back({"slowest_part", result.compared.slowest_part, false});
  return cells;
}

}  // namespace

std::string results_csv(const Results& results) {
  std::string text;
  const auto add_line = [&](const Result& result, bool header) {
    for (const Field& cell : cells_of(results.sweep, result)) {
      text += (header ? cell.column : csv_cell(cell.text, !cell.is_number)) + ",";
    }
    text.back() = '\n';
  };
  add_line({}, true);
  for (const Result& result : results.all) add_line(result, false);
  return text;
}

}  // namespace grossone::explore
