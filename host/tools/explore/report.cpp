#include "host/tools/explore/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/base/text/xml.hpp"
#include "host/tools/explore/explanation.hpp"
#include "host/tools/plot/plot.hpp"

namespace grossone::explore {
namespace {

// No table is wider than the page: its text wraps, and in a narrow window its rows do too.
constexpr std::string_view kStyle = R"(
body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #222; background: #fff;
       max-width: 1240px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }
h2 { margin-top: 1.8em; border-bottom: 1px solid #ccc }
.answer { background: #eef5fb; border-left: 4px solid #0072b2; padding: .2em 1em }
.answer li li { font-size: 14px } .answer li ul { margin-bottom: .6em; padding-left: 1.2em }
.warning { background: #fdf3e1; border-left: 4px solid #e69f00; padding: .4em 1em }
.plots { display: flex; flex-wrap: wrap; gap: 1em } svg { max-width: 100%; height: auto }
figure { margin: 0; max-width: min(600px, 100%) } figcaption { font-size: 13px; color: #555 }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 3px 9px; text-align: left; border-bottom: 1px solid #e4e4e4 }
td { overflow-wrap: break-word } td:last-child { min-width: 5em; overflow-wrap: anywhere }
td.n { white-space: nowrap } .n { text-align: right }
th { position: sticky; top: 0; background: #f2f2f2; overflow-wrap: normal }
th button { all: unset; cursor: pointer } th button:focus-visible { outline: 2px solid #0072b2 }
th[aria-sort=ascending] button::after { content: " ▲" }
th[aria-sort=descending] button::after { content: " ▼" }
.failed { color: #a40000 } .chosen { background: #eef5fb }
.bar { display: flex; width: 22vw; max-width: 300px; height: 15px }
.key { display: inline-block; width: 11px; height: 11px; margin: 0 4px 0 12px }
@media (max-width: 1000px) {
  table, thead, tbody { display: block } th { position: static } th, td { border: 0; min-width: 0 }
  tr { display: flex; flex-wrap: wrap; border-bottom: 1px solid #ccc }
  td:first-child { flex: 100%; font-weight: bold } td:empty { display: none }
  td + td::before { content: attr(data-column) " "; color: #777 }
  .bar { width: 80vw; max-width: none }
}
)";

// Blank cells sort last in both directions.
constexpr std::string_view kScript = R"(
for (const head of document.querySelectorAll('.sortable th')) head.onclick = () => {
  const up = head.getAttribute('aria-sort') != 'ascending', body = head.closest('table').tBodies[0];
  for (const other of head.parentNode.children) other.removeAttribute('aria-sort');
  head.setAttribute('aria-sort', up ? 'ascending' : 'descending');
  const text = row => row.cells[head.cellIndex].dataset.value ?? row.cells[head.cellIndex].textContent;
  const order = head.classList.contains('n') ? (a, b) => a - b
                                             : (a, b) => a.localeCompare(b, 'en', {numeric: true});
  const rows = [...body.rows].sort((a, b) =>
      !text(a) || !text(b) ? !text(a) - !text(b) : (up ? 1 : -1) * order(text(a), text(b)));
  for (const row of rows) body.append(row);
};
)";

struct Cell {
  std::string_view column;
  std::string html;
  bool is_number = false;
  /// What a number sorts by. Empty if the cell is.
  std::optional<double> value;
};

Cell words(std::string_view column, std::string_view text) { return {column, xml_escaped(text)}; }

Cell number(std::string_view column, std::optional<double> value,
            std::string (*text)(double) = rounded) {
  return {column, value ? text(*value) : "", true, value};
}

std::string three_digits(double value) {
  return value < 999.5 ? fmt::format("{:.3g}", value) : fmt::format("{:.0f}", value);
}
std::string scientific(double value) { return fmt::format("{:.1e}", value); }
std::string more_percent(double share) { return (share > 0 ? "+" : "") + percent(share); }
std::string more_rounded(double count) { return (count > 0 ? "+" : "") + rounded(count); }

/// The figures of a run that failed would be taken for those of a fast one.
std::optional<double> if_ok(const Result& result, double value) {
  return result.ok() ? std::optional(value) : std::nullopt;
}

class HtmlTable {
 public:
  void add(const std::vector<Cell>& cells, std::string_view style = "") {
    const bool first = body_.empty();
    body_ += style.empty() ? "<tr>" : fmt::format("<tr class=\"{}\">", style);
    for (const Cell& cell : cells) {
      const char* kind = cell.is_number ? " class=\"n\"" : "";
      if (first) head_ += fmt::format("<th{}><button>{}</button></th>", kind, cell.column);
      body_ +=
          fmt::format("<td{} data-column=\"{}\"{}>{}</td>", kind, cell.column,
                      cell.value ? fmt::format(" data-value=\"{}\"", *cell.value) : "", cell.html);
    }
    body_ += "</tr>\n";
  }

  /// Nothing, if it has no rows.
  [[nodiscard]] std::string after(std::string_view heading) const {
    if (body_.empty()) return "";
    return fmt::format(
        "{}\n<table class=\"sortable\"><thead><tr>{}</tr></thead><tbody>\n{}</tbody></table>\n",
        heading, head_, body_);
  }

 private:
  std::string head_;
  std::string body_;
};

std::string_view style_of(const Results& results, const Result& result) {
  if (!result.ok()) return "failed";
  return &result == results.answers[result.point.workload].best ? "chosen" : "";
}

std::string verdict(const Results& results, const Neighbour& neighbour) {
  if (!neighbour.result.ok()) return "fails: " + neighbour.result.measured.failure;
  const std::string speed = neighbour.is_tie ? "a tie" : neighbour.time < 0 ? "faster" : "slower";
  const std::vector<std::string> broken = results.broken_limits(neighbour.result);
  return broken.empty() ? speed : fmt::format("{}; exceeds {}", speed, fmt::join(broken, " and "));
}

std::string neighbours_table(const Results& results, const Explanation& explanation) {
  HtmlTable table;
  for (const Neighbour& neighbour : explanation.neighbours) {
    const Result& result = neighbour.result;
    table.add(
        {words("change", neighbour.change),
         number("cycles", if_ok(result, neighbour.cycles), more_percent),
         number("clock (MHz)", 1000 / result.compared.figures[kPathNs], three_digits),
         words("clock set by", result.compared.slowest_part),
         number("time", if_ok(result, neighbour.time), more_percent),
         number("logic gates", neighbour.gates, more_rounded),
         number("area", neighbour.area, more_percent), number("error", result.error, scientific),
         words("verdict", verdict(results, neighbour))},
        result.ok() ? "" : "failed");
  }
  return table.after(fmt::format(
      "<h3>One knob at a time</h3>\n<p>Each row is the answer's run again, with one knob moved by "
      "a step and a budget of {} times the cycles. The cycles are measured, and the clocks and "
      "areas are estimates. A tie is a change in time that is within the clock's error.</p>",
      kSlowestNeighbour));
}

std::string cycles_table(const Results& results, std::size_t workload) {
  const std::vector<const Result*> best = results.best_by_machine(workload);
  HtmlTable table;
  for (const Result* result : best) {
    const Machine& machine = results.sweep.machines[result->point.machine];
    std::string bar;
    std::size_t place = 0;
    for (const auto& [name, cycles] : shares_of(*result)) {
      bar += fmt::format(R"(<span title="{}: {}" style="width:{:.2f}%;background:{}"></span>)",
                         name, cycles, 100 * cycles / result->cycles(), plot::colour(place++));
    }
    const auto share = [&](std::string_view column, std::size_t counter, int units = 1) {
      return number(column, result->count(counter) / units / result->cycles(), percent);
    };
    table.add({words("machine and method", results.label(*result)),
               {"", "<div class=\"bar\">" + bar + "</div>"},
               number("cycles", result->cycles()),
               share("multiplier busy", kProductCounter, machine.lanes),
               share("lane waits", kLaneStallCounter),
               share("divider waits", kDividerStallCounter),
               share("memory waits", kMemoryStallCounter)},
              style_of(results, *result));
  }
  std::string key;
  std::size_t place = 0;
  for (const Share& share : shares_of({})) {
    key += fmt::format(R"(<span class="key" style="background:{}"></span>{} )",
                       plot::colour(place++), share.name);
  }
  return table.after("<h3>Where the cycles go</h3>\n<p>" + key + "</p>");
}

std::string machines_table(const Results& results) {
  const std::vector<Machine>& machines = results.sweep.machines;
  const std::vector<Cost> costs = comparable_costs(machines);
  HtmlTable table;
  for (std::size_t i = 0; i < machines.size(); ++i) {
    const Machine& machine = machines[i];
    const Figures& figures = costs[i].figures;
    const auto whole = [](double value) { return fmt::format("{}", value); };
    table.add({words("machine", machine.name), number("digit bits", width(machine.format)),
               number("length", machine.length), number("lanes", machine.lanes),
               number("program words", machine.program_words, whole),
               number("data records", machine.data_records, whole), number("area", costs[i].area()),
               number("logic gates", figures[kGates]), number("memory bits", figures[kMemoryBits]),
               number("clock (MHz)", 1000 / figures[kPathNs], three_digits),
               number("LUTs", figures[kLuts]), number("DSPs", figures[kDsps]),
               number("BRAMs", figures[kBrams], whole)});
  }
  return table.after("<h2>Machines</h2>");
}

std::string points_table(const Results& results) {
  HtmlTable table;
  for (const Result& result : results.all) {
    const Workload& workload = results.sweep.workloads[result.point.workload];
    table.add({words("machine", results.sweep.machines[result.point.machine].name),
               words("workload", workload.name),
               words("method", workload.is_model ? results.sweep.recipe(result.point).text() : ""),
               number("steps", if_ok(result, static_cast<double>(result.measured.steps))),
               number("error", result.error, scientific),
               number("cycles", if_ok(result, result.cycles())),
               number("time (ms)", if_ok(result, 1e3 * result.contender().seconds()), three_digits),
               number("area", result.compared.area()), words("failure", result.measured.failure)},
              style_of(results, result));
  }
  return table.after(
      "<h2>Points</h2>\n<p>A heading sorts its column. <code>results.csv</code> has every "
      "counter.</p>");
}

std::string introduction(const Results& results) {
  const bool estimated = comparable_costs(results.sweep.machines).front().is_estimate();
  return fmt::format(
      "<p>{} points, of which {} failed. Cycles are measured on the cycle-exact model. Times are "
      "cycles times the critical path in 180 nm cells, without wires or RAM access. Machines are "
      "compared by their {} paths and areas, in which a bit of memory counts as {} gates.{}{} "
      "Errors "
      "are against a tighter run on <code>quad</code>, relative to each value's own size.</p>\n",
      results.all.size(), std::ranges::count(results.all, false, &Result::ok),
      estimated ? "estimated" : "synthesised", kGatesPerBit,
      estimated ? fmt::format(" An estimated clock may be {} off, so times that close are a tie, "
                              "and the smaller machine wins it.",
                              percent(kPathError))
                : "",
      results.sweep.size_memories
          ? " The memories are sized to the workloads, and <code>machines/</code> has the files."
          : "");
}

}  // namespace

std::string report_html(const Results& results) {
  const Sweep& sweep = results.sweep;
  std::string html = fmt::format(
      "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<title>{0}</title>\n<style>{1}</style>\n<h1>{0}</h1>\n{2}",
      xml_escaped(sweep.title), kStyle, introduction(results));
  for (const std::string& warning : results.warnings) {
    html += fmt::format("<p class=\"warning\">{}</p>\n", xml_escaped(warning));
  }
  html += fmt::format("<div class=\"answer\"><p><b>Fastest, with {}</b></p><ul>\n",
                      goal_text(sweep.goal));
  std::string sections;
  for (std::size_t workload = 0; workload < sweep.workloads.size(); ++workload) {
    const Explanation explanation = explain(results, workload);
    html += fmt::format("<li>{}<ul>\n", xml_escaped(explanation.answer));
    for (const std::string& reason : explanation.reasons) {
      html += fmt::format("<li>{}</li>\n", xml_escaped(reason));
    }
    html += "</ul></li>\n";
    sections +=
        fmt::format("<h2>{}</h2>\n<div class=\"plots\">\n{}</div>\n{}{}",
                    xml_escaped(sweep.workloads[workload].name), report_plots(results, workload),
                    neighbours_table(results, explanation), cycles_table(results, workload));
  }
  return html + "</ul></div>\n" + sections + machines_table(results) + points_table(results) +
         fmt::format("<script>{}</script>\n</html>\n", kScript);
}

}  // namespace grossone::explore
