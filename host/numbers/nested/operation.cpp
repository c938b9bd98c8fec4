#include "host/numbers/nested/operation.hpp"

#include <algorithm>

#include "host/numbers/bounded/routines.hpp"
#include "host/numbers/nested/transfer.hpp"

namespace grossone::nested {

bool is_common(Op op) {
  constexpr std::array kFunctions{Op::power, Op::root_power, Op::sqrt, Op::exp, Op::log};
  return calc::is_basic(op) || std::ranges::count(kFunctions, op) > 0;
}

std::shared_ptr<const Program> operation_program(const Machine& machine, bool is_complete) {
  calc::Recipe recipe{"nested/operation.cpp", calc::bounded_operations()};
  std::erase_if(recipe.operations,
                [&](Op op) { return op == Op::root_power || !(is_complete || is_common(op)); });
  return calc::shared_program(machine, recipe);
}

Answer operate(calc::Runner& runner, Op op, const Answer& a, const Answer& b, std::int64_t rule) {
  const Program& program = runner.program();
  if (op == Op::root_power) op = Op::power;
  calc::Status status = a.status;
  status |= b.status;

  const auto set = [&](const char* word, std::int64_t value) {
    runner.driver().set_word(program.address_of(word), value);
  };
  set("nested_plain_routine", program.address_of(calc::label_of(op)));
  set("nested_routine", program.address_of(calc::label_of(op, "Value")));
  write_operands(runner.driver(), program, a, arity(op) == 2 ? b : Answer{});
  status |= calc::run_bounded(runner, rule | calc::notes_for(status)).status;

  Answer answer = read_result(runner.driver(), program);
  answer.status = status;
  answer.status.nested = status.nested || answer.is_nested();
  return answer;
}

}  // namespace grossone::nested
