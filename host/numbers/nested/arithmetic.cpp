#include "host/numbers/nested/arithmetic.hpp"

#include <fmt/core.h>

#include <mutex>

#include "host/device/asm/assembler.hpp"
#include "host/model/functions.hpp"
#include "host/numbers/bounded/bounded_code.hpp"
#include "host/numbers/nested/transfer.hpp"

namespace grossone::nested {
namespace {

/// The program, and the machine that it fits.
struct Assembled {
  Machine machine;
  std::shared_ptr<const Program> program;
};

Assembled assemble_operations(const Machine& machine) {
  std::string text = ".include \"nested/operation.s\"\n";
  for (const FunctionInfo& function : kFunctions) {
    if (calc::has_own_file(function.op)) {
      text += fmt::format(".include \"bounded/{}.s\"\n", function.routine);
    }
  }
  try {
    return {machine, std::make_shared<const Program>(assemble({"nested", text}, machine))};
  } catch (const CapacityError& error) {
    return assemble_operations(calc::enlarged(machine, error));
  }
}

/// Assembling takes far longer than most operations, so it is done once for each machine.
Assembled operations_for(const Machine& machine) {
  static std::mutex mutex;
  static std::vector<std::pair<Machine, Assembled>> known;
  const std::lock_guard lock(mutex);
  for (const auto& [key, assembled] : known) {
    if (key == machine) return assembled;
  }
  return known.emplace_back(machine, assemble_operations(machine)).second;
}

}  // namespace

Arithmetic::Arithmetic(Driver& driver, const Machine& machine, RunOptions limits)
    : driver_(&driver), limits_(std::move(limits)) {
  const Assembled assembled = operations_for(machine);
  program_ = assembled.program;
  if (assembled.machine == machine) return;
  spare_ = std::make_unique<calc::SpareDevice>(assembled.machine);
  driver_ = &spare_->driver();
  limits_.max_cycles = UINT64_MAX;
}

Answer Arithmetic::apply(Op op, const Answer& a, const Answer& b) {
  const std::string_view routine = calc::routine_of(op);
  if (arity(op) == 1) return run(routine, 0, {&a});
  return run(routine, calc::outcomes_of(op), {&a, &b});
}

Comparison Arithmetic::compare(const Answer& a, const Answer& b) {
  Answer sign = run("order", 0, {&a, &b});
  Order order = sign.value.exact() ? Order::equal : Order::undecided;
  if (!sign.value.terms.empty()) {
    order = is_negative(program_->format, sign.value.terms[0].digit) ? Order::less : Order::greater;
  }
  return {order, std::move(sign)};
}

std::uint64_t Arithmetic::counter(std::size_t index) {
  return earlier_ ? earlier_->at(index) + driver_->counter(index) : 0;
}

Answer Arithmetic::run(std::string_view routine, int outcomes,
                       std::initializer_list<const Answer*> operands) {
  const Program& program = *program_;
  const std::uint32_t plain_routine = program.address_of(fmt::format("bounded_{}", routine));
  const std::string own = fmt::format("nested_{}", routine);
  calc::Status status;
  for (const Answer* operand : operands) status |= operand->status;

  // A run that does not halt leaves calls in progress, which only a reset removes.
  if (!std::exchange(is_loaded_, false)) {
    Counters counters{};
    for (std::size_t i = 0; i < counters.size(); ++i) counters.at(i) = counter(i);
    earlier_ = counters;
    driver_->load(program);
  }
  const auto set = [&](const char* word, std::int64_t value) {
    driver_->set_word(program.address_of(word), value);
  };
  for (const char* note : {"bounded_rounded", "bounded_assumed", "bounded_absorbed",
                           "bounded_underflow", "bounded_refused"}) {
    set(note, 0);
  }
  set("bounded_swallowed", status.swallowed ? 1 : 0);
  set("nested_plain_routine", plain_routine);
  set("nested_routine", program.address_of(program.labels.contains(own) ? own : "nested_analytic"));
  set("nested_outcomes", outcomes);
  write_operands(*driver_, program, {operands.begin(), operands.size()});
  driver_->write(Register::pc, program.entry);

  RunOptions left = limits_;
  const auto spend = [&](std::uint64_t& limit, std::size_t index) {
    if (limit != UINT64_MAX) limit -= std::min(limit, counter(index));
  };
  spend(left.max_instructions, kInstructionCounter);
  spend(left.max_cycles, kCycleCounter);
  status |= calc::run_to_halt(*driver_, program, left);
  is_loaded_ = true;

  Answer answer = read_result(*driver_, program);
  answer.status = status;
  answer.status.nested = status.nested || answer.is_nested();
  return answer;
}

}  // namespace grossone::nested
