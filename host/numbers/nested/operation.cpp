#include "host/numbers/nested/operation.hpp"

#include <fmt/core.h>

#include "host/model/functions.hpp"
#include "host/numbers/bounded/routines.hpp"
#include "host/numbers/nested/transfer.hpp"

namespace grossone::nested {

std::shared_ptr<const Program> operation_program(const Machine& machine) {
  return calc::shared_program(machine, ".include \"nested/operation.s\"\n" +
                                           calc::routines_text(calc::bounded_operations()));
}

Answer operate(calc::Runner& runner, Op op, const Answer& a, const Answer& b) {
  const Program& program = runner.program();
  const std::string_view routine = calc::routine_of(op == Op::root_power ? Op::power : op);
  const std::string own =
      fmt::format("nested_{}", shape_of(op) == Shape::choice ? "choice" : routine);
  calc::Status status = a.status;
  status |= b.status;

  const auto set = [&](const char* word, std::int64_t value) {
    runner.driver().set_word(program.address_of(word), value);
  };
  for (const char* note : {"bounded_rounded", "bounded_assumed", "bounded_absorbed",
                           "bounded_underflow", "bounded_refused"}) {
    set(note, 0);
  }
  set("bounded_swallowed", status.swallowed ? 1 : 0);
  set("nested_plain_routine", program.address_of(fmt::format("bounded_{}", routine)));
  set("nested_routine", program.address_of(program.labels.contains(own) ? own : "nested_analytic"));
  set("nested_outcomes", calc::outcomes_of(op));
  const std::array operands{&a, &b};
  write_operands(runner.driver(), program, std::span(operands).first(arity(op)));
  status |= calc::run_bounded(runner).status;

  Answer answer = read_result(runner.driver(), program);
  answer.status = status;
  answer.status.nested = status.nested || answer.is_nested();
  return answer;
}

}  // namespace grossone::nested
