#include "host/tools/verify/report.hpp"

#include <fmt/core.h>

#include "host/base/text/file_version.hpp"
#include "host/base/text/xml.hpp"
#include "host/tools/verify/coverage.hpp"
#include "host/tools/verify/digit_coverage.hpp"

namespace grossone::verify {

void Report::add(Verdict verdict) {
  bins.merge(verdict.bins);
  verdict.bins.clear();
  const std::uint64_t number = verdict.number;
  verdicts[number] = std::move(verdict);
}

void Report::merge(const Report& other, const std::string& name) {
  if (other.seed != seed || other.programs != programs || other.machines != machines) {
    throw InputError(fmt::format("{} is from another seed, --programs or --machine", name));
  }
  for (const auto& [number, verdict] : other.verdicts) {
    if (verdicts.contains(number)) {
      throw InputError(fmt::format("{} repeats program {} of an earlier report", name, number));
    }
    add(verdict);
  }
  digit_routes.insert(other.digit_routes.begin(), other.digit_routes.end());
  bins.insert(other.bins.begin(), other.bins.end());
}

std::size_t Report::failures() const {
  return static_cast<std::size_t>(std::ranges::count_if(
      verdicts, [](const auto& entry) { return !entry.second.failure.empty(); }));
}

std::set<std::string> Report::all_bins() const {
  std::set<std::string> names = instruction_bins();
  for (const std::string& route : digit_routes) names.merge(digit_bins(route));
  return names;
}

std::vector<std::string> Report::missed_bins() const {
  std::vector<std::string> missed;
  std::ranges::set_difference(all_bins(), bins, std::back_inserter(missed));
  return missed;
}

std::string report_json(const Report& report) {
  Json verdicts = Json::array();
  for (const auto& [number, verdict] : report.verdicts) {
    verdicts.push_back({{"number", number},
                        {"machine", verdict.machine},
                        {"kind", verdict.kind},
                        {"instructions", verdict.instructions},
                        {"cycles", verdict.cycles},
                        {"failure", verdict.failure}});
  }
  return json_text({{"version", kReportVersion},
                    {"seed", report.seed},
                    {"programs", report.programs},
                    {"machines", report.machines},
                    {"digit_routes", report.digit_routes},
                    {"error", report.error.empty() ? Json() : Json(report.error)},
                    {"bins", report.bins},
                    {"results", verdicts}});
}

Report parse_report(std::string_view text, const std::string& name) {
  const Json json = parse_json(text, name);
  try {
    require_version(json, kReportVersion, name);
    Report report{json.at("seed"), json.at("programs"), json.at("machines")};
    if (!json.value("error", Json()).is_null()) json.at("error").get_to(report.error);
    if (json.contains("digit_routes")) json.at("digit_routes").get_to(report.digit_routes);
    json.at("bins").get_to(report.bins);
    for (const Json& one : json.at("results")) {
      report.add({one.at("number"),
                  one.at("machine"),
                  one.at("kind"),
                  one.at("instructions"),
                  one.at("cycles"),
                  {},
                  one.at("failure")});
    }
    return report;
  } catch (const Json::exception&) {
    throw InputError(fmt::format("{} is not a report from verify --report", name));
  }
}

std::string report_junit(const Report& report) {
  const std::size_t errors = report.error.empty() ? 0 : 1;
  std::string text = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
      "<testsuite name=\"grossone verify, seed {}\" tests=\"{}\" failures=\"{}\" errors=\"{}\">\n",
      report.seed, report.verdicts.size() + errors, report.failures(), errors);
  for (const auto& [number, verdict] : report.verdicts) {
    text += fmt::format(R"(  <testcase classname="{}.{}" name="program {}")",
                        xml_escaped(verdict.machine), xml_escaped(verdict.kind), number);
    if (verdict.failure.empty()) {
      text += "/>\n";
      continue;
    }
    text += fmt::format("><failure message=\"{}\">{}</failure></testcase>\n",
                        xml_escaped(verdict.failure.substr(0, verdict.failure.find('\n'))),
                        xml_escaped(verdict.failure));
  }
  if (errors > 0) {
    text += fmt::format(
        "  <testcase classname=\"regression\" name=\"complete\"><error "
        "message=\"{}\"/></testcase>\n",
        xml_escaped(report.error));
  }
  return text + "</testsuite>\n</testsuites>\n";
}

std::string report_summary(const Report& report) {
  std::size_t width = 12;
  for (const std::string& machine : report.machines) width = std::max(width, machine.size());
  const auto row = [&](std::string_view label, const auto&... cells) {
    return fmt::format("{:<{}}{:>10}{:>15}{:>15}{:>10}\n", label, width, cells...);
  };
  std::string text = row("machine", "programs", "instructions", "cycles", "failures");
  const auto line = [&](const std::string& label, bool all) {
    std::array<std::uint64_t, 4> sums{};
    for (const auto& [number, verdict] : report.verdicts) {
      if (!all && verdict.machine != label) continue;
      sums = {sums[0] + 1, sums[1] + verdict.instructions, sums[2] + verdict.cycles,
              sums[3] + (verdict.failure.empty() ? 0 : 1)};
    }
    text += row(label, sums[0], sums[1], sums[2], sums[3]);
  };
  for (const std::string& machine : report.machines) line(machine, false);
  if (report.machines.size() > 1) line("total", true);
  const std::size_t bins = report.all_bins().size();
  return text +
         fmt::format("functional bins: {} of {}\n", bins - report.missed_bins().size(), bins);
}

}  // namespace grossone::verify
