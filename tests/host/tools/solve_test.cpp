// solve and taylor, as a user runs them.
#include <fmt/core.h>

#include <cmath>

#include "host/base/text/json.hpp"
#include "host/base/text/source.hpp"
#include "host/device/driver/machine_file.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/table.hpp"

namespace grossone::test {
namespace {

using testing::HasSubstr;
using Solve = EngineTest;

const std::string kGrossone = binary_dir() / "grossone";

TEST_P(Solve, TheHeadlineWithItsStatsTraceAndProfiles) {
  const ScratchDir scratch;
  const Process run = run_grossone({"solve",
                                    "-e",
                                    "dy/dx = x - y",
                                    "-e",
                                    "y(0) = 1",
                                    "--to",
                                    "1",
                                    "--order",
                                    "8",
                                    "--step",
                                    "1",
                                    "--scheme",
                                    "euler",
                                    "--format",
                                    "table",
                                    "--engine",
                                    std::string(name_of(GetParam())),
                                    "--stats",
                                    scratch.path("stats"),
                                    "--trace",
                                    scratch.path("trace"),
                                    "--profile",
                                    scratch.path("profile.json"),
                                    "--timeline",
                                    scratch.path("timeline")});
  EXPECT_THAT(run.out, testing::EndsWith(" 0.7357638889\n"));
  const auto json = [&](const char* name) {
    return parse_json(read_text(scratch.path(name)), name);
  };
  const Json stats = json("stats");
  const bool timed = GetParam() != Engine::fast;
  EXPECT_EQ(stats["f_evaluations"], 8);
  EXPECT_EQ(stats["cycles"].is_null(), !timed);

  const std::vector<Cells> trace = rows_of(read_text(scratch.path("trace")), '\t');
  EXPECT_EQ(stats["instructions"], trace.size() - 1);
  EXPECT_EQ(trace.back().at(0), timed ? stats["cycles"].dump() : "-");

  const Json profile = json("profile.json");
  const std::uint64_t total = stats[timed ? "cycles" : "instructions"];
  for (const char* grouping : {"units", "routines", "lines"}) {
    std::uint64_t sum = 0;
    for (const Json& entry : profile[grouping]) sum += entry["self"].get<std::uint64_t>();
    EXPECT_EQ(sum, total) << grouping;
  }
  const auto is_f = [](const Json& entry) { return entry["name"] == "f" && entry["calls"] == 8; };
  EXPECT_TRUE(std::any_of(profile["routines"].begin(), profile["routines"].end(), is_f));
  EXPECT_THAT(profile["lines"].dump(), HasSubstr("dy/dx = x - y"));

  std::uint64_t busy = 0;
  int open_calls = 0;
  for (const Json& event : json("timeline")) {
    if (event["ph"] == "X") busy += event["dur"].get<std::uint64_t>();
    open_calls += static_cast<int>(event["ph"] == "B") - static_cast<int>(event["ph"] == "E");
  }
  EXPECT_EQ(busy, total);
  EXPECT_EQ(open_calls, 0);
}

ON_EVERY_ENGINE(Solve);

TEST(SolveCommand, EveryExampleRunsAndPlots) {
  const ScratchDir scratch;
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(source_dir() / "host/examples")) {
    if (entry.path().extension() != ".ode") continue;
    const Process run = run_grossone({"solve", entry.path(), "--plot", scratch.path("plot.svg")});
    EXPECT_EQ(run.status, 0) << entry.path() << run.err;
    EXPECT_EQ(run.err, "") << entry.path();
    EXPECT_THAT(read_text(scratch.path("plot.svg")), testing::StartsWith("<svg"));
    ++count;
  }
  EXPECT_GE(count, 5);
}

TEST(SolveCommand, ReadsStandardInputAndWritesJson) {
  const Process run = run_grossone(
      {"solve", "-", "--to", "1", "--every", "0.5", "--set", "k=2", "--format", "json"},
      "par k=1\ny'=k*y\ninit y=1");
  const Json json = parse_json(run.out, "output");
  EXPECT_EQ(json["columns"], Json({"t", "y"}));
  ASSERT_EQ(json["rows"].size(), 3);
  EXPECT_NEAR(json["rows"][2][1].get<double>(), std::exp(2), 1e-14);
}

TEST(SolveCommand, TakesAnAbsoluteToleranceOfZeroOrOneForEachVariable) {
  for (const char* atol : {"0", "1e-18,0", "y=1e-18", "0,x=1e-18"}) {
    const Process run =
        run_grossone({"solve", "-", "--to", "1", "--atol", atol}, "x'=-x\ny'=y\ninit x=1,y=1");
    ASSERT_EQ(run.status, 0) << atol << run.err;
    EXPECT_NEAR(std::stod(rows_of(run.out).back().at(1)), std::exp(-1), 1e-15);
  }
}

TEST(SolveCommand, FailuresKeepTheRowsAndNameTheCause) {
  for (const auto& [model, reason] : std::initializer_list<std::pair<const char*, const char*>>{
           {"y'=y^2\ninit y=1", "at t = 0.99999"},
           {"y'=log(1-t)", "-e:1"},
           {"y'=1/abs(t-1.3)", "singularity"},
           {"y'=-1e12*(y-cos(t))", "stiff"}}) {
    const Process run =
        run_grossone({"solve", "-e", model, "--to", "2", "--every", "0.25", "--method", "taylor"});
    EXPECT_EQ(run.status, 1) << model;
    EXPECT_THAT(run.err, HasSubstr(reason));
    EXPECT_THAT(run.out, testing::StartsWith("t,y\n0,"));
    EXPECT_THAT(run.out, testing::Not(HasSubstr("nan")));
  }
}

TEST(SolveCommand, AnInterruptKeepsWholeRows) {
  const ScratchDir scratch;
  // The signal is sent once rows have come, so the test does not depend on speed.
  const Process run = run_process(
      {"bash", "-c",
       R"(set -m; "$0" solve -e "y''=-y" -e "y(0)=1" --to 1e12 --every 10 >"$1" & until [ -s "$1" ]; do sleep 0.01; done; kill -INT $!; wait $!)",
       kGrossone, scratch.path("rows")});
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.err, HasSubstr("interrupted"));
  const Cells last = rows_of(read_text(scratch.path("rows"))).back();
  ASSERT_EQ(last.size(), 3);
  EXPECT_NEAR(std::stod(last[1]), std::cos(std::stod(last[0])), 1e-6);
}

TEST(SolveCommand, AWriteErrorIsAnErrorAndNoInputIsOverwritten) {
  const Process full = run_process({"bash", "-c", R"("$0" solve -e "y'=1" >/dev/full)", kGrossone});
  EXPECT_EQ(full.status, 1);
  EXPECT_THAT(full.err, HasSubstr("No space left"));
  const ScratchDir scratch;
  const std::string model = scratch.write("model.ode", "y'=1");
  EXPECT_EQ(run_grossone({"solve", model, "--trace", model}).status, 2);
  EXPECT_EQ(run_grossone({"solve", model, "--plot", scratch.path("no/folder.svg")}).status, 2);
  EXPECT_EQ(read_text(model), "y'=1");
}

TEST(SolveCommand, WorkGrowsInProportionToEquationsAndInterval) {
  const ScratchDir scratch;
  const auto instructions = [&](int pairs, const char* to) {
    const std::string range = "[1.." + std::to_string(pairs) + "]";
    run_grossone({"solve", "-e", "x" + range + "'=v[j]", "-e", "v" + range + "'=-x[j]", "-e",
                  "x" + range + "(0)=1", "--to", to, "--every", "1e9", "--stats",
                  scratch.path("stats")});
    return parse_json(read_text(scratch.path("stats")), "stats")["instructions"].get<double>();
  };
  const double base = instructions(32, "50");
  EXPECT_NEAR(instructions(128, "50") / base, 4, 0.6);
  EXPECT_NEAR(instructions(32, "500") / base, 10, 1);
}

TEST(SolveCommand, TheMemoriesGrowToHoldTheModelUnlessAMachineIsNamed) {
  const ScratchDir scratch;
  const std::string model = scratch.write("wide.ode", "u[1..2000]'=[j]*t\n@ total=2,dt=2");
  const Process run = run_grossone({"solve", model});
  EXPECT_THAT(run.out, testing::EndsWith(",3998,4000\n"));
  EXPECT_EQ(run.err, "");
  EXPECT_THAT(run_grossone({"solve", model, "--machine", "default"}).err,
              testing::HasSubstr("data_records"));
}

TEST(SolveCommand, AMachineFileHoldsOneRunAndAGridAlike) {
  const ScratchDir scratch;
  for (const auto& [words, status] : {std::pair{1024, 2}, {2048, 0}}) {
    const std::string machine =
        scratch.write("m.json", fmt::format(R"({{"version": 1, "program_words": {}}})", words));
    for (const char* option : {"--set", "--vary"}) {
      const Process run = run_grossone({"solve", "-", "--machine", machine, option, "k=2"},
                                       "x'=-k*x\nx(0)=1\npar k=1\n@ total=1");
      EXPECT_EQ(run.status, status) << run.err;
      EXPECT_THAT(run.err, HasSubstr(status == 0 ? "" : R"("program_words": 2048)"));
    }
  }
}

TEST(TaylorCommand, NamesItsColumns) {
  EXPECT_EQ(
      run_grossone({"taylor", "-e", "dy/dx=x-y", "-e", "y(0)=1", "--order", "2", "--error-control"})
          .out,
      "order,y,y_raw,y_error\n0,1,1,0\n1,-1,-1,0\n2,2,2,0\n");
}

}  // namespace
}  // namespace grossone::test
