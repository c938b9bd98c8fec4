#include "host/compiler/backend/backend.hpp"

#include <fmt/core.h>

#include <utility>

#include "host/compiler/backend/flow.hpp"
#include "host/compiler/backend/passes.hpp"
#include "host/compiler/backend/residents.hpp"

namespace grossone::ir {
namespace {

/// Instructions in one function, once its callees are inlined.
constexpr std::size_t kMostInFunction = 100'000;
/// For speed, a function of this size is copied into each caller, up to so much in all.
constexpr std::size_t kInlinedSize = 120;
constexpr std::size_t kInlinedGrowth = 2000;
/// The entries of the call stack that are left for routines in assembly.
constexpr int kAssemblyDepth = 8;

class Optimiser {
 public:
  Optimiser(Module& module, Goal goal)
      : module_(module), goal_(goal), notes_(module.functions.size()) {}

  void run() {
    const List<FunctionId> order = reached_functions(module_);
    if (goal_ != Goal::debugging) {
      propagate_arguments(module_, order);
      settle_variables(module_, order);
    }
    // Callers first, since each copy of a function repeats its calls. A generated one inlines
    // nothing, so its call is never the last use.
    for (auto id = order.rbegin(); id != order.rend(); ++id) {
      Function& function = module_.functions[*id];
      const int copies = function.is_generated    ? 2
                         : function.always_inline ? std::clamp(notes_[*id].sites, 1, 2)
                                                  : 1;
      function.each_instruction([&](const Instruction& at) {
        if (at.op == Opcode::call) notes_[function.calls[at.c.offset].callee].sites += copies;
      });
    }
    for (const FunctionId id : order) prepare(id);
    for (const FunctionId id : reached_functions(module_)) finish(id);
    for (const FunctionId id : reached_functions(module_)) finish(id);  // those that `expand` calls
  }

 private:
  struct Notes {
    int sites = 0;
    bool has_try = false;
    bool is_inlined = false;
    bool is_clean = false;
    bool is_finished = false;
  };

  /// Inlines its callees, and decides whether its callers do the same with it.
  void prepare(FunctionId id) {
    Function& function = module_.functions[id];
    if (!function.has_code() || function.is_generated) return;
    Notes& notes = notes_[id];
    for (const BlockId block : function.layout)
      notes.has_try = notes.has_try || function.blocks[block].handler != kNone;
    function.each_instruction([&](const Instruction& at) {
      if (at.op == Opcode::call && notes_[function.calls[at.c.offset].callee].has_try)
        notes.has_try = true;
    });
    const bool may_inline =
        goal_ != Goal::debugging && function.kind == Function::Kind::inner && id != module_.entry;
    notes.is_inlined = may_inline && notes.sites == 1;
    if (notes.is_inlined) return;  // its caller inlines its callees too
    clean(function, inline_callees(function));
    notes.is_clean = true;
    const std::size_t size = function.size();
    const std::size_t call_size = 2 + function.parameters.size() + function.results.size();
    notes.is_inlined =
        may_inline &&
        (function.always_inline || size <= call_size ||
         (goal_ == Goal::speed && size <= kInlinedSize && size * notes.sites <= kInlinedGrowth));
    if (!notes.is_inlined) share_objects(function);
  }

  /// Returns whether there was one.
  bool inline_callees(Function& function) {
    const std::size_t own_size = function.size();
    std::size_t size = own_size;
    inline_calls(function, [&](FunctionId callee, bool under_try) -> std::optional<Function> {
      // The machine's guard does not nest, so a `try` under a `try` must be in the same function.
      const Notes& other = notes_[callee];
      if (!other.is_inlined && !(under_try && other.has_try)) return std::nullopt;
      Function& body = module_.functions[callee];
      size += body.size();
      const bool is_last_use = other.is_inlined && other.sites == 1 && callee != module_.multiply &&
                               callee != module_.divide;
      if (size <= kMostInFunction) return is_last_use ? std::move(body) : Function(body);
      throw Refusal{function.line, fmt::format("'{}' grows past the limit of {} instructions",
                                               function.name, kMostInFunction)};
    });
    return size != own_size;
  }

  void clean(Function& function, bool has_inlined) {
    bool again = simplify(module_, function);
    // What was in memory may have been an index into something else.
    for (int round = 0; round < 2 && goal_ != Goal::debugging && promote_locals(module_, function);
         ++round) {
      again = simplify(module_, function, true);
    }
    // A copy of a callee's result may have hidden a test from a jump.
    if (again || has_inlined) simplify(module_, function);
  }

  void share_objects(Function& function) {
    std::ranges::sort(function.locals);
    function.each_instruction([&](Instruction& at) {
      function.each_value(at, [&](const Value& value) {
        if (!std::ranges::binary_search(function.locals, value.object))
          module_.objects[value.object].shared = true;
      });
    });
  }

  void finish(FunctionId id) {
    Function& function = module_.functions[id];
    if (!function.has_code() || function.is_generated) return;
    if (std::exchange(notes_[id].is_finished, true)) return;
    if (!notes_[id].is_clean) {
      inline_callees(function);
      clean(function, true);
    }
    if (goal_ != Goal::debugging && !find_loops(function).empty()) {
      const bool has_multiples = reduce_strength(function);
      if (hoist_constants(module_, function) || has_multiples) simplify(module_, function, true);
    }
    expand(module_, function);
    place_guards(function);
    compact(function);
  }

  Module& module_;
  Goal goal_;
  List<Notes> notes_;
};

void check_depth(Module& module, std::span<const FunctionId> order) {
  List<int> depths(module.functions.size());
  for (const FunctionId id : order) {
    Function& function = module.functions[id];
    if (!function.has_code()) depths[id] = kAssemblyDepth;
    function.each_instruction([&](const Instruction& at) {
      if (at.op != Opcode::call) return;
      depths[id] = std::max(depths[id], 1 + depths[function.calls[at.c.offset].callee]);
      if (depths[id] <= kStackDepth) return;
      throw Refusal{at.line,
                    fmt::format("calls nest deeper than the machine's stack of {}", kStackDepth)};
    });
  }
}

}  // namespace

Emitted generate(Module& module, Goal goal) {
  Optimiser(module, goal).run();
  const List<FunctionId> order = reached_functions(module);
  check_depth(module, order);
  const auto all_but_zero = [](int count) {
    return ~std::uint64_t{0} >> (64 - count) & ~std::uint64_t{1};
  };
  RegisterSet usable{all_but_zero(kIntegerRegisters), all_but_zero(module.machine.registers)};
  if (goal != Goal::debugging) choose_residents(module, order, usable);
  allocate_registers(module, order, usable);
  return emit(module, order, goal);
}

}  // namespace grossone::ir
