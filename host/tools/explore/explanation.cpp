#include "host/tools/explore/explanation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "emu/error.hpp"
#include "emu/isa.hpp"
#include "emu/knobs.hpp"

namespace grossone::explore {
namespace {

/// Each knob that can change the cycles, a step down and a step up, with what it is set to.
std::vector<std::pair<std::string, Run>> neighbours_of(const Sweep& sweep, const Result& best) {
  Run own = run_of(sweep, best.point);
  own.max_cycles =
      std::min(own.max_cycles, kSlowestNeighbour * best.measured.counters[kCycleCounter]);
  std::vector<std::pair<std::string, Run>> runs;
  for (const KnobInfo& knob : kKnobTable) {
    // The cycles leave out waits for the queue. Only a model's results can be checked.
    if (knob.field == nullptr || knob.field == &Machine::queue_entries ||
        knob.field == &Machine::data_words ||
        (knob.decides != "timing" && !own.workload->is_model)) {
      continue;
    }
    const int value = knob.get(own.machine);
    const bool counts = knob.values == KnobValues::whole && knob.decides == "timing";
    // More room can give the solver a faster program, and less cannot.
    const int down = knob.decides == "capacity" ? value : counts ? value - 1 : value / 2;
    for (const int step : {down, counts ? value + 1 : 2 * value}) {
      Run run = own;
      Machine& machine = run.machine;
      knob.set(machine, std::clamp(step, knob.lowest, knob.highest));
      if (machine == own.machine) continue;
      machine.queue_entries =
          std::max(machine.queue_entries, static_cast<int>(std::bit_ceil(machine.length + 1U)));
      try {
        validate(machine);
      } catch (const InputError&) {
        continue;
      }
      std::string change = fmt::format("{}={}", knob.name, knob.get(machine));
      machine.name += " with " + change;
      runs.emplace_back(std::move(change), std::move(run));
    }
  }
  return runs;
}

std::vector<Neighbour> measured_neighbours(const Results& results, const Result& best) {
  const Contender own{"", best.cycles(),
                      estimated_cost(results.sweep.machines[best.point.machine])};
  std::vector<Neighbour> neighbours;
  for (const auto& [change, run] : neighbours_of(results.sweep, best)) {
    const auto found = results.measurements.find(run.id());
    if (found == results.measurements.end()) return {};
    const Result result{best.point, found->second, cost_of(run.machine),
                        estimated_cost(run.machine),
                        results.error_of(best.point.workload, found->second)};
    const Contender other = result.contender();
    neighbours.push_back({.change = change,
                          .result = result,
                          .cycles = other.cycles / own.cycles - 1,
                          .time = other.seconds() / own.seconds() - 1,
                          .area = other.cost.area() / own.cost.area() - 1,
                          .gates = other.cost.figures[kGates] - own.cost.figures[kGates],
                          .helps = results.is_accurate(result) && other.seconds() < own.seconds(),
                          .is_tie = !surely_faster(other, own) && !surely_faster(own, other)});
  }
  std::ranges::sort(neighbours, {}, [](const Neighbour& one) {
    return std::tuple(!one.result.ok(), one.time, one.area, one.change);
  });
  return neighbours;
}

std::string answer_text(const Results& results, const Result& best) {
  return fmt::format("{}: {:.3g} ms, {} cycles, {} gates ({}){}", results.label(best),
                     1e3 * best.contender().seconds(), best.cycles(), rounded(best.compared.area()),
                     best.compared.source(),
                     best.error ? fmt::format(", error {:.1e}", *best.error) : "");
}

/// Empty if the answer is the fastest by itself.
std::string tie_text(const Results& results, const Winner& answer) {
  if (answer.tied.empty()) return "";
  const Contender own = answer.best->contender();
  const Contender rival = answer.tied.front()->contender();
  if (rival.seconds() > own.seconds()) return "";
  const std::string lead =
      rival.seconds() == own.seconds()
          ? "is just as fast"
          : fmt::format("may take {} less time, which is within the clock's error",
                        percent(1 - rival.seconds() / own.seconds()));
  const double larger = rival.cost.area() - own.cost.area();
  return fmt::format(
      "Tie: {} {}, and is {}.", results.sweep.machines[answer.tied.front()->point.machine].name,
      lead, larger == 0 ? "just as large" : fmt::format("{} gates larger", rounded(larger)));
}

std::string area_text(const Cost& cost) {
  return fmt::format("Area: {} is memory ({} bits), and the rest is {} gates of logic.",
                     percent(1 - cost.figures[kGates] / cost.area()),
                     rounded(cost.figures[kMemoryBits]), rounded(cost.figures[kGates]));
}

std::string cycles_text(const Result& result) {
  std::vector<Share> shares = shares_of(result);
  std::ranges::stable_sort(shares, std::greater{}, &Share::cycles);
  std::vector<std::string> parts;
  for (const auto& [name, cycles] : shares) {
    if (cycles > 0) parts.push_back(fmt::format("{} {}", percent(cycles / result.cycles()), name));
  }
  return fmt::format("Cycles: {}.", fmt::join(parts, ", "));
}

std::string waits_text(const Result& result) {
  const auto share = [&](std::size_t stall) {
    return percent(result.count(stall) / result.cycles());
  };
  return fmt::format("Waits: {} of the cycles for the lanes, {} for the divider, {} for memory.",
                     share(kLaneStallCounter), share(kDividerStallCounter),
                     share(kMemoryStallCounter));
}

/// Each lane can start one digit product in a cycle.
std::string limit_text(const Result& result, int lanes) {
  const double least = std::ceil(result.count(kProductCounter) / lanes);
  if (least == 0) return "Multiplier: never used.";
  return fmt::format(
      "Multiplier: {} busy. The run takes {:.1f} times the {} cycles that its "
      "products need on {} {}.",
      percent(least / result.cycles()), result.cycles() / least, rounded(least), lanes,
      lanes == 1 ? "lane" : "lanes");
}

std::string effect_text(const Results& results, const Neighbour& neighbour) {
  std::string text =
      fmt::format("{} saves {} of the time", neighbour.change, percent(-neighbour.time));
  if (percent(-neighbour.time) != percent(-neighbour.cycles)) {
    text += fmt::format(" (with {} {} cycles)", percent(std::abs(neighbour.cycles)),
                        neighbour.cycles < 0 ? "fewer" : "more");
  }
  text += fmt::format(", in {} {} area", percent(std::abs(neighbour.area)),
                      neighbour.area < 0 ? "less" : "more");
  const std::vector<std::string> broken = results.broken_limits(neighbour.result);
  if (!broken.empty()) text += fmt::format(", but exceeds {}", fmt::join(broken, " and "));
  return text + (neighbour.is_tie ? ". That gain is within the clock's error." : ".");
}

std::vector<std::string> advice(const Results& results, const std::vector<Neighbour>& neighbours) {
  const auto best = std::ranges::find_if(neighbours, &Neighbour::helps);
  if (best == neighbours.end()) return {"Best knob: none, since no step of one knob saves time."};
  std::vector<std::string> lines{"Best knob: " + effect_text(results, *best)};
  const auto allowed = std::ranges::find_if(neighbours, [&](const Neighbour& neighbour) {
    return neighbour.helps && results.broken_limits(neighbour.result).empty();
  });
  if (allowed != best && allowed != neighbours.end()) {
    lines.push_back("Within the goal: " + effect_text(results, *allowed));
  }
  return lines;
}

}  // namespace

std::vector<Share> shares_of(const Result& result) {
  std::vector<Share> shares{{"series instructions"},
                            {"record arithmetic"},
                            {"moves and comparisons"},
                            {"integers and jumps"}};
  for (std::size_t i = 0; i < kUnitNames.size(); ++i) {
    const auto unit = static_cast<Unit>(i);
    const bool controls = unit == Unit::sequencer || unit == Unit::integer;
    shares[unit == Unit::series ? 0
           : uses_lanes(unit)   ? 1
           : controls           ? 3
                                : 2]
        .cycles += result.count(kFirstUnitCounter + i);
  }
  return shares;
}

std::vector<Run> neighbour_runs(const Results& results) {
  std::vector<Run> runs;
  for (const Winner& answer : results.answers) {
    if (answer.best == nullptr) continue;
    for (auto& [change, run] : neighbours_of(results.sweep, *answer.best)) {
      runs.push_back(std::move(run));
    }
  }
  return runs;
}

Explanation explain(const Results& results, std::size_t workload) {
  const Winner& answer = results.answers[workload];
  const std::string& name = results.sweep.workloads[workload].name;
  if (answer.best == nullptr) {
    return {fmt::format("{}: no point meets the goal: {}", name, results.shortfall(workload))};
  }
  const Result& best = *answer.best;
  Explanation explanation{
      fmt::format("{}: {}", name, answer_text(results, best)),
      {tie_text(results, answer), area_text(best.compared), cycles_text(best), waits_text(best),
       limit_text(best, results.sweep.machines[best.point.machine].lanes)},
      measured_neighbours(results, best)};
  std::erase(explanation.reasons, "");
  if (!explanation.neighbours.empty()) {
    std::ranges::move(advice(results, explanation.neighbours),
                      std::back_inserter(explanation.reasons));
  }
  return explanation;
}

std::string goal_text(const Goal& goal) {
  std::string text;
  for (const auto& [name, limit] : goal) {
    text += fmt::format("{}{} at most {:g}", text.empty() ? "" : ", ", name, limit);
  }
  return text.empty() ? "no limit on error or area" : text;
}

std::string rounded(double count) {
  if (std::abs(count) < 1000) return fmt::format("{:.0f}", count);
  if (std::abs(count) < 999'500) return fmt::format("{:.3g} k", count / 1e3);
  return std::abs(count) < 999.5e6 ? fmt::format("{:.3g} M", count / 1e6)
                                   : fmt::format("{:.0f} M", count / 1e6);
}

std::string percent(double share) {
  const double size = std::abs(100 * share);
  if (size == 0) return "0%";
  return fmt::format("{:.{}f}%", 100 * share, size < 0.095 ? 2 : size < 9.95 ? 1 : 0);
}

}  // namespace grossone::explore
