// The routine of firmware/bounded/ for each operation.
#pragma once

#include <set>

#include "host/model/graph.hpp"

namespace grossone::calc {

/// The relation as `bounded_relation` takes it; 0 if the operation is no comparison.
int outcomes_of(Op op);

/// The NAME of the operation's routine, `bounded_NAME`; empty if it has none.
std::string_view routine_of(Op op);
/// Those that have a routine.
std::set<Op> bounded_operations();

/// Assembly that defines the routines of these operations.
std::string routines_text(const std::set<Op>& operations);
/// Assembly that calls one.
std::string call_text(Op op);

}  // namespace grossone::calc
