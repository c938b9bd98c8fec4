#include <fmt/core.h>

#include <filesystem>

#include "emu/knobs.hpp"
#include "host/base/jobs/pool.hpp"
#include "host/base/text/file_guard.hpp"
#include "host/base/text/source.hpp"
#include "host/compiler/cpp/load.hpp"
#include "host/device/asm/image.hpp"
#include "host/device/driver/machine_file.hpp"
#include "host/tools/cli/session.hpp"
#include "host/tools/output/progress_line.hpp"
#include "host/tools/verify/coverage.hpp"
#include "host/tools/verify/digit_coverage.hpp"
#include "host/tools/verify/report.hpp"

namespace grossone::cli {
namespace {

using namespace verify;

constexpr std::size_t kMaxReportBytes = std::size_t{1} << 30;

Campaign chosen_campaign(const Arguments& arguments) {
  Campaign campaign{.seed = static_cast<std::uint64_t>(arguments.integer("--seed", 0).value_or(1)),
                    .machine_argument = arguments.text("--machine").value_or(""),
                    .rtl_library = arguments.text("--rtl").value_or(""),
                    .failure_folder = arguments.text("--failures").value_or("verify-failures")};
  if (arguments.has("--rtl")) FileGuard::note_input(campaign.rtl_library);
  if (arguments.has("--no-shrink")) campaign.failure_folder.clear();
  if (arguments.has("--machine")) {
    campaign.machines = {chosen_machine(arguments)};
  } else {
    for (const auto name : kMachineNames) campaign.machines.push_back(named_machine(name));
  }
  // A missing engine is bad usage, not a failure of every program. This also loads them for all.
  for (const Machine& machine : campaign.machines) {
    make_device(Engine::cycle, machine);
    try {
      make_device(Engine::rtl, machine, {.rtl_library = campaign.rtl_library});
    } catch (const RunError&) {
      continue;  // an RTL that hangs in its reset is for the programs to report
    }
  }
  instruction_bins();
  return campaign;
}

/// With `only_replace`, leaves out new files, and pipes, which cannot be written twice.
void write_reports(const Arguments& arguments, const Report& report, bool only_replace = false) {
  for (const auto& [option, text] :
       {std::pair{"--report", &report_json}, std::pair{"--junit", &report_junit}}) {
    const std::optional<std::string> path = arguments.text(option);
    if (path && (!only_replace || std::filesystem::is_regular_file(*path))) {
      write_file(*path, text(report));
    }
  }
}

/// A run that is killed writes nothing more, and must not leave an earlier pass as its result.
void mark_unfinished(const Arguments& arguments, Report asked) {
  asked.error = "the regression has not finished";
  write_reports(arguments, asked, true);
}

Report run_campaign(const Arguments& arguments) {
  const Shard shard = parse_shard(arguments.text("--shard").value_or("1/1"));
  const std::optional<std::int64_t> only = arguments.integer("--only", 0);
  const auto most_failures =
      static_cast<std::size_t>(arguments.integer("--max-failures", 1).value_or(3));
  const auto workers =
      static_cast<int>(arguments.integer("--jobs", 1, 4096).value_or(available_cores()));
  const Campaign campaign = chosen_campaign(arguments);
  Report asked{campaign.seed,
               static_cast<std::uint64_t>(arguments.integer("--programs", 0).value_or(60))};
  for (const Machine& machine : campaign.machines) {
    asked.machines.push_back(machine.name);
    asked.digit_routes.merge(route_names(machine));
  }

  Report report = asked;
  if (only || arguments.has("--replay")) {
    const auto number = static_cast<std::uint64_t>(only.value_or(0));
    std::optional<Program> given;
    if (const auto path = arguments.text("--replay")) {
      const Machine& machine = machine_for(campaign, number);
      given = load_program(*path, machine, arguments.has("--allow-outside"));
      // An image for another machine is refused here, while the old reports are still whole.
      Driver(*make_device(Engine::fast, machine)).load(*given);
    }
    mark_unfinished(arguments, asked);
    const Verdict verdict = check(campaign, number, given);
    if (!verdict.failure.empty()) fmt::print("program {}: {}\n", number, verdict.failure);
    report.add(verdict);
    return report;
  }

  interrupted();  // from here on, a signal ends the run with its results so far
  mark_unfinished(arguments, asked);
  ProgressLine progress(stderr);
  std::size_t failures = 0;
  std::uint64_t instructions = 0;
  const bool complete = JobPool{
      .jobs = asked.programs,
      .workers = workers,
      .wanted = [&](std::uint64_t number) { return shard.holds(number); },
      .work =
          [&](std::uint64_t number) {
            Report one = asked;
            one.add(check(campaign, number));
            return report_json(one);
          },
      .collect =
          [&](std::uint64_t number, bool completed, const std::string& text) {
            if (completed) {
              report.merge(parse_report(text, "a job"), "a job");
            } else {
              report.add({.number = number,
                          .machine = machine_for(campaign, number).name,
                          .kind = "crashed",
                          .failure = text});
            }
            const Verdict& verdict = report.verdicts.at(number);
            instructions += verdict.instructions;
            if (verdict.failure.empty()) return;
            ++failures;
            progress.clear();
            fmt::print("program {} on {}: {}\n\n", number, verdict.machine, verdict.failure);
          },
      .keep_going =
          [&] {
            if (progress.due()) {
              progress.show(static_cast<double>(report.verdicts.size() * shard.count) /
                                static_cast<double>(asked.programs),
                            fmt::format("{} instructions, {} failures", instructions, failures));
            }
            return !interrupted() && failures < most_failures;
          }}.run();
  if (!complete) {
    report.error = fmt::format("{} after {} programs",
                               interrupted() ? "interrupted" : "stopped by --max-failures",
                               report.verdicts.size());
  }
  return report;
}

Report merge_reports(const std::vector<std::string>& paths) {
  std::optional<Report> total;
  for (const std::string& path : paths) {
    const Report part = parse_report(read_text(path, kMaxReportBytes), path);
    if (!total) total = Report{part.seed, part.programs, part.machines};
    total->merge(part, path);
    for (const auto& [number, verdict] : part.verdicts) {
      if (!verdict.failure.empty()) fmt::print("program {}: {}\n\n", number, verdict.failure);
    }
  }
  Report report = total.value_or(Report{});
  if (report.verdicts.size() != report.programs) {
    report.error =
        fmt::format("the reports hold {} of {} programs: a shard is missing or unfinished",
                    report.verdicts.size(), report.programs);
  }
  return report;
}

int verify_command(const Arguments& arguments) {
  if (arguments.has("--merge") != arguments.has("REPORT")) {
    throw InputError("--merge and the names of reports go together");
  }
  Report report =
      arguments.has("--merge") ? merge_reports(arguments.all("REPORT")) : run_campaign(arguments);
  fmt::print("{}", report_summary(report));
  // Every way to fail is in the report before it is written, so the files and the status agree.
  if (report.error.empty() && report.verdicts.empty()) report.error = "no program was run";
  if (report.error.empty() && arguments.has("--all-bins") && !report.missed_bins().empty()) {
    for (const std::string& bin : report.missed_bins()) fmt::print("missed: {}\n", bin);
    report.error = "some functional bins were not hit";
  }
  write_reports(arguments, report);
  if (report.failures() > 0) throw RunError(fmt::format("{} failed", report.failures()));
  if (!report.error.empty()) throw RunError(report.error);
  return 0;
}

const Registration kVerify({
    .name = "verify",
    .summary = "Run random programs on the three engines in lockstep",
    .options =
        {
            {.names = "REPORT", .value = "FILE", .help = "With --merge", .repeatable = true},
            {"--seed", "N", "Default: 1"},
            {"--programs", "N", "Over all shards; default: 60"},
            {"--machine", "NAME|FILE.json", "Default: each named machine in turn"},
            {"--shard", "I/N", "Run part I of N, counted from 1"},
            {"-j,--jobs", "N", "Processes; default: all cores"},
            output_option("--report", "FILE", "Write the results as JSON, for --merge"),
            output_option("--junit", "FILE", "Write the results as JUnit XML"),
            {"--merge", "", "Run nothing, and add up the shards' reports"},
            {"--all-bins", "", "Fail unless every functional bin was hit"},
            {"--failures", "DIR", "For shrunk programs and waveforms; default: verify-failures"},
            {"--no-shrink", "", "Only report a failure, and write no files"},
            {"--max-failures", "N", "Stop after this many; default: 3"},
            {"--only", "N", "Run just this program"},
            {"--replay", "FILE", "Run this C++, assembly or image in place of a generated program"},
            outside_option().front(),
            {"--rtl", "FILE.so", "Check this build of the RTL engine; needs --machine"},
        },
    .run = verify_command,
    .examples = "Examples:\n"
                "  grossone verify --seed 7 --programs 300 --junit verify.xml\n"
                "  for i in 1 2 3 4; do grossone verify --programs 300 --shard $i/4 --report "
                "$i.json; done\n"
                "  grossone verify --merge 1.json 2.json 3.json 4.json",
});

}  // namespace
}  // namespace grossone::cli
