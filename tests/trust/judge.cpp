#include "tests/trust/judge.hpp"

#include <fmt/format.h>

#include <cmath>

#include "emu/error.hpp"
#include "host/api/ensemble.hpp"
#include "tests/trust/budgeted_device.hpp"

namespace grossone::trust {
namespace {

using Names = std::span<const std::string>;

/// Empty if the row is right.
std::string fault_in(const Row& row, const Problem& problem, Names columns) {
  const std::vector<Band> bands = problem.expected(row[0]);
  for (std::size_t i = 0; i < bands.size(); ++i) {
    const double value = row[i + 1];
    if (std::isnan(bands[i].low) ? std::isnan(value)
                                 : bands[i].low <= value && value <= bands[i].high)
      continue;
    return fmt::format("at t = {}, {} is {}, outside [{}, {}]", row[0], columns[i + 1], value,
                       bands[i].low, bands[i].high);
  }
  return "";
}

Judgement judge_failure(const Problem& problem, const std::string& message) {
  if (message.find("t = ") == std::string::npos) {
    return {Verdict::wrong, "the message gives no time: " + message};
  }
  return {problem.ending == Ending::must_finish ? Verdict::refused : Verdict::right, message};
}

/// Returns the instructions. Throws as Solver does.
std::uint64_t solve(const Problem& problem, std::uint64_t budget,
                    const std::function<void(const Row&, Names)>& on_row, bool& warned) {
  const Ode ode = Ode::from_text(fmt::format("{}\n", fmt::join(problem.lines, "\n")));
  if (!problem.vary.empty()) {
    const Ensemble ensemble(ode, {problem.vary}, problem.settings);
    const std::vector<Member> failed = ensemble.run([&](const Row& row) {
      on_row({row.format, row.digits.subspan(1)}, Names(ensemble.columns()).subspan(1));
    });
    if (!failed.empty()) throw RunError(failed[0].failure);
    return 0;
  }
  Solver solver(ode, problem.settings);
  solver.on_warning([&](const std::string&) { warned = true; });
  BudgetedDevice device(budget);
  return solver.run([&](const Row& row) { on_row(row, solver.columns()); }, device).instructions;
}

}  // namespace

Judgement judge(const Problem& problem, std::uint64_t budget) {
  std::string fault;
  std::vector<double> times;
  Judgement judgement;
  bool warned = false;
  try {
    const auto on_row = [&](const Row& row, Names columns) {
      times.push_back(row[0]);
      if (fault.empty()) fault = fault_in(row, problem, columns);
    };
    judgement.instructions = solve(problem, budget, on_row, warned);
    if (problem.ending == Ending::must_fail) {
      judgement = {Verdict::wrong, "it ran to the end, where there is no solution"};
    } else if (times.size() < problem.rows ||
               times.back() != std::stod(problem.settings.to.text())) {
      judgement = {Verdict::wrong, "rows are missing"};
    }
  } catch (const OutOfBudget&) {
    judgement = {Verdict::stalled, fmt::format("no end after {} instructions", budget)};
  } catch (const RunError& error) {
    judgement = judge_failure(problem, error.what());
  } catch (const InputError& error) {
    // Not a refusal: a problem that cannot be read would otherwise test nothing, unseen.
    judgement = {Verdict::wrong, fmt::format("the input was rejected: {}", error.what())};
  }
  return fault.empty() || (warned && problem.warning_excuses) ? judgement
                                                              : Judgement{Verdict::wrong, fault};
}

std::string describe(const Problem& problem, const Judgement& judgement) {
  const Settings& settings = problem.settings;
  std::string command =
      fmt::format("grossone solve --from={} --to={} --every={}", settings.from.text(),
                  settings.to.text(), settings.every.text());
  if (!settings.tol.empty()) command += " --tol=" + settings.tol.text();
  if (!settings.atol.empty()) command += " --atol=" + settings.atol.text();
  if (!problem.vary.empty()) command += " --vary=" + problem.vary;
  for (const std::string& name : settings.sensitivity) command += " --sensitivity=" + name;
  for (const std::string& line : problem.lines) command += fmt::format(" -e \"{}\"", line);
  return fmt::format("{}: {} ({}): {}\n  {}",
                     kVerdictNames.at(static_cast<std::size_t>(judgement.verdict)), problem.name,
                     fmt::join(problem.kinds, ", "),
                     judgement.reason.substr(0, judgement.reason.find('\n')), command);
}

}  // namespace grossone::trust
