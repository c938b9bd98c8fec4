#include "tests/trust/judge.hpp"

#include <fmt/format.h>

#include "emu/error.hpp"
#include "tests/trust/budgeted_device.hpp"

namespace grossone::trust {
namespace {

/// Empty if the row is right.
std::string fault_in(const Row& row, const Problem& problem, const Solver& solver) {
  const std::vector<Band> bands = problem.expected(row[0]);
  for (std::size_t i = 0; i < bands.size(); ++i) {
    const double value = row[i + 1];
    if (bands[i].low <= value && value <= bands[i].high) continue;
    return fmt::format("at t = {}, {} is {}, outside [{}, {}]", row[0], solver.columns()[i + 1],
                       value, bands[i].low, bands[i].high);
  }
  return "";
}

Judgement judge_failure(const Problem& problem, const std::string& message) {
  if (message.find("t = ") == std::string::npos) {
    return {Verdict::wrong, "the message gives no time: " + message};
  }
  return {problem.ending == Ending::must_finish ? Verdict::refused : Verdict::right, message};
}

}  // namespace

Judgement judge(const Problem& problem, std::uint64_t budget) {
  std::string fault;
  std::vector<double> times;
  Judgement judgement;
  try {
    const Solver solver(Ode::from_text(fmt::format("{}\n", fmt::join(problem.lines, "\n"))),
                        problem.settings);
    BudgetedDevice device(budget);
    const auto on_row = [&](const Row& row) {
      times.push_back(row[0]);
      if (fault.empty()) fault = fault_in(row, problem, solver);
    };
    judgement.instructions = solver.run(on_row, device).instructions;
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
  return fault.empty() ? judgement : Judgement{Verdict::wrong, fault};
}

std::string describe(const Problem& problem, const Judgement& judgement) {
  const Settings& settings = problem.settings;
  std::string command =
      fmt::format("grossone solve --from={} --to={} --every={}", settings.from.text(),
                  settings.to.text(), settings.every.text());
  if (!settings.tol.empty()) command += " --tol=" + settings.tol.text();
  if (!settings.atol.empty()) command += " --atol=" + settings.atol.text();
  for (const std::string& line : problem.lines) command += fmt::format(" -e \"{}\"", line);
  return fmt::format("{}: {} ({}): {}\n  {}",
                     kVerdictNames.at(static_cast<std::size_t>(judgement.verdict)), problem.name,
                     fmt::join(problem.kinds, ", "),
                     judgement.reason.substr(0, judgement.reason.find('\n')), command);
}

}  // namespace grossone::trust
