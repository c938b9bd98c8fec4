#include "host/compiler/backend/shorten.hpp"

#include <utility>

#include "host/compiler/backend/flow.hpp"
#include "host/compiler/backend/residents.hpp"

namespace grossone::ir {
namespace {

bool sets_number(const Instruction& at) {
  return at.op == Opcode::iadd && at.b == 0 && at.c.is_number();
}

/// The instructions that both end with, their last ones included.
std::size_t common_ending(const Function& function, const Block& a, const Block& b) {
  const auto is_same = [&](const Instruction& x, const Instruction& y) {
    if (x.op != y.op || x.a != y.a || x.b != y.b) return false;
    if (may_trap(x.op) && x.line != y.line) return false;  // a trap must name its own line
    return x.op == Opcode::call
               ? function.calls[x.c.offset].callee == function.calls[y.c.offset].callee
               : x.c == y.c;
  };
  if (a.next != b.next || a.handler != b.handler) return 0;
  const auto ends =
      std::mismatch(a.code.rbegin(), a.code.rend(), b.code.rbegin(), b.code.rend(), is_same);
  return static_cast<std::size_t>(ends.first - a.code.rbegin());
}

}  // namespace

void preset_registers(Function& function) {
  const List<int> entries = count_entries(function);
  for (const BlockId id : function.layout) {
    Block& block = function.blocks[id];
    const Instruction test = block.code.back();
    if (block.next[1] == kNone) continue;
    // The later one is reached by a branch, which can then go on at once.
    for (const int side : {1, 0}) {
      List<Instruction>& chosen = function.blocks[block.next.at(side)].code;
      const Instruction set = chosen.front();
      const Instruction& other = function.blocks[block.next.at(1 - side)].code.front();
      const bool is_tested =
          row_of(test.op).a == Operand::x_in && (test.a == set.a || test.b == set.a);
      // After a trap in the test, a handler may want the old value.
      const bool is_wanted =
          may_trap(test.op) && (block.handler != kNone || set.a > kLastWorkingInteger);
      if (is_wanted || chosen.size() != 2 || chosen.back().op != Opcode::jump ||
          entries[block.next.at(side)] != 1 || !sets_number(set) || !sets_number(other) ||
          other.a != set.a || is_tested) {
        continue;
      }
      chosen.erase(chosen.begin());
      block.code.insert(block.code.end() - 1, set);
      break;
    }
  }
  tidy_blocks(function);
}

void share_endings(Function& function) {
  // By where they go on to. The latest is kept, since it is the one that may need no jump.
  std::map<std::array<BlockId, 2>, List<BlockId>> kept;
  List<BlockId> layout;
  for (auto at = function.layout.rbegin(); at != function.layout.rend(); ++at) {
    const BlockId id = *at;
    List<BlockId>& others = kept[function.blocks[id].next];
    const auto shared_with = [&](BlockId other) {
      return common_ending(function, function.blocks[id], function.blocks[other]);
    };
    const auto best = std::ranges::max_element(others, {}, shared_with);
    const std::size_t count = best == others.end() ? 0 : shared_with(*best);
    if (count < 2) {
      if (others.size() < 32) others.push_back(id);
      layout.push_back(id);
      continue;
    }
    const auto cut = [&](BlockId whole, BlockId end) {
      Block& block = function.blocks[whole];
      block.code.resize(block.code.size() - count + 1);
      block.code.back() = {.op = Opcode::jump, .line = block.code.back().line};
      block.next = {end, kNone};
    };
    const BlockId end = function.new_block(kNone);
    Block& ending = function.blocks[end] = function.blocks[*best];
    ending.code.erase(ending.code.begin(), ending.code.end() - static_cast<std::ptrdiff_t>(count));
    layout.insert(std::ranges::find(layout, *best), end);
    layout.push_back(id);
    cut(id, end);
    cut(std::exchange(*best, end), end);
  }
  function.layout.assign(layout.rbegin(), layout.rend());
  tidy_blocks(function);
}

}  // namespace grossone::ir
