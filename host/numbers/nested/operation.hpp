// The host's side of firmware/nested/operation.cpp.
#pragma once

#include "host/model/graph.hpp"
#include "host/numbers/bounded/answer.hpp"

namespace grossone::nested {

/// Arithmetic, comparisons, powers and logarithms, which are all that most uses need.
bool is_common(Op op);
/// With every operation, or with the common ones alone, which is built in half the time.
std::shared_ptr<const Program> operation_program(const Machine& machine, bool is_complete);

/// Runs one operation of that program, on plain and nested values alike. The result is nested only
/// if no record can hold it. Throws calc::Trapped, after which the runner must be reloaded.
Answer operate(calc::Runner& runner, Op op, const Answer& a, const Answer& b, std::int64_t rule);

}  // namespace grossone::nested
