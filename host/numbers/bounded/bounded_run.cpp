#include "host/numbers/bounded/bounded_run.hpp"

namespace grossone::calc {
namespace {

Stop last_trap(Driver& driver) {
  return {.reason = Stop::Reason::trapped,
          .trap = static_cast<Trap>(driver.read(Register::trap_cause)),
          .trap_value = driver.read(Register::trap_value)};
}

Failure last_failure(Driver& driver) {
  constexpr std::uint32_t kKindRegister = 2;
  switch (last_trap(driver).trap) {
    case Trap::software: return static_cast<Failure>(driver.integer(kKindRegister));
    case Trap::horizon: return Failure::undecided;
    case Trap::domain: return Failure::domain;
    case Trap::division_by_zero: return Failure::zero_divisor;
    default: return Failure::other;
  }
}

}  // namespace

Status& Status::operator|=(const Status& other) {
  rounded = rounded || other.rounded;
  assumed = assumed || other.assumed;
  absorbed = absorbed || other.absorbed;
  underflow = underflow || other.underflow;
  refused = refused || other.refused;
  swallowed = swallowed || other.swallowed;
  nested = nested || other.nested;
  return *this;
}

Trapped::Trapped(const std::string& cause, Status status, Failure kind, Trap trap)
    : RunError(
          cause + (status.assumed ? " (a digit within its rounding error was taken as zero)" : "") +
          (kind == Failure::grosspower ? "; for x^p as a nested value, write exp(p*log(x))" : "")),
      status_(status),
      kind_(kind),
      trap_(trap) {}

Trapped::Trapped(Runner& runner, Status status)
    : Trapped(cause_of(last_trap(runner.driver()), runner.program()), status,
              last_failure(runner.driver()), last_trap(runner.driver()).trap) {}

BoundedOutput run_bounded(Runner& runner) {
  const Program& program = runner.program();
  std::vector<Output> outputs;
  const Stop stop = runner.run(program.entry, outputs);
  const auto noted = [&](const char* word) {
    return runner.driver().word(program.address_of(word)) != 0;
  };
  const Status status{.rounded = noted("bounded_rounded"),
                      .assumed = noted("bounded_assumed"),
                      .absorbed = noted("bounded_absorbed") || noted("bounded_underflow"),
                      .underflow = noted("bounded_underflow"),
                      .refused = noted("bounded_refused"),
                      .swallowed = noted("bounded_swallowed")};
  if (stop.reason == Stop::Reason::trapped) throw Trapped(runner, status);
  BoundedOutput output{.status = status};
  for (const Output& item : outputs) output.records.push_back(std::get<Record>(item));
  return output;
}

}  // namespace grossone::calc
