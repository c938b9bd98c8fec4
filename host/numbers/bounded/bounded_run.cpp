#include "host/numbers/bounded/bounded_run.hpp"

#include "host/device/asm/assembler.hpp"

namespace grossone::calc {

Machine enlarged(Machine machine, const CapacityError& error) {
  for (const Shortage& shortage : error.shortages()) {
    if (!shortage.needed) throw InputError("there are more operations than any machine holds");
    if (shortage.knob == "program_words") machine.program_words = *shortage.needed;
    if (shortage.knob == "data_records") machine.data_records = *shortage.needed;
    if (shortage.knob == "data_words") machine.data_words = *shortage.needed;
  }
  return machine;
}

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

Trapped::Trapped(const std::string& cause, Status status, Trap trap)
    : RunError(status.assumed ? cause + " (a digit within its rounding error was taken as zero)"
                              : cause),
      status_(status),
      trap_(trap) {}

// The routines of firmware/math/ say so in one of these ways.
bool Trapped::needs_nesting() const {
  const std::string_view cause = what();
  return cause.find("power of G") != std::string_view::npos ||
         cause.find("needs log(G)") != std::string_view::npos;
}

SpareDevice::SpareDevice(const Machine& machine)
    : device_(make_device(Engine::fast, machine)), driver_(*device_) {}

Status run_to_halt(Driver& driver, const Program& program, const RunOptions& limits) {
  const Stop stop = driver.run(limits);
  const auto noted = [&](const char* word) { return driver.word(program.address_of(word)) != 0; };
  const Status status{.rounded = noted("bounded_rounded"),
                      .assumed = noted("bounded_assumed"),
                      .absorbed = noted("bounded_absorbed") || noted("bounded_underflow"),
                      .underflow = noted("bounded_underflow"),
                      .refused = noted("bounded_refused"),
                      .swallowed = noted("bounded_swallowed")};
  if (stop.reason == Stop::Reason::trapped)
    throw Trapped(cause_of(stop, program), status, stop.trap);
  if (stop.reason != Stop::Reason::halted) throw RunError(cause_of(stop, program));
  return status;
}

BoundedOutput run_bounded(Driver& driver, const Machine& machine, const std::string& assembly,
                          RunOptions limits) {
  Program program;
  try {
    program = assemble({"calc", assembly}, machine);
  } catch (const CapacityError& error) {
    const Machine larger = enlarged(machine, error);
    SpareDevice spare(larger);
    limits.max_cycles = UINT64_MAX;
    return run_bounded(spare.driver(), larger, assembly, limits);
  }
  driver.load(program);
  BoundedOutput output;
  limits.on_output = [&](const Output& item) { output.records.push_back(std::get<Record>(item)); };
  output.status = run_to_halt(driver, program, limits);
  return output;
}

}  // namespace grossone::calc
