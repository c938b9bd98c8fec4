// Memories that follow the size of a model: compile for the largest, and run on what that needs.
#pragma once

#include <functional>

#include "host/solver/solver.hpp"

namespace grossone {

/// With as much program memory and data memory as a machine can have.
Machine with_largest_memories(Machine machine);

/// With each memory doubled until it holds the program.
Machine with_room_for(Machine machine, const Program& program);

/// The job that `prepare` makes for the machine. A machine that was sized for a smaller solver must
/// keep working, so if a memory is only a little short, the job is for twice that memory, and has a
/// warning. Run it on `with_room_for` its program.
Job prepare_with_leeway(const Machine& machine, const std::function<Job(const Machine&)>& prepare);

}  // namespace grossone
