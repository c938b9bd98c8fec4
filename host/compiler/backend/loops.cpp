// Work that is taken out of loops.
#include "host/compiler/backend/flow.hpp"
#include "host/compiler/backend/passes.hpp"

namespace grossone::ir {
namespace {

/// For each place in the layout, the first and the last one that leads there. Going on from the
/// place just before it does not count.
std::vector<Loop> find_sources(const Function& function) {
  std::vector<std::size_t> places(function.blocks.size());
  std::vector<Loop> sources;
  for (const BlockId id : function.layout) {
    places[id] = sources.size();
    sources.push_back({places[id], places[id]});
  }
  for (const BlockId id : function.layout) {
    const Block& block = function.blocks[id];
    for (const BlockId next : {block.next[0], block.next[1], block.handler}) {
      if (next == kNone || (next != block.handler && places[next] == places[id] + 1)) continue;
      Loop& span = sources[places[next]];
      span = {std::min(span.first, places[id]), std::max(span.last, places[id])};
    }
  }
  return sources;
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
  function.rewrite([&](const Instruction& at, std::vector<Instruction>& code) {
    for (auto entry = multiples.lower_bound({at.a, INT64_MIN});
         at.op == Opcode::iadd && entry != multiples.end() && entry->first.first == at.a; ++entry) {
      const std::int64_t step = fold(kMultiply, at.c.offset, entry->first.second).value_or(0);
      code.push_back(
          move(kInteger, entry->second, {at.c.reg == 0 ? 0 : entry->second, step}, at.line));
    }
    code.push_back(at);
  });
}

void hoist_constants(const Module& module, Function& function) {
  const std::vector<int> writes = count_writes(function);
  const std::vector<Loop> sources = find_sources(function);
  std::size_t done = 0;
  for (const Loop loop : find_loops(function)) {
    // The only way in must be from the block before it.
    const auto is_inside = [&](Loop from) {
      return from.first >= loop.first && from.last <= loop.last;
    };
    const auto inside = std::span(sources).subspan(loop.first, loop.last - loop.first + 1);
    if (loop.last <= done || !std::ranges::all_of(inside, is_inside)) continue;
    done = loop.last;
    const BlockId way = function.layout[loop.first - 1];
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
