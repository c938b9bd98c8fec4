// The host's side of firmware/nested/operation.s.
#pragma once

#include "host/model/graph.hpp"
#include "host/numbers/bounded/answer.hpp"

namespace grossone::nested {

std::shared_ptr<const Program> operation_program(const Machine& machine);

/// Runs one operation of that program, on plain and nested values alike. The result is nested only
/// if no record can hold it. Throws calc::Trapped, after which the runner must be reloaded.
Answer operate(calc::Runner& runner, Op op, const Answer& a, const Answer& b);

}  // namespace grossone::nested
