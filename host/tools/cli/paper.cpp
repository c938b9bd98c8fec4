#include "host/tools/paper/paper.hpp"

#include <fmt/core.h>

#include "host/base/text/csv.hpp"
#include "host/base/text/json.hpp"
#include "host/base/text/source.hpp"
#include "host/tools/cli/session.hpp"

namespace grossone::cli {
namespace {

using paper::Agreement;
using paper::Line;

std::string_view word_for(Agreement verdict) {
  if (verdict == Agreement::agrees) return "agrees";
  return verdict == Agreement::misprint ? "misprint" : "DIFFERS";
}

void print_table(const std::vector<Line>& lines) {
  for (auto first = lines.begin(); first != lines.end();) {
    const auto end = std::find_if(first, lines.end(),
                                  [&](auto& line) { return line.section != first->section; });
    std::array<std::size_t, 3> widths{0, 8, 9};
    for (auto line = first; line != end; ++line) {
      widths = {std::max(widths[0], line->item.size()), std::max(widths[1], line->computed.size()),
                std::max(widths[2], line->published.size())};
    }
    fmt::print("{}\n  {:<{}}  {:<{}}  published\n", first->section, "", widths[0], "computed",
               widths[1]);
    for (; first != end; ++first) {
      fmt::print("  {:<{}}  {:<{}}  {:<{}}  {}{}\n", first->item, widths[0], first->computed,
                 widths[1], first->published, widths[2], word_for(first->verdict),
                 first->reason.empty() ? "" : ": " + first->reason);
    }
    fmt::print("\n");
  }
}

int paper_command(const Arguments& arguments) {
  const std::vector<Line> lines = paper::recompute(chosen_engine(arguments));
  const OutputFormat style = chosen_format(arguments);
  if (style == OutputFormat::table) print_table(lines);
  if (style == OutputFormat::csv) {
    fmt::print("section,item,computed,published,verdict,reason\n");
    for (const Line& line : lines) {
      fmt::print("{},{},{},{},{},{}\n", csv_cell(line.section), csv_cell(line.item), line.computed,
                 line.published, word_for(line.verdict), csv_cell(line.reason));
    }
  }
  if (style == OutputFormat::json) {
    Json all = Json::array();
    for (const Line& line : lines) {
      all.push_back({{"section", line.section},
                     {"item", line.item},
                     {"computed", line.computed},
                     {"published", line.published},
                     {"verdict", word_for(line.verdict)},
                     {"reason", line.reason}});
    }
    fmt::print("{}", json_text(all));
  }
  if (const auto path = arguments.text("--plot"))
    write_file(*path, paper::figure(chosen_engine(arguments)));

  const auto count = [&](Agreement verdict) {
    return std::ranges::count(lines, verdict, &Line::verdict);
  };
  std::fflush(stdout);
  fmt::print(stderr, "{} agree, {} are known misprints, {} differ\n", count(Agreement::agrees),
             count(Agreement::misprint), count(Agreement::differs));
  return count(Agreement::differs) == 0 ? 0 : 1;
}

const Registration kPaper({
    .name = "paper",
    .summary = "Recompute the numbers of Sergeyev's paper on the device",
    .options = engine_option() + format_option() +
               std::vector<Option>{output_option("--plot", "FILE.svg", "Draw Figure 1")},
    .run = paper_command,
    .examples = "Table 3 runs on the machine quad, and the rest on default.\n"
                "The status is 1 if a number differs and is not a known misprint.",
});

}  // namespace
}  // namespace grossone::cli
