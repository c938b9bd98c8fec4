// The plots of report.html.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

#include "host/base/text/xml.hpp"
#include "host/tools/explore/report.hpp"
#include "host/tools/plot/plot.hpp"

namespace grossone::explore {
namespace {

struct Placed {
  plot::Point at;
  const Result* result = nullptr;
};

double milliseconds(const Result& result) { return 1e3 * result.contender().seconds(); }

/// Those that no other beats on both axes, from left to right. Of equals, the smallest machine.
std::vector<Placed> pareto_front(std::vector<Placed> points) {
  std::ranges::stable_sort(points, {}, [](const Placed& point) {
    return std::tuple{point.at.x, point.at.y, point.result->compared.area()};
  });
  std::vector<Placed> front;
  for (const Placed& point : points) {
    if (front.empty() || point.at.y < front.back().at.y) front.push_back(point);
  }
  return front;
}

/// Without the words that every machine's name has, unless those are all that it has.
std::string short_name(const Sweep& sweep, const Result& result) {
  const std::string& name = sweep.machines[result.point.machine].name;
  std::string kept;
  std::istringstream words(name);
  for (std::string word; words >> word;) {
    const auto has_it = [&](const Machine& machine) {
      return (" " + machine.name + " ").find(" " + word + " ") != std::string::npos;
    };
    if (!std::ranges::all_of(sweep.machines, has_it)) kept += (kept.empty() ? "" : " ") + word;
  }
  return kept.empty() ? name : kept;
}

std::string figure(plot::Plot plot, std::string_view caption = "") {
  plot.width = 600;
  plot.height = 400;
  return fmt::format("<figure>{}<figcaption>{}</figcaption></figure>\n", plot::svg(plot), caption);
}

/// The points, with their front and the answer labelled.
template <class Label>
std::vector<plot::Series> with_front(const Results& results, const std::vector<Placed>& points,
                                     Label label) {
  const Result* best = results.answers[points.front().result->point.workload].best;
  plot::Series others{.line = plot::Line::none, .marker = plot::Marker::circle, .colour = 5};
  plot::Series front{.marker = plot::Marker::circle, .colour = 0};
  plot::Series answer{.line = plot::Line::none, .marker = plot::Marker::diamond, .colour = 1};
  const auto add = [&](plot::Series& series, const Placed& point, const std::string& text) {
    series.points.push_back(point.at);
    series.tips.push_back(results.label(*point.result));
    series.labels.push_back(text);
  };
  for (const Placed& point : points) {
    const bool chosen = point.result == best;
    add(chosen ? answer : others, point, chosen ? label(*best) : "");
  }
  for (const Placed& point : pareto_front(points)) {
    add(front, point, point.result == best ? "" : label(*point.result));
  }
  return {others, front, answer};
}

/// Under the front, where there are no points.
void leave_room_for_labels(plot::Plot& plot, const std::vector<Placed>& points) {
  const auto time = [](const Placed& point) { return point.at.y; };
  const double low = time(std::ranges::min(points, {}, time));
  const double high = time(std::ranges::max(points, {}, time));
  plot.y.include =
      plot.y.log ? low * std::pow(low / high, 0.25) : std::max(0.0, low - (high - low) / 4);
}

std::string area_plot(const Results& results, std::size_t workload) {
  std::vector<Placed> points;
  for (const Result* result : results.best_by_machine(workload)) {
    points.push_back({{result->compared.area() / 1e6, milliseconds(*result)}, result});
  }
  if (points.empty()) return "";
  const auto is_wide = [&](double plot::Point::*axis) {
    const auto [low, high] =
        std::ranges::minmax(points, {}, [&](const Placed& point) { return point.at.*axis; });
    return high.at.*axis > 4 * (low.at.*axis);
  };
  const auto name = [&](const Result& result) { return short_name(results.sweep, result); };
  plot::Plot plot{.title = "Time against area, each machine at its best",
                  .x = {"million gates, with the memories", is_wide(&plot::Point::x)},
                  .y = {"time to solution (ms)", is_wide(&plot::Point::y)},
                  .series = with_front(results, points, name)};
  leave_room_for_labels(plot, points);
  return figure(
      plot,
      "The line is the front, whose points no other beats on both axes. The answer is orange.");
}

/// An error of exactly zero has no place on a logarithmic axis.
bool has_error(const Result& result, std::size_t workload) {
  return result.point.workload == workload && result.error.value_or(0) > 0;
}

std::string error_plot(const Results& results, std::size_t workload) {
  std::vector<Placed> points;
  for (const Result& result : results.all) {
    if (!has_error(result, workload)) continue;
    points.push_back({{result.error.value_or(0), milliseconds(result)}, &result});
  }
  if (points.empty()) return "";
  const auto label = [&](const Result& result) {
    return short_name(results.sweep, result) + "\n" + results.sweep.recipe(result.point).text();
  };
  plot::Plot plot{.title = "Time against error, over all machines",
                  .x = {"error at the end", true},
                  .y = {"time to solution (ms)", true},
                  .series = with_front(results, points, label)};
  leave_room_for_labels(plot, points);
  return figure(plot, "This front takes no account of area. The pointer shows any point's name.");
}

std::string precision_plot(const Results& results, std::size_t workload, std::size_t machine) {
  std::vector<plot::Series> families;
  for (const Result& result : results.all) {
    if (!has_error(result, workload) || result.point.machine != machine) continue;
    const Recipe& recipe = results.sweep.recipe(result.point);
    auto family = std::ranges::find(families, recipe.family(), &plot::Series::name);
    if (family == families.end()) {
      family = families.insert(family, {.name = recipe.family(), .marker = plot::Marker::circle});
    }
    family->points.push_back({result.error.value_or(0), result.cycles()});
    family->tips.push_back(recipe.text());
  }
  if (families.empty()) return "";
  return figure({.title = "Work against precision",
                 .x = {"error at the end", true},
                 .y = {"cycles", true},
                 .series = families},
                "On " + xml_escaped(results.sweep.machines[machine].name) + ".");
}

}  // namespace

std::string report_plots(const Results& results, std::size_t workload) {
  std::string html = area_plot(results, workload) + error_plot(results, workload);
  const Result* best = results.answers[workload].best;
  for (const std::size_t machine :
       std::set<std::size_t>{0, best != nullptr ? best->point.machine : 0}) {
    html += precision_plot(results, workload, machine);
  }
  return html;
}

}  // namespace grossone::explore
