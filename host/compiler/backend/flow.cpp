#include "host/compiler/backend/flow.hpp"

#include <algorithm>
#include <utility>

namespace grossone::ir {
namespace {

/// The bits of word `i` that lie from `first` to `last`.
std::uint64_t mask_of(std::size_t i, std::size_t first, std::size_t last) {
  const std::uint64_t all = ~std::uint64_t{0};
  return (i == first / 64 ? all << first % 64 : all) &
         (i == last / 64 ? all >> (63 - last % 64) : all);
}

bool has_trap(const Block& block) {
  return std::ranges::any_of(block.code, may_trap, &Instruction::op);
}

void skip_jumps(Function& function) {
  for (const BlockId id : function.layout) {
    Block& block = function.blocks[id];
    for (BlockId& next : block.next) {
      // The count ends a walk around an empty loop.
      for (int hops = 0; next != kNone && hops < 64; ++hops) {
        const Block& target = function.blocks[next];
        if (target.code.front().op != Opcode::jump) break;
        next = target.next[0];
      }
    }
    Instruction& last = block.code.back();
    if (block.next[0] == block.next[1] && block.next[0] != kNone && !may_trap(last.op)) {
      last = {.op = Opcode::jump, .line = last.line};
      block.next[1] = kNone;
    }
  }
}

void drop_unreached(Function& function) {
  std::vector<bool> reached(function.blocks.size());
  for (std::vector<BlockId> open{function.layout.front()}; !open.empty();) {
    const BlockId id = open.back();
    open.pop_back();
    if (id == kNone || reached[id]) continue;
    reached[id] = true;
    const Block& block = function.blocks[id];
    open.insert(open.end(), block.next.begin(), block.next.end());
    if (block.handler != kNone && has_trap(block)) open.push_back(block.handler);
  }
  std::erase_if(function.layout, [&](BlockId id) { return !reached[id]; });
  for (const BlockId id : function.layout) {
    BlockId& handler = function.blocks[id].handler;
    if (handler != kNone && !reached[handler]) handler = kNone;
  }
}

/// Takes `live` from the block's end to its start. With `remove`, drops what is dead.
void walk_back(Function& function, Block& block, const std::vector<BitSet>& live_in, BitSet& live,
               bool remove) {
  live.clear();
  for (const BlockId next : block.next) {
    if (next != kNone) live.add(live_in[next]);
  }
  for (auto at = block.code.rbegin(); at != block.code.rend(); ++at) {
    if (at->op == Opcode::nop) continue;
    if (is_pure(at->op) && (!live.has(at->a) || copied(*at) == at->a)) {
      if (remove) *at = {};
      continue;
    }
    function.each_write(*at, [&](Reg reg) { live.remove(reg); });
    function.each_read(*at, [&](Reg reg) { live.add(reg); });
    if (block.handler != kNone && may_trap(at->op)) live.add(live_in[block.handler]);
  }
  if (remove) std::erase_if(block.code, [](const Instruction& i) { return i.op == Opcode::nop; });
}

}  // namespace

bool BitSet::has_any(std::size_t first, std::size_t last) const {
  for (std::size_t i = first / 64; i <= last / 64; ++i) {
    if ((words_[i] & mask_of(i, first, last)) != 0) return true;
  }
  return false;
}

void BitSet::add(std::size_t first, std::size_t last) {
  for (std::size_t i = first / 64; i <= last / 64; ++i) words_[i] |= mask_of(i, first, last);
}

void BitSet::add(const BitSet& other) {
  for (std::size_t i = 0; i < words_.size(); ++i) words_[i] |= other.words_[i];
}

std::vector<int> count_entries(const Function& function) {
  std::vector<int> entries(function.blocks.size());
  for (const BlockId id : function.layout) {
    const Block& block = function.blocks[id];
    for (const BlockId next : block.next) {
      if (next != kNone) ++entries[next];
    }
    if (block.handler != kNone) entries[block.handler] += 2;
  }
  return entries;
}

std::vector<int> count_writes(Function& function) {
  std::vector<int> writes(function.banks.size());
  for (const Reg reg : function.parameters) ++writes[reg];
  function.each_instruction(
      [&](Instruction& at) { function.each_write(at, [&](Reg reg) { ++writes[reg]; }); });
  return writes;
}

void tidy_blocks(Function& function) {
  skip_jumps(function);
  drop_unreached(function);
  const std::vector<int> entries = count_entries(function);
  std::vector<BlockId> layout;
  for (const BlockId id : function.layout) {
    Block& block = function.blocks[id];
    Block* before = layout.empty() ? nullptr : &function.blocks[layout.back()];
    if (before == nullptr || before->code.back().op != Opcode::jump || before->next[0] != id ||
        entries[id] != 1 || before->handler != block.handler) {
      layout.push_back(id);
      continue;
    }
    before->code.pop_back();
    before->code.insert(before->code.end(), block.code.begin(), block.code.end());
    before->next = block.next;
  }
  function.layout = std::move(layout);
}

std::vector<Loop> find_loops(const Function& function) {
  std::vector<int> place(function.blocks.size(), kNone);
  std::vector<int> last(function.layout.size(), kNone);
  for (int i = 0; i < std::ssize(function.layout); ++i) {
    place[function.layout[i]] = i;
    for (const BlockId next : function.blocks[function.layout[i]].next) {
      if (next != kNone && place[next] != kNone) last[place[next]] = i;
    }
  }
  std::vector<Loop> loops;
  for (std::size_t i = 0; i < last.size(); ++i) {
    if (last[i] != kNone) loops.push_back({i, static_cast<std::size_t>(last[i])});
  }
  return loops;
}

std::vector<BitSet> remove_dead_code(Function& function) {
  BitSet live(function.banks.size());
  std::vector<BitSet> live_in(function.blocks.size());
  for (const BlockId id : function.layout) live_in[id] = live;
  // A handler lies after its blocks, so without loops the first walk sees everything.
  for (bool changed = !find_loops(function).empty(), remove = false; !remove;) {
    remove = !std::exchange(changed, false);
    for (auto id = function.layout.rbegin(); id != function.layout.rend(); ++id) {
      walk_back(function, function.blocks[*id], live_in, live, remove);
      changed = changed || live != live_in[*id];
      live_in[*id] = live;
    }
  }
  return live_in;
}

}  // namespace grossone::ir
