#include "host/numbers/bounded/bounded_run.hpp"

#include "firmware/bounded/note_bits.hpp"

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
  may_hide_digit = may_hide_digit || other.may_hide_digit;
  nested = nested || other.nested;
  return *this;
}

Trapped::Trapped(const std::string& cause, Status status, Failure kind, Trap trap)
    : RunError(cause +
               (status.assumed ? " (a digit within its rounding error was taken as zero)" : "")),
      status_(status),
      kind_(kind),
      trap_(trap) {}

Trapped::Trapped(Runner& runner, Status status)
    : Trapped(cause_of(last_trap(runner.driver()), runner.program()), status,
              last_failure(runner.driver()), last_trap(runner.driver()).trap) {}

Status status_in(std::int64_t notes) {
  const auto noted = [&](std::int64_t any) { return (notes & any) != 0; };
  return {
      .rounded = noted(firmware::kRounded),
      .assumed = noted(firmware::kAssumed),
      .absorbed = noted(firmware::kAbsorbed | firmware::kUnderflow),
      .underflow = noted(firmware::kUnderflow),
      .refused = noted(firmware::kRefused),
      .swallowed = noted(firmware::kSwallowed),
      .may_hide_digit = noted(firmware::kAssumed) &&
                        noted(firmware::kAbsorbed | firmware::kUnderflow | firmware::kSwallowed)};
}

std::int64_t notes_for(const Status& operands) {
  return (operands.absorbed ? firmware::kAbsorbed : 0) |
         (operands.swallowed ? firmware::kSwallowed : 0);
}

Status noted_status(Runner& runner) {
  return status_in(runner.driver().word(runner.program().address_of("bounded_notes")));
}

BoundedOutput run_bounded(Runner& runner, std::int64_t notes) {
  const Program& program = runner.program();
  runner.driver().set_word(program.address_of("bounded_notes"), notes);
  std::vector<Output> outputs;
  const Stop stop = runner.run(program.entry, outputs);
  const Status status = noted_status(runner);
  if (stop.reason == Stop::Reason::trapped) throw Trapped(runner, status);
  BoundedOutput output{.status = status};
  for (const Output& item : outputs) output.records.push_back(std::get<Record>(item));
  return output;
}

}  // namespace grossone::calc
