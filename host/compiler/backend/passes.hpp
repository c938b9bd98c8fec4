// The passes over the intermediate form, in the order in which backend.cpp runs them.
#pragma once

#include <functional>

#include "host/compiler/backend/ir.hpp"

namespace grossone::ir {

/// The functions that the entry and the exported ones reach, callees first.
List<FunctionId> reached_functions(Module& module);
/// Where all calls of a function pass the same constant, moves it into the function.
void propagate_arguments(Module& module, std::span<const FunctionId> order);
/// Makes a constant of each variable that nothing writes, and drops the stores to one that nothing
/// reads.
void settle_variables(Module& module, std::span<const FunctionId> order);
/// Puts in place of each call the function that `body_of` gives for it, if it gives one. The calls
/// in that function are offered too.
void inline_calls(
    Function& function,
    const std::function<std::optional<Function>(FunctionId, bool under_try)>& body_of);

/// Folds constants, copies and branches, and reuses values that are at hand. Returns whether that
/// has changed the paths through the function. `is_tidy` says that tidy_blocks has nothing to do.
bool simplify(Module& module, Function& function, bool is_tidy = false);
/// Keeps in registers each local object that is only read and written at fixed places. Returns
/// whether there was one.
bool promote_locals(const Module& module, Function& function);

/// Replaces a multiple of a loop's counter, or of a sum of counters, by counters of its own.
/// Returns whether there was one.
bool reduce_strength(Function& function);
/// Replaces what the machine lacks: products, quotients and wide constants.
void expand(Module& module, Function& function);
/// Loads a loop's constants before it starts. Returns whether there were any.
bool hoist_constants(const Module& module, Function& function);
/// Whether it only sets a register to a constant.
bool is_constant(const Module& module, const Instruction& at);

/// Makes `guard` follow Block::handler.
void place_guards(Function& function);

}  // namespace grossone::ir
