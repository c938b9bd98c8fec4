#include "host/tools/explore/results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "host/tools/explore/error.hpp"

namespace grossone::explore {
namespace {

double figure_named(const Result& result, std::string_view name) {
  if (name == "area") return result.cost.area();
  const auto figure = std::ranges::find(kCostNames, name) - kCostNames.begin();
  return result.cost.figures.at(static_cast<std::size_t>(figure));
}

/// A line for each distinct message of a workload, with the first point that gave it.
template <class Messages>
std::vector<std::string> grouped(const Results& results, Messages messages_of) {
  std::map<std::pair<std::size_t, std::string>, std::vector<const Result*>> groups;
  for (const Result& result : results.all) {
    for (const std::string& message : messages_of(result)) {
      groups[{result.point.workload, message}].push_back(&result);
    }
  }
  std::vector<std::string> lines;
  lines.reserve(groups.size());
  for (const auto& [key, points] : groups) {
    const std::string others =
        points.size() > 1 ? fmt::format(" (and {} more)", points.size() - 1) : "";
    lines.push_back(fmt::format("{} on {}{}: {}", results.sweep.workloads[key.first].name,
                                results.label(*points.front()), others, key.second));
  }
  return lines;
}

/// What its reference cannot show about a workload's errors, if that matters.
std::string doubt_about(const Sweep& sweep, const Workload& workload,
                        const Measurement& reference) {
  if (!workload.is_model && !sweep.goal.contains("error")) return "";
  if (!reference.failure.empty()) {
    return "has no errors, since its reference run on quad failed: " + reference.failure;
  }
  if (workload.is_model) return "";
  if (reference.outputs.empty()) return "outputs nothing, so max_error does not test it";
  if (std::ranges::count(sweep.machines, Format::binary128, &Machine::format) == 0) return "";
  return "has no wider digit to show its rounding errors on binary128";
}

Winner answer_for(const Results& results, std::size_t workload) {
  std::vector<const Result*> allowed = results.best_by_machine(workload);
  std::erase_if(allowed,
                [&](const Result* result) { return !results.broken_limits(*result).empty(); });
  if (allowed.empty()) return {};
  std::vector<Contender> contenders;
  contenders.reserve(allowed.size());
  for (const Result* result : allowed) {
    contenders.emplace_back(result->contender()).name = results.label(*result);
  }
  const Choice choice = choose(contenders);
  Winner answer{allowed[choice.chosen]};
  for (const std::size_t i : choice.tied) answer.tied.push_back(allowed[i]);
  return answer;
}

}  // namespace

Results::Results(const Sweep& from, const Measurements& stored)
    : sweep(from), measurements(stored), warnings(from.warnings) {
  for (const Workload& workload : sweep.workloads) {
    const auto found = measurements.find(reference_of(sweep, workload).id());
    references.push_back(found == measurements.end() ? nullptr : &found->second);
    if (references.back() == nullptr) continue;
    const std::string doubt = doubt_about(sweep, workload, found->second);
    if (!doubt.empty()) warnings.push_back(fmt::format("{} {}", workload.name, doubt));
  }
  const std::vector<Point> points = sweep.points();
  const std::vector<Cost> compared = comparable_costs(sweep.machines);
  for (const Point& point : points) {
    const auto found = measurements.find(run_of(sweep, point).id());
    if (found == measurements.end()) continue;
    all.push_back({point, found->second, cost_of(sweep.machines[point.machine]),
                   compared[point.machine], error_of(point.workload, found->second)});
  }
  for (std::size_t i = 0; i < sweep.workloads.size(); ++i) answers.push_back(answer_for(*this, i));
  std::ranges::move(grouped(*this, [](const Result& result) { return result.measured.warnings; }),
                    std::back_inserter(warnings));
  if (sweep.goal.contains("gates") && !sweep.goal.contains("area") &&
      !sweep.goal.contains("memory_bits")) {
    warnings.emplace_back("max_gates limits only the logic; max_area counts the memories too");
  }
  if (!whole()) {
    warnings.push_back(fmt::format("{} of the {} points are not measured yet",
                                   points.size() - all.size(), points.size()));
  }
}

std::optional<double> Results::error_of(std::size_t workload, const Measurement& run) const {
  const Measurement* reference = references[workload];
  if (reference == nullptr) return std::nullopt;
  return relative_error(run, *reference, sweep.workloads[workload].least_size);
}

std::vector<std::string> Results::broken_limits(const Result& result) const {
  std::vector<std::string> keys;
  for (const auto& [name, limit] : sweep.goal) {
    const bool kept = name == "error" ? is_accurate(result) : figure_named(result, name) <= limit;
    if (!kept) keys.push_back("max_" + name);
  }
  return keys;
}

bool Results::is_accurate(const Result& result) const {
  const auto limit = sweep.goal.find("error");
  if (limit == sweep.goal.end()) return result.ok();
  // No agreement shows more than the reference's own digits hold.
  const double resolution = std::ldexp(1.0, -precision(Format::binary128));
  return result.error && std::max(*result.error, resolution) <= limit->second;
}

std::vector<const Result*> Results::best_by_machine(std::size_t workload) const {
  std::vector<const Result*> found;
  for (const Result& result : all) {
    if (result.point.workload != workload || !is_accurate(result)) continue;
    if (found.empty() || found.back()->point.machine != result.point.machine)
      found.push_back(&result);
    const auto rank = [](const Result& one) { return std::pair(one.cycles(), one.error); };
    if (rank(result) < rank(*found.back())) found.back() = &result;
  }
  return found;
}

std::string Results::label(const Result& result) const {
  const std::string& machine = sweep.machines[result.point.machine].name;
  if (!sweep.workloads[result.point.workload].is_model) return machine;
  return fmt::format("{}, by {}", machine, sweep.recipe(result.point).text());
}

std::string Results::shortfall(std::size_t workload) const {
  const std::vector<const Result*> accurate = best_by_machine(workload);
  if (!accurate.empty()) {
    std::string text = "of those that are accurate enough, the smallest have";
    const char* separator = " ";
    for (const auto& limit : sweep.goal) {
      if (limit.first == "error") continue;
      const auto figure = [&](const Result* result) { return figure_named(*result, limit.first); };
      text += fmt::format("{}{} {}", separator, figure(std::ranges::min(accurate, {}, figure)),
                          limit.first == "area" ? "gates with the memories" : limit.first);
      separator = ", ";
    }
    return text;
  }
  std::string reason = "none is measured";
  std::optional<double> least;
  bool any_ran = false;
  for (const Result& result : all) {
    if (result.point.workload != workload) continue;
    any_ran = any_ran || result.ok();
    reason = any_ran ? "there is no reference to find the errors from" : "every one failed";
    if (result.error) least = std::min(*result.error, least.value_or(*result.error));
  }
  if (least && *least <= sweep.goal.at("error")) return "no reference can show so small an error";
  return least ? fmt::format("the smallest error is {:.1e}, relative to each value's size", *least)
               : reason;
}

std::vector<std::string> Results::failures() const {
  return grouped(*this, [](const Result& result) {
    return std::vector<std::string>(result.ok() ? 0 : 1, result.measured.failure);
  });
}

}  // namespace grossone::explore
