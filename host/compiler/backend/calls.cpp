// The passes that look across calls.
#include <utility>

#include "host/compiler/backend/passes.hpp"

namespace grossone::ir {
namespace {

template <class Visit>
void each_call(Function& function, Visit visit) {
  function.each_instruction([&](const Instruction& at) {
    if (at.op == Opcode::call) visit(function.calls[at.c.offset]);
  });
}

void visit_callees_first(Module& module, FunctionId id, List<bool>& seen, List<FunctionId>& order) {
  if (seen[id]) return;
  seen[id] = true;
  each_call(module.functions[id],
            [&](const Call& call) { visit_callees_first(module, call.callee, seen, order); });
  order.push_back(id);
}

/// Pushes the callee's blocks on `waiting`, the first one last. They end in a jump to `after`.
BlockId splice(Function& function, Function callee, const Call& call, BlockId after,
               List<BlockId>& waiting) {
  const auto regs = static_cast<Reg>(function.banks.size());
  const auto blocks = static_cast<BlockId>(function.blocks.size());
  const BlockId outer = function.blocks[after].handler;
  const auto renamed = [&](Reg reg) { return reg == 0 ? 0 : reg + regs; };
  function.banks.insert(function.banks.end(), callee.banks.begin(), callee.banks.end());
  function.locals.insert(function.locals.end(), callee.locals.begin(), callee.locals.end());
  function.blocks.resize(function.blocks.size() + callee.blocks.size());

  std::ranges::reverse(callee.layout);
  for (const BlockId id : callee.layout) {
    Block& block = function.blocks[blocks + id] = std::move(callee.blocks[id]);
    waiting.push_back(blocks + id);
    block.handler = block.handler == kNone ? outer : block.handler + blocks;
    for (BlockId& next : block.next) next += next == kNone ? 0 : blocks;
    for (Instruction& at : block.code) {
      if (has_list(at.op)) {
        Call inner = std::move(callee.calls[at.c.offset]);
        for (Value& argument : inner.arguments) argument.reg = renamed(argument.reg);
        for (Reg& result : inner.results) result = renamed(result);
        at = function.new_call(std::move(inner), at.line, at.op);
      }
      for (Reg* reg : {&at.a, &at.b, &at.c.reg}) *reg = renamed(*reg);
    }
    if (block.code.back().op != Opcode::ret) continue;
    const SourceLine line = block.code.back().line;
    block.code.pop_back();
    for (std::size_t i = 0; i < call.results.size(); ++i) {
      const Reg result = call.results[i];
      block.code.push_back(
          move(function.banks[result], result, {renamed(callee.results[i])}, line));
    }
    block.code.push_back({.op = Opcode::jump, .line = line});
    block.next[0] = after;
  }
  List<Instruction> moves;
  for (std::size_t i = 0; i < call.arguments.size(); ++i) {
    const Reg parameter = renamed(callee.parameters[i]);
    moves.push_back(move(function.banks[parameter], parameter, call.arguments[i], callee.line));
  }
  const BlockId entry = blocks + callee.layout.back();
  List<Instruction>& code = function.blocks[entry].code;
  code.insert(code.begin(), moves.begin(), moves.end());
  return entry;
}

}  // namespace

List<FunctionId> reached_functions(Module& module) {
  List<bool> seen(module.functions.size());
  List<FunctionId> order;
  for (FunctionId id = 0; id < std::ssize(module.functions); ++id) {
    if (module.functions[id].kind == Function::Kind::exported) {
      visit_callees_first(module, id, seen, order);
    }
  }
  if (module.entry != kNone) visit_callees_first(module, module.entry, seen, order);
  return order;
}

void propagate_arguments(Module& module, std::span<const FunctionId> order) {
  List<List<Call*>> sites(module.functions.size());
  for (auto id = order.rbegin(); id != order.rend(); ++id) {
    Function& function = module.functions[*id];
    const List<Call*>& calls = sites[*id];
    const bool is_ours = function.kind == Function::Kind::inner && *id != module.multiply &&
                         *id != module.divide && !calls.empty();
    for (std::size_t i = is_ours ? function.parameters.size() : 0; i-- > 0;) {
      const Reg parameter = function.parameters[i];
      const Value value = calls.front()->arguments[i];
      const auto agrees = [&](const Call* call) { return call->arguments[i] == value; };
      if (value.reg != 0 || !std::ranges::all_of(calls, agrees)) continue;
      const auto place = static_cast<std::ptrdiff_t>(i);
      for (Call* call : calls) call->arguments.erase(call->arguments.begin() + place);
      function.parameters.erase(function.parameters.begin() + place);
      List<Instruction>& code = function.blocks[function.layout.front()].code;
      code.insert(code.begin(), move(function.banks[parameter], parameter, value, function.line));
      each_call(function, [&](Call& call) {
        for (Value& argument : call.arguments) {
          if (argument.reg != parameter) continue;
          argument = sum({0, argument.offset, argument.object}, value).value_or(argument);
        }
      });
    }
    each_call(function, [&](Call& call) { sites[call.callee].push_back(&call); });
  }
}

void settle_variables(Module& module, std::span<const FunctionId> order) {
  List<bool> is_read(module.objects.size());
  List<bool> is_written(module.objects.size());
  for (const FunctionId id : order) {
    Function& function = module.functions[id];
    function.each_instruction([&](Instruction& at) {
      function.each_value(at, [&](const Value& value) {
        if (!is_store(at.op)) is_read[value.object] = true;
        if (!is_load(at.op)) is_written[value.object] = true;
      });
    });
  }
  const auto is_ours = [&](ObjectId id) {
    return id != 0 && module.objects[id].kind == Object::Kind::variable;
  };
  for (const FunctionId id : order) {
    for (Block& block : module.functions[id].blocks) {
      std::erase_if(block.code, [&](const Instruction& at) {
        return is_store(at.op) && is_ours(at.c.object) && !is_read[at.c.object];
      });
    }
  }
  for (ObjectId id = 0; id < is_written.size(); ++id) {
    if (is_ours(id) && is_read[id] && !is_written[id])
      module.objects[id].kind = Object::Kind::constant;
  }
}

void inline_calls(Function& function,
                  const std::function<std::optional<Function>(FunctionId, bool)>& body_of) {
  List<BlockId> waiting(function.layout.rbegin(), function.layout.rend());
  function.layout.clear();
  while (!waiting.empty()) {
    const BlockId id = function.layout.emplace_back(waiting.back());
    waiting.pop_back();
    const BlockId handler = function.blocks[id].handler;
    for (std::size_t next = 0; next < function.blocks[id].code.size();) {
      const Instruction& at = function.blocks[id].code[next++];
      if (at.op != Opcode::call) continue;
      std::optional<Function> callee =
          body_of(function.calls[at.c.offset].callee, handler != kNone);
      if (!callee) continue;
      const Call call = std::move(function.calls[at.c.offset]);
      const BlockId after = waiting.emplace_back(function.new_block(handler));
      const BlockId entry = splice(function, std::move(*callee), call, after, waiting);
      Block& before = function.blocks[id];
      function.blocks[after].code.assign(before.code.begin() + static_cast<std::ptrdiff_t>(next),
                                         before.code.end());
      function.blocks[after].next = std::exchange(before.next, {entry, kNone});
      before.code.resize(next);
      before.code.back() = {.op = Opcode::jump, .line = before.code.back().line};
    }
  }
}

// The machine has one guard, which a trap disarms. No function with a `try` is called from inside
// another, since it has been inlined there, so each function starts and ends without a guard of
// its own.
void place_guards(Function& function) {
  List<bool> differs(function.blocks.size());
  for (const BlockId id : function.layout) {
    const Block& block = function.blocks[id];
    for (const BlockId next : block.next) {
      if (next != kNone && function.blocks[next].handler != block.handler) differs[next] = true;
    }
    if (block.handler != kNone && function.blocks[block.handler].handler != kNone) {
      differs[block.handler] = true;
    }
  }
  differs[function.layout.front()] = function.blocks[function.layout.front()].handler != kNone;
  for (const BlockId id : function.layout) {
    Block& block = function.blocks[id];
    if (!differs[id]) continue;
    const Opcode op = block.handler == kNone ? Opcode::unguard : Opcode::guard;
    block.code.insert(block.code.begin(), {.op = op, .line = block.code.front().line});
  }
}

}  // namespace grossone::ir
