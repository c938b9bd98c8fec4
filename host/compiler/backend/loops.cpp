// Work that is taken out of loops.
#include "host/compiler/backend/flow.hpp"
#include "host/compiler/backend/passes.hpp"

namespace grossone::ir {
namespace {

/// The one block from which the loop is entered, or kNone.
BlockId way_into(const Function& function, Loop loop) {
  std::vector<bool> inside(function.blocks.size());
  for (std::size_t i = loop.first; i <= loop.last; ++i) inside[function.layout[i]] = true;
  BlockId way = kNone;
  for (const BlockId id : function.layout) {
    if (inside[id]) continue;
    const Block& block = function.blocks[id];
    if (block.handler != kNone && inside[block.handler]) return kNone;
    if (std::ranges::none_of(block.next, [&](BlockId to) { return to != kNone && inside[to]; }))
      continue;
    if (way != kNone) return kNone;
    way = id;
  }
  return way;
}

}  // namespace

bool is_constant(const Module& module, const Instruction& at) {
  if (at.op == Opcode::iadd) return at.b == 0 && at.c.reg == 0;
  return is_load(at.op) && at.c.reg == 0 &&
         module.objects[at.c.object].kind == Object::Kind::constant;
}

void reduce_strength(Function& function) {
  // A counter is only ever set to a constant, or moved by one.
  std::vector<bool> is_counter(function.banks.size(), true);
  for (const Reg reg : function.parameters) is_counter[reg] = false;
  function.each_instruction([&](Instruction& at) {
    const bool counts = at.op == Opcode::iadd && at.b == 0 && at.c.object == 0 &&
                        (at.c.reg == 0 || at.c.reg == at.a);
    function.each_write(at, [&](Reg reg) { is_counter[reg] = is_counter[reg] && counts; });
  });
  // By counter and factor.
  std::map<std::pair<Reg, std::int64_t>, Reg> multiples;
  function.each_instruction([&](Instruction& at) {
    if (at.op != kMultiply || at.b == 0 || !at.c.is_number() || !is_counter[at.b]) return;
    if (std::has_single_bit(static_cast<std::uint64_t>(at.c.offset))) return;
    Reg& multiple = multiples[{at.b, at.c.offset}];
    if (multiple == 0) multiple = function.new_reg(kInteger);
    at = move(kInteger, at.a, {multiple}, at.line);
  });
  if (multiples.empty()) return;
  for (const BlockId id : function.layout) {
    std::vector<Instruction> code;
    for (const Instruction& at : function.blocks[id].code) {
      for (auto entry = multiples.lower_bound({at.a, INT64_MIN});
           at.op == Opcode::iadd && entry != multiples.end() && entry->first.first == at.a;
           ++entry) {
        const std::int64_t step = fold(kMultiply, at.c.offset, entry->first.second).value_or(0);
        code.push_back(
            move(kInteger, entry->second, {at.c.reg == 0 ? 0 : entry->second, step}, at.line));
      }
      code.push_back(at);
    }
    function.blocks[id].code = std::move(code);
  }
}

void hoist_constants(const Module& module, Function& function) {
  const std::vector<int> writes = count_writes(function);
  for (const Loop loop : find_loops(function)) {
    const BlockId way = way_into(function, loop);
    if (way == kNone) continue;
    std::vector<Instruction> hoisted;
    for (std::size_t i = loop.first; i <= loop.last; ++i) {
      std::erase_if(function.blocks[function.layout[i]].code, [&](const Instruction& at) {
        if (!is_constant(module, at) || writes[at.a] != 1) return false;
        hoisted.push_back(at);
        return true;
      });
    }
    std::vector<Instruction>& code = function.blocks[way].code;
    code.insert(code.end() - 1, hoisted.begin(), hoisted.end());
  }
}

}  // namespace grossone::ir
