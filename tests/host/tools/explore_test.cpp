// explore and the cost model.
#include <fmt/core.h>

#include <cmath>
#include <fstream>

#include "emu/knobs.hpp"
#include "host/base/text/source.hpp"
#include "host/device/driver/machine_file.hpp"
#include "host/tools/explore/results.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/table.hpp"

namespace grossone::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::Not;

class Explore : public testing::Test {
 protected:
  Explore() {
    scratch_.write("decay.ode", "y'=-y*y\ninit y=1\n@ total=1");
    scratch_.write("trap.s", "ret");
  }

  Process explore(const std::string& out, Cells more = {}) {
    more.insert(more.begin(), {"explore", sweep_, "--out", scratch_.path(out)});
    return run_grossone(more);
  }
  std::string csv(const std::string& out) { return read_text(scratch_.path(out + "/results.csv")); }
  std::string cell(std::size_t row, const std::string& column) {
    const std::vector<Cells> rows = rows_of(csv("out"));
    return rows.at(row).at(
        static_cast<std::size_t>(std::ranges::find(rows[0], column) - rows[0].begin()));
  }
  double number(std::size_t row, const std::string& column) { return std::stod(cell(row, column)); }

  ScratchDir scratch_;
  std::string sweep_ = scratch_.write("sweep.json", R"({
      "title": "<script>", "goal": {"max_error": 1e-9},
      "machines": ["default", {"name": "=<b>wide", "lanes": 4}],
      "workloads": ["decay.ode", "trap.s"],
      "methods": [{"tol": [1e-4, 1e-12]}, {"method": "euler", "steps": 2}]})");
};

TEST_F(Explore, MeasuresAnswersAndGoesOnAfterAFailedPoint) {
  const Process run = explore("out");
  ASSERT_EQ(run.status, 1) << run.err;
  EXPECT_THAT(run.out, HasSubstr("tol 1e-12"));
  EXPECT_THAT(run.out, HasSubstr("trap: no point meets the goal: every one failed"));
  EXPECT_THAT(run.err, testing::ContainsRegex("failed: trap on default \\(and 1 more\\): .*stack"));
  EXPECT_THAT(run.err, HasSubstr("no point meets the goal for trap\n"));
  EXPECT_THAT(run.err, HasSubstr("8 points, 2 failed"));
  // Two Euler steps give 1/2 - 1/8, and the solution 1/(1 + t) is 1/2. Its size is taken just
  // before.
  EXPECT_NEAR(number(3, "error"), 0.125 * (2 - 1.0 / 128), 1e-4);
  EXPECT_EQ(cell(3, "f_evaluations"), "2");
  EXPECT_EQ(cell(4, "status"), "failed");
  EXPECT_EQ(cell(4, "cycles"), "");
  EXPECT_EQ(cell(2, "error"), cell(6, "error"));
  EXPECT_LT(std::stod(cell(6, "cycles")), std::stod(cell(2, "cycles")));
  EXPECT_EQ(cell(2, "cost_source"), "synthesised");
  EXPECT_EQ(cell(6, "cost_source"), "estimated");
  EXPECT_THAT(explore("out", {"--max-gates", "1"}).out,
              HasSubstr("decay: no point meets the goal"));

  EXPECT_EQ(cell(5, "machine"), "'=<b>wide");
  const std::string page = read_text(scratch_.path("out/report.html"));
  EXPECT_THAT(page, HasSubstr("<h1>&lt;script&gt;</h1>"));
  EXPECT_THAT(page, Not(HasSubstr("<b>wide")));
}

TEST_F(Explore, FailsUnlessEveryWorkloadHasAnAnswerAndSaysHowNearItCame) {
  scratch_.write("sweep.json", R"({"machines": "default", "workloads": "decay.ode",
                                   "methods": {"method": "euler", "steps": [1, 2]}})");
  // One Euler step gives 0 and two give 3/8, for 1/2. The first shard cannot know of the second.
  EXPECT_EQ(explore("out", {"--max-error", "0.3", "--shard", "1/2"}).status, 0);
  EXPECT_EQ(explore("out", {"--max-error", "0.3"}).status, 0);
  const Process coarse = explore("out", {"--max-error", "0.1"});
  EXPECT_EQ(coarse.status, 1);
  EXPECT_THAT(coarse.out, HasSubstr("the smallest error is 2.5e-01"));
  const Process large = explore("out", {"--max-gates", "1"});
  EXPECT_EQ(large.status, 1);
  EXPECT_THAT(large.out, HasSubstr("the smallest have " + cell(1, "gates") + " gates"));
}

TEST_F(Explore, MeasuresEachVariableAgainstItsOwnSize) {
  const auto meets = [&](const std::string& model, const std::string& rest) {
    scratch_.write("m.ode", model);
    scratch_.write("sweep.json",
                   R"({"machines": "default", "workloads": {"file": "m.ode", )" + rest + "}}");
    return explore("out", {"--max-error", "1e-10", "--no-neighbours"}).status == 0;
  };
  const std::string small = "x'=-x\nx(0)=1e-12\ny'=0\ny(0)=1e6\nz'=0";
  const std::string one_step = R"("to": 5, "methods": {"method": "euler", "steps": 1})";
  EXPECT_FALSE(meets(small, one_step));
  EXPECT_NEAR(number(1, "error"), (4 + std::exp(-5)) / std::exp(-5 * 127.0 / 128), 0.1);
  EXPECT_TRUE(meets(small, R"("to": 5)"));
  EXPECT_TRUE(meets(small, R"("to": 0)"));
  EXPECT_TRUE(meets(small, one_step + R"(, "least_size": 1)"));
  EXPECT_FALSE(meets("x'=-x\nx(0)=1", R"("to": 40, "methods": {"method": "euler", "steps": 40})"));
  EXPECT_TRUE(meets("x''=-x\nx'(0)=1", R"("to": "pi")"));
}

TEST_F(Explore, ComparesAProgramsOutputWithAWiderMachines) {
  // The quotient is an endless series, which each machine cuts at its own length.
  scratch_.write("third.s", "ld r1, =1\nld r2, =3 + 3*G^-1\ndiv r3, r1, r2\nout r3\nhalt");
  scratch_.write("sweep.json", R"({"machines": ["small", "default"], "workloads": "third.s"})");
  EXPECT_THAT(explore("out", {"--max-error", "1e-10"}).out, HasSubstr("third: default"));
  EXPECT_NEAR(number(1, "error"), 0x1p-25, 1e-10);
  EXPECT_NEAR(number(2, "error"), 0x1p-54, 1e-19);
  EXPECT_EQ(explore("out", {"--max-error", "1e-30"}).status, 1);

  scratch_.write("third.s", "ld r1, =1\n.if DIGIT_BITS > 32\nout r1\n.endif\nhalt");
  EXPECT_THAT(explore("out", {"--max-error", "1e-30"}).out, HasSubstr("third: default"));
  scratch_.write("third.s", "halt");
  EXPECT_THAT(explore("out", {"--max-error", "1e-30"}).err, HasSubstr("third outputs nothing"));
}

TEST_F(Explore, MeasuresAgainAfterATableOrAnIncludedFileChanges) {
  scratch_.write("m.ode", "table f f.tab\nx'=f(t)\n@ total=1");
  scratch_.write("f.tab", "0 1\n1 1");
  scratch_.write("top.s", ".include \"part.s\"");
  scratch_.write("part.s", "halt");
  scratch_.write("sweep.json", R"({"machines": "default", "workloads": ["m.ode", "top.s"],
                                   "methods": {"method": "euler", "steps": 1}})");
  const auto log = [&] { return explore("out", {"--no-neighbours"}).err; };
  EXPECT_THAT(log(), HasSubstr("4 runs to make"));
  EXPECT_THAT(log(), HasSubstr("0 runs to make"));
  scratch_.write("f.tab", "0 1\n1 3");
  EXPECT_THAT(log(), HasSubstr("2 runs to make"));
  EXPECT_NEAR(number(1, "error"), 0.5, 1e-4);  // 1 for 2
  scratch_.write("part.s", "ld r1, =1\nhalt");
  EXPECT_THAT(log(), HasSubstr("2 runs to make"));
}

TEST_F(Explore, ShowsTheSolversWarningsFromNewAndStoredPoints) {
  scratch_.write("sweep.json",
                 R"({"machines": "small", "workloads": "decay.ode", "methods": {"tol": 1e-12}})");
  const std::string warning = "decay on small, by taylor picard, tol 1e-12: binary32 digits cannot";
  EXPECT_THAT(explore("out").err, HasSubstr(warning));
  EXPECT_THAT(explore("out").err, testing::AllOf(HasSubstr("0 runs to make"), HasSubstr(warning)));
  EXPECT_THAT(read_text(scratch_.path("out/report.html")), HasSubstr(warning));

  // The first release wrote no such key.
  for (const fs::directory_entry& point : fs::directory_iterator(scratch_.path("out/points"))) {
    const std::string text = read_text(point.path());
    write_file(point.path(), text.substr(0, text.find(",\n  \"warnings\"")) + "}");
  }
  EXPECT_THAT(explore("out").err, HasSubstr("0 runs to make"));
}

TEST_F(Explore, ShardsAddUpAndADamagedOrChangedPointIsMeasuredAgain) {
  explore("out");
  EXPECT_THAT(explore("parts", {"--shard", "1/2"}).err,
              HasSubstr("4 of the 8 points are not measured"));
  explore("parts", {"--shard", "2/2", "--no-neighbours"});  // so that every file is a point's
  EXPECT_EQ(csv("parts"), csv("out"));

  std::ofstream(fs::directory_iterator(scratch_.path("parts/points"))->path())
      << "{\"version\": 1, \"fail";
  EXPECT_THAT(explore("parts").err, HasSubstr("1 runs to make"));
  EXPECT_EQ(csv("parts"), csv("out"));
  scratch_.write("trap.s", "halt");
  EXPECT_THAT(explore("parts").err, HasSubstr("8 points, 0 failed"));
}

TEST_F(Explore, ABadSweepIsRefusedWithItsPlace) {
  for (const auto& [json, reason] : std::initializer_list<std::pair<const char*, const char*>>{
           {R"({"machines": [{"lanes": [1, 3]}], "workloads": "decay.ode"})", "power of two"},
           {R"({"machines": "small", "workloads": "none.ode"})", "workloads, item 1"},
           {R"({"machines": "small", "workloads": "decay.ode", "methods": "rk4"})", "fixed step"},
           {R"({"machines": "small", "workloads": "decay.ode", "size_memories": 1})", "true or"},
           {R"({"machine": "small"})", "unknown key"}}) {
    scratch_.write("sweep.json", json);
    const Process run = explore("out");
    EXPECT_EQ(run.status, 2) << json;
    EXPECT_THAT(run.err, HasSubstr(reason));
  }
}

TEST_F(Explore, OpensTheFirstReleasesSweepFileAndPoints) {
  for (const char* model : {"lorenz.ode", "kepler.ode"}) {
    scratch_.write(model, read_text(source_dir() / "host/examples" / model));
  }
  const explore::Sweep sweep = explore::load_sweep(
      scratch_.write("old.json", read_text(source_dir() / "tests/data/stored/sweep-1.json")));
  EXPECT_EQ(sweep.points().size(), 8 * 2 * 18);
  EXPECT_EQ(sweep.goal, (explore::Goal{{"error", 1e-10}, {"gates", 200000}}));
  EXPECT_FALSE(sweep.size_memories);

  // It had no series unit.
  const auto point = [](const std::string& last_counter) {
    return explore::parse_measurement(R"({"version": 1, "failure": "", "f_evaluations": 2,
        "steps": 1, "states": ["3/8"], "counters": {"instructions": 9, "cycles": 55,
        "stall_lanes": 1, "stall_divider": 2, "stall_memory": 3, "digit_products": 4,
        "digit_sums": 5, "digit_quotients": 6, "cycles_sequencer": 0, "cycles_integer": 1,
        "cycles_memory": 2, "cycles_output": 3, "cycles_adder": 4, "cycles_multiplier": 5,
        "cycles_divider": 6, "cycles_comparator": 7, "cycles_mapper": 8, "cycles_weigher": 9)" +
                                      last_counter + "}}");
  };
  const Counters counters{9, 55, 1, 2, 3, 4, 5, 6, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
  EXPECT_EQ(point(R"(, "cycles_evaluator": 10)"),
            (explore::Measurement{"", counters, 2, 1, {"3/8"}}));
  EXPECT_EQ(point(""), std::nullopt);
}

TEST_F(Explore, GivesATieInCyclesToTheSmallerMachineWhicheverWasSynthesised) {
  scratch_.write("idle.s", "halt");
  for (const Machine& known : explore::synthesised_machines()) {
    Machine other = known;
    other.lanes = known.lanes == 1 ? 2 : 1;
    for (Machine machine : {known, other}) {
      machine.name = machine.lanes == 1 ? "narrow" : "wide";
      scratch_.write(machine.name + ".json", machine_text(machine));
    }
    scratch_.write("sweep.json",
                   R"({"machines": ["wide.json", "narrow.json"], "workloads": "idle.s"})");
    EXPECT_THAT(explore("out", {"--no-neighbours"}).out,
                testing::ContainsRegex("idle: narrow: [^\n]*estimated"))
        << known.name;
  }
}

TEST_F(Explore, CountsMemoryInTheAreaAndInItsLimit) {
  // The roomy machine has the faster memory, and about the same logic.
  scratch_.write("loads.s", ".repeat 20\n ld r1, =1\n.endrepeat\nhalt");
  scratch_.write("sweep.json", R"({"workloads": "loads.s", "machines": [
      {"name": "roomy"}, {"name": "tight", "data_records": 16, "memory_latency": 8}]})");
  const Process logic = explore("out", {"--max-gates", "1e6"});
  EXPECT_THAT(logic.out, HasSubstr("loads: roomy"));
  EXPECT_THAT(logic.err, HasSubstr("max_gates limits only the logic"));
  EXPECT_NEAR(number(1, "area"), number(1, "gates") + number(1, "memory_bits") / 5, 0.5);
  EXPECT_THAT(explore("out", {"--max-area", "1e6"}).out, HasSubstr("loads: tight"));
  EXPECT_THAT(explore("out", {"--max-area", "1"}).out,
              HasSubstr("the smallest have " + cell(2, "area") + " gates with the memories"));
}

TEST_F(Explore, SaysWhereTheCyclesGoAndWhichKnobWouldHelpMost) {
  scratch_.write("loads.s", ".repeat 200\n ld r1, =1\n.endrepeat\nhalt");
  scratch_.write("products.s", R"(
      ld r1, =1 + G + G^2 + G^3
      .repeat 10
        mul r2, r1, r1
      .endrepeat
      halt)");
  scratch_.write("sweep.json", R"({"workloads": ["loads.s", "products.s"],
      "machines": {"base": "small", "lanes": 2, "memory_latency": 2}})");
  const std::string out = explore("out").out;
  const std::string loads = out.substr(0, out.find("  products:"));
  EXPECT_THAT(loads, HasSubstr("Cycles: 100% moves and comparisons"));
  EXPECT_THAT(loads, HasSubstr("Multiplier: never used"));
  // Each load is a cycle shorter.
  EXPECT_THAT(loads, HasSubstr(fmt::format("Best knob: memory_latency=1 saves {:.0f}% of the time",
                                           100 * 200 / number(1, "cycles"))));
  // Ten times 4 by 4 products, on two lanes.
  EXPECT_THAT(out, HasSubstr(fmt::format("takes {:.1f} times the 80 cycles that its products need",
                                         number(2, "cycles") / 80)));
  EXPECT_THAT(read_text(scratch_.path("out/report.html")),
              testing::AllOf(HasSubstr(">memory_latency=3<"), HasSubstr(">lanes=4<"),
                             testing::ContainsRegex("class=\"label\"[^>]*>small lanes=2")));

  const Process bare = explore("bare", {"--no-neighbours"});
  EXPECT_THAT(bare.out, testing::AllOf(HasSubstr("Multiplier:"), Not(HasSubstr("Best knob"))));
}

TEST_F(Explore, GivesUpOnAKnobThatMakesTheRunFarSlower) {
  // At order 3, this tolerance takes thousands of steps.
  scratch_.write("sweep.json", R"({"machines": {"length": 8}, "workloads": "decay.ode",
                                   "methods": {"tol": 1e-12}})");
  EXPECT_THAT(explore("out").out, HasSubstr("Best knob: length=16"));
  EXPECT_THAT(read_text(scratch_.path("out/report.html")),
              testing::ContainsRegex(">length=4<[^\n]*used up its budget"));
}

TEST_F(Explore, SizesMemoriesForWhatProgramsDeclareAndWhatTheyReach) {
  scratch_.write("declares.s", ".words 40\n.repeat 64\n ld r20, =1\n.endrepeat\nhalt");
  scratch_.write("reaches.s", "st r1, 128\nhalt");
  // `small` has too few registers, and so grows.
  scratch_.write("sweep.json", R"({"machines": ["default", "small"],
                                   "workloads": ["declares.s", "reaches.s"]})");
  const Process run = explore("out", {"--size-memories", "--no-neighbours"});
  ASSERT_EQ(run.status, 0) << run.err;
  for (const std::string name : {"default", "small"}) {
    const Machine sized = load_machine(scratch_.path("out/machines/" + name + ".json"));
    Machine expected = named_machine(name);
    expected.name += " sized";
    expected.registers = 21;
    expected.program_words = 128;
    expected.data_records = 256;
    expected.data_words = 64;
    EXPECT_EQ(machine_text(sized), machine_text(expected));
  }
  EXPECT_EQ(cell(1, "data_records"), "256");
  EXPECT_THAT(explore("out", {"--size-memories"}).err, HasSubstr("0 machines to size"));
  scratch_.write("reaches.s", "st r1, 127\nhalt");
  explore("out", {"--size-memories", "--no-neighbours"});
  EXPECT_EQ(cell(1, "data_records"), "128");
}

TEST_F(Explore, AModelRunsUnchangedOnItsSizedMachineAndOnNoSmallerOne) {
  scratch_.write("delay.ode", "y'=-delay(y,1)*sin(y)\ninit y=1\n@ total=3, dt=0.5");
  for (const std::string model : {"decay.ode", "delay.ode"}) {
    scratch_.write("sweep.json", R"({"machines": "default", "workloads": ")" + model + "\"}");
    const auto outcome = [&] { return Cells{cell(1, "cycles"), cell(1, "error")}; };
    ASSERT_EQ(explore("out", {"--no-neighbours"}).status, 0) << model;
    const Cells before = outcome();
    const double area = number(1, "area");
    explore("out", {"--size-memories", "--no-neighbours"});
    EXPECT_EQ(outcome(), before);
    EXPECT_LT(number(1, "area"), area / 4);

    const auto solve = [&](const Machine& machine) {
      scratch_.write("stats", "");
      const Process run = run_grossone(
          {"solve", scratch_.path(model), "--method", "taylor", "--engine", "cycle", "--machine",
           scratch_.write("m.json", machine_text(machine)), "--stats", scratch_.path("stats")});
      const std::string stats = read_text(scratch_.path("stats"));
      const std::size_t cycles = std::min(stats.find("\"cycles\""), stats.size());
      return run.err + run.out + stats.substr(cycles, stats.find(',', cycles) - cycles);
    };
    const Machine sized = load_machine(scratch_.path("out/machines/default.json"));
    const std::string whole = solve({});
    EXPECT_THAT(whole, HasSubstr("\"cycles\""));
    EXPECT_EQ(solve(sized), whole);
    for (int Machine::*const memory : {&Machine::program_words, &Machine::data_records}) {
      Machine smaller = sized;
      smaller.*memory /= 2;
      EXPECT_NE(solve(smaller), whole) << model;
    }
  }
}

TEST(ShippedSweep, Loads) {
  const explore::Sweep sweep = explore::load_sweep(source_dir() / "host/examples/sweep.json");
  EXPECT_THAT(sweep.warnings, testing::IsEmpty());
  EXPECT_EQ(sweep.workloads.size(), 3);
}

/// The name of the one that is chosen, which must be the same in every order.
std::string chosen(std::vector<explore::Contender> contenders) {
  std::ranges::sort(contenders, {}, &explore::Contender::name);
  std::string name = contenders[explore::choose(contenders).chosen].name;
  while (std::ranges::next_permutation(contenders, {}, &explore::Contender::name).found) {
    EXPECT_EQ(contenders[explore::choose(contenders).chosen].name, name);
  }
  return name;
}

TEST(Choice, TakesTheSmallestOfThoseWithinTheModelsErrorOfTheFastest) {
  std::string slowest_part = "frame";
  const auto machine = [&](const char* name, double cycles, double gates, double bits = 0) {
    explore::Contender contender{name, cycles, {{}, slowest_part}};
    contender.cost.figures[explore::kGates] = gates;
    contender.cost.figures[explore::kMemoryBits] = bits;
    contender.cost.figures[explore::kPathNs] = 10;
    return contender;
  };
  const double near = 1000 * (1 + explore::kPathError) - 1;
  EXPECT_EQ(chosen({machine("fast", 1000, 9), machine("small", near, 6)}), "small");
  EXPECT_EQ(chosen({machine("fast", 1000, 9), machine("small", near + 2, 6)}), "fast");
  // Ties do not chain.
  EXPECT_EQ(chosen({machine("a", 1000, 9), machine("b", near, 6), machine("c", near + 2, 3)}), "b");
  EXPECT_EQ(chosen({machine("logic", 1000, 9), machine("memory", 1000, 6, 100)}), "logic");
  // Areas that the model cannot tell apart decide only between equal times.
  EXPECT_EQ(chosen({machine("fast", 1000, 101), machine("small", near, 100)}), "fast");
  EXPECT_EQ(chosen({machine("fast", 1000, 101), machine("small", 1000, 100)}), "small");

  slowest_part = "";  // synthesised
  EXPECT_EQ(chosen({machine("fast", 1000, 9), machine("small", 1001, 8)}), "fast");
  EXPECT_EQ(chosen({machine("large", 1000, 9), machine("small", 1000, 8)}), "small");
}

TEST(MachineCost, IsInColumnsOrSeparatedByTabs) {
  const auto ends_of_words = [](const std::string& line) {
    std::vector<std::size_t> ends;
    for (std::size_t i = line.find(' '); i < line.size(); ++i) {
      if (line[i] != ' ' && (i + 1 == line.size() || line[i + 1] == ' ')) ends.push_back(i);
    }
    return ends;
  };
  const Cells lines =
      split(run_grossone({"machine", "default", "--cost", "--format", "table"}).out, '\n');
  ASSERT_EQ(lines.size(), 3);
  EXPECT_EQ(ends_of_words(lines[0]).size(), explore::kCostNames.size());
  for (const std::string& line : lines) EXPECT_EQ(ends_of_words(line), ends_of_words(lines[0]));
  EXPECT_THAT(run_grossone({"machine", "--cost"}).out, testing::StartsWith("source\tluts\t"));
}

// docs/exploration.md gives the errors themselves.
// The model is calibrated on the three named machines, and takes nothing from the others.
TEST(CostModel, IsNearTheMachinesThatWereSynthesisedWhole) {
  const std::vector<Machine> machines = explore::synthesised_machines();
  ASSERT_GE(machines.size(), 4);
  for (const Machine& machine : machines) {
    const explore::Figures measured = explore::synthesised(machine).value_or(explore::Figures{});
    const explore::Figures estimated = explore::estimate(machine);
    EXPECT_EQ(estimated[explore::kMemoryBits], measured[explore::kMemoryBits]) << machine.name;
    for (const explore::Figure figure : {explore::kGates, explore::kLuts, explore::kPathNs}) {
      EXPECT_NEAR(estimated.at(figure) / measured.at(figure), 1,
                  figure == explore::kPathNs ? explore::kPathError : explore::kGatesError)
          << machine.name << ' ' << explore::kCostNames.at(figure);
    }
  }
}

}  // namespace
}  // namespace grossone::test
