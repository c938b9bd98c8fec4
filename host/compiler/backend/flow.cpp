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
  List<std::uint8_t> reached(function.blocks.size());
  for (List<BlockId> open{function.layout.front()}; !open.empty();) {
    const BlockId id = open.back();
    open.pop_back();
    if (std::exchange(reached[id], 1) != 0) continue;
    const Block& block = function.blocks[id];
    for (const BlockId next : block.next) {
      if (next != kNone && reached[next] == 0) open.push_back(next);
    }
    if (block.handler != kNone && has_trap(block)) open.push_back(block.handler);
  }
  std::erase_if(function.layout, [&](BlockId id) { return reached[id] == 0; });
  for (const BlockId id : function.layout) {
    BlockId& handler = function.blocks[id].handler;
    if (handler != kNone && reached[handler] == 0) handler = kNone;
  }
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

List<int> count_entries(const Function& function) {
  List<int> entries(function.blocks.size());
  for (const BlockId id : function.layout) {
    const Block& block = function.blocks[id];
    for (const BlockId next : block.next) {
      if (next != kNone) ++entries[next];
    }
    if (block.handler != kNone) entries[block.handler] += 2;
  }
  return entries;
}

List<int> count_writes(Function& function) {
  List<int> writes(function.banks.size());
  for (const Reg reg : function.parameters) ++writes[reg];
  function.each_instruction(
      [&](Instruction& at) { function.each_write(at, [&](Reg reg) { ++writes[reg]; }); });
  return writes;
}

void compact(Function& function) {
  List<Reg> numbers(function.banks.size());
  List<Bank> banks{kInteger};
  const auto rename = [&](Reg& reg) {
    if (reg != 0 && numbers[reg] == 0) {
      numbers[reg] = static_cast<Reg>(banks.size());
      banks.push_back(function.banks[reg]);
    }
    reg = numbers[reg];
  };
  std::ranges::for_each(function.parameters, rename);
  std::ranges::for_each(function.results, rename);
  function.each_instruction([&](Instruction& at) {
    for (Reg* reg : {&at.a, &at.b, &at.c.reg}) rename(*reg);
    if (!has_list(at.op)) return;
    Call& call = function.calls[at.c.offset];
    for (Value& argument : call.arguments) rename(argument.reg);
    std::ranges::for_each(call.results, rename);
  });
  function.banks = std::move(banks);
}

void tidy_blocks(Function& function) {
  skip_jumps(function);
  drop_unreached(function);
  const List<int> entries = count_entries(function);
  List<BlockId> layout;
  layout.reserve(function.layout.size());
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

List<Loop> find_loops(const Function& function) {
  List<int> place(function.blocks.size(), kNone);
  List<int> last(function.layout.size(), kNone);
  for (int i = 0; i < std::ssize(function.layout); ++i) {
    place[function.layout[i]] = i;
    for (const BlockId next : function.blocks[function.layout[i]].next) {
      if (next != kNone && place[next] != kNone) last[place[next]] = i;
    }
  }
  List<Loop> loops;
  for (std::size_t i = 0; i < last.size(); ++i) {
    if (last[i] != kNone) loops.push_back({i, static_cast<std::size_t>(last[i])});
  }
  return loops;
}

Liveness::Liveness(Function& function) : function_(function), numbers_(function.banks.size()) {
  number_registers();
  at_start_.resize(function.blocks.size() * width_ + 1);
  live_.resize(function.banks.size() / 64 + 1);
  // A block is walked again if one that follows it has changed since.
  List<int> walked(function.blocks.size());
  List<int> changed(function.blocks.size());
  const auto is_stale = [&](BlockId id) {
    const Block& block = function.blocks[id];
    const auto is_newer = [&](BlockId next) {
      return next != kNone && changed[next] >= walked[id];
    };
    return walked[id] == 0 || is_newer(block.next[0]) || is_newer(block.next[1]) ||
           is_newer(block.handler);
  };
  // A handler lies after its blocks, so without loops one walk backwards sees everything.
  int clock = find_loops(function).empty() ? 0 : 1;
  for (int before = 0; std::exchange(before, clock) != clock;) {
    for (auto id = function.layout.rbegin(); id != function.layout.rend(); ++id) {
      if (!is_stale(*id)) continue;
      walked[*id] = ++clock;
      if (walk_back(*id, false)) changed[*id] = clock;
    }
  }
  for (auto id = function.layout.rbegin(); id != function.layout.rend(); ++id) walk_back(*id, true);
}

void Liveness::number_registers() {
  constexpr std::uint32_t kUnnumbered = UINT32_MAX;
  std::ranges::fill(numbers_, kUnnumbered);
  List<BlockId> written_in(numbers_.size(), kNone);
  for (const BlockId id : function_.layout) {
    for (Instruction& at : function_.blocks[id].code) {
      function_.each_read(at, [&](Reg reg) {
        if (written_in[reg] == id || numbers_[reg] != kUnnumbered) return;
        numbers_[reg] = static_cast<std::uint32_t>(regs_.size());
        regs_.push_back(reg);
      });
      function_.each_write(at, [&](Reg reg) { written_in[reg] = id; });
    }
  }
  width_ = (regs_.size() + 63) / 64;
  auto next = static_cast<std::uint32_t>(regs_.size());
  for (std::uint32_t& number : numbers_) number = number == kUnnumbered ? next++ : number;
}

bool Liveness::walk_back(BlockId id, bool remove) {
  Block& block = function_.blocks[id];
  const auto add_needs_of = [&](BlockId other) {
    for (std::size_t i = 0; other != kNone && i < width_; ++i)
      live_[i] |= at_start_[other * width_ + i];
  };
  const auto word = [&](Reg reg) -> std::uint64_t& { return live_[numbers_[reg] / 64]; };
  const auto bit = [&](Reg reg) { return std::uint64_t{1} << numbers_[reg] % 64; };
  std::fill_n(live_.begin(), width_, 0);
  std::ranges::for_each(block.next, add_needs_of);
  for (auto at = block.code.rbegin(); at != block.code.rend(); ++at) {
    if (is_pure(at->op) && ((word(at->a) & bit(at->a)) == 0 || copied(*at) == at->a)) {
      if (remove) *at = {};
      continue;
    }
    function_.each_write(*at, [&](Reg reg) { word(reg) &= ~bit(reg); });
    function_.each_read(*at, [&](Reg reg) { word(reg) |= bit(reg); });
    if (may_trap(at->op)) add_needs_of(block.handler);
  }
  // A kStatement has a line, and stays.
  const auto is_dead = [](const Instruction& i) { return i.op == Opcode::nop && i.line.line == 0; };
  if (remove) std::erase_if(block.code, is_dead);
  const std::span known(&at_start_[id * width_], width_);
  if (std::ranges::equal(known, std::span(live_).first(width_))) return false;
  std::copy_n(live_.begin(), width_, known.begin());
  return true;
}

}  // namespace grossone::ir
