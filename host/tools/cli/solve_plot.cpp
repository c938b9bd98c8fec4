#include "host/tools/cli/solve_plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <numeric>
#include <sstream>

#include "host/model/scope.hpp"

namespace grossone::cli {
namespace {

using model::lower_case;

std::vector<std::size_t> all_after(std::size_t time, const std::vector<std::string>& columns) {
  std::vector<std::size_t> places(columns.size() - time - 1);
  std::iota(places.begin(), places.end(), time + 1);
  return places;
}

std::vector<std::size_t> columns_named(const std::string& list,
                                       const std::vector<std::string>& columns) {
  std::string spaced = list;
  std::ranges::replace(spaced, ',', ' ');
  std::istringstream names(spaced);
  std::vector<std::size_t> places;
  for (std::string name; names >> name;) {
    const auto found = std::ranges::find(columns, lower_case(name), lower_case);
    if (found != columns.end()) {
      places.push_back(found - columns.begin());
      continue;
    }
    const std::size_t before = places.size();
    for (const plot::ColumnArray& array : plot::arrays_among(columns, all_after(0, columns))) {
      if (lower_case(array.name) != lower_case(name)) continue;
      places.insert(places.end(), array.columns.begin(), array.columns.end());
    }
    if (places.size() == before) {
      throw InputError(
          fmt::format("there is no column '{}' to plot{}", name, model::suggestion(name, columns)));
    }
  }
  return places;
}

}  // namespace

std::vector<Option> plot_options() {
  return {output_option("--plot", "FILE.svg", "Draw the solution against time"),
          {"--plot-columns", "A,B,...", "Draw only these columns or arrays"},
          {"--phase", "X,Y", "Draw a phase plane: column Y against column X"},
          {.names = "--axes",
           .value = "SCALES",
           .help = "Of a phase plane. Default: equal if the two ranges are alike",
           .choices = {"equal", "free"}}};
}

std::optional<plot::Request> chosen_plot(const Arguments& arguments, const Job& job,
                                         const std::vector<std::string>& columns) {
  const std::optional<std::string> path = arguments.text("--plot");
  const std::optional<std::string> phase = arguments.text("--phase");
  const std::optional<std::string> chosen = arguments.text("--plot-columns");
  if (phase && chosen) throw InputError("give --phase or --plot-columns, not both");
  if (arguments.has("--axes") && !phase) throw InputError("--axes needs --phase X,Y");
  if (!path) {
    if (!phase && !chosen) return std::nullopt;
    throw InputError(fmt::format("{} needs --plot FILE.svg", phase ? "--phase" : "--plot-columns"));
  }
  const std::string extension = lower_case(std::filesystem::path(*path).extension().string());
  if (!extension.empty() && extension != ".svg") {
    throw InputError(
        fmt::format("--plot writes SVG, so its file should end in .svg, not {}", extension));
  }
  const std::string title = arguments.has("model")
                                ? std::filesystem::path(job.source_name).filename().string()
                                : job.source_lines.at(0);
  if (phase) {
    const std::vector<std::size_t> axes = columns_named(*phase, columns);
    if (axes.size() != 2) throw InputError("--phase takes two columns, as in --phase x,y");
    const std::optional<std::string> scales = arguments.text("--axes");
    return plot::Request{title,
                         columns,
                         axes[0],
                         {axes[1]},
                         !scales             ? plot::Axes::automatic
                         : scales == "equal" ? plot::Axes::equal
                                             : plot::Axes::free};
  }
  const std::size_t time = columns.size() - job.columns.size();
  const std::vector<std::size_t> ys =
      chosen ? columns_named(*chosen, columns) : all_after(time, columns);
  if (ys.empty()) throw InputError("--plot-columns takes names, as in --plot-columns x,y");
  return plot::Request{title, columns, time, ys};
}

}  // namespace grossone::cli
