// Runs a job, turns its output into rows, and puts a failure in the model's terms.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "emu/error.hpp"
#include "host/solver/solver.hpp"
#include "host/text/numeral.hpp"

namespace grossone {
namespace {

// As firmware/ode/frame.s names them.
constexpr std::uint32_t kCallsRegister = 18;
constexpr std::uint32_t kStepsRegister = 19;
constexpr std::uint32_t kCutRegister = 28;

class Inspector {
 public:
  Inspector(Driver& driver, const Job& job) : driver_(driver), job_(job) {}

  Progress progress() {
    return {finite("ode_from"), finite("ode_to"), finite("ode_time"),
            static_cast<std::uint64_t>(driver_.integer(kStepsRegister))};
  }

  std::string failure(const Stop& stop) {
    const Program& program = job_.program;
    const std::string cause = cause_of(stop, program);
    if (program.labels.contains("ode_bad_input") &&
        driver_.word(program.address_of("ode_bad_input")) != 0) {
      throw InputError(cause);
    }
    const bool trapped = stop.reason == Stop::Reason::trapped;
    // A row can fail inside a step, ahead of the solution's own time.
    const bool in_row = trapped && within(stop, "ode_write_row");
    std::string text =
        fmt::format("at {} = {}: {}", job_.time_name,
                    digit_text(program.format, finite(in_row ? "model_time" : "ode_time")), cause);
    const int line = trapped ? line_of(stop) : 0;
    if (line == 0 && stop.trap == Trap::digit_overflow) text += ": the solution blows up";
    if (line > 0 && line <= std::ssize(job_.source_lines)) {
      text +=
          fmt::format("\n  {}:{}: {:.200}", job_.source_name, line, job_.source_lines[line - 1]);
    }
    return text;
  }

 private:
  Bits finite(std::string_view label) {
    return driver_.record(kFirstMemorySlot + job_.program.address_of(label)).digit_at(0);
  }

  [[nodiscard]] bool within(const Stop& stop, std::string_view routine) const {
    return std::ranges::any_of(
        stop.calls, [&](std::uint32_t pc) { return job_.program.routine_at(pc) == routine; });
  }

  /// The model's line behind the innermost compiled instruction, or that of the switch to blame.
  int line_of(const Stop& stop) {
    const Program& program = job_.program;
    const std::string routine = program.routine_at(stop.pc);
    if (routine == "ode_chatter" || routine == "ode_pile_up") {
      const auto found = job_.switch_lines.find(driver_.integer(kCutRegister));
      return found == job_.switch_lines.end() ? 0 : found->second;
    }
    std::vector<std::uint32_t> chain = stop.calls;
    chain.push_back(stop.pc);
    for (auto pc = chain.rbegin(); pc != chain.rend(); ++pc) {
      if (*pc < program.lines.size() && program.lines[*pc].file == 0) {
        return job_.model_lines.at(program.lines[*pc].line - 1);
      }
    }
    return 0;
  }

  Driver& driver_;
  const Job& job_;
};

}  // namespace

JobResult run_job(Driver& driver, const Job& job, const JobHooks& hooks, RunOptions limits) {
  driver.load(job.program);
  Inspector inspector(driver, job);

  std::vector<Bits> row;
  bool work_follows = false;
  limits.on_output = [&](const Output& output) {
    const Record* record = std::get_if<Record>(&output);
    if (std::exchange(work_follows, record == nullptr)) {
      if (hooks.on_work && record != nullptr) hooks.on_work(*record);
    } else if (record != nullptr) {
      row.push_back(record->digit_at(0));
      if (row.size() < job.columns.size()) return;
      if (hooks.on_row) hooks.on_row(row);
      row.clear();
    }
  };
  if (hooks.on_progress) {
    limits.keep_going = [&, keep_going = limits.keep_going] {
      hooks.on_progress(inspector.progress());
      return !keep_going || keep_going();
    };
  }

  const Stop stop = driver.run(limits);
  return {.failure = stop.reason == Stop::Reason::halted ? "" : inspector.failure(stop),
          .steps = static_cast<std::uint64_t>(driver.integer(kStepsRegister)),
          .f_evaluations = static_cast<std::uint64_t>(driver.integer(kCallsRegister))};
}

}  // namespace grossone
