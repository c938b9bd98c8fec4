#include "host/compiler/backend/ranges.hpp"

#include <utility>

#include "host/compiler/backend/flow.hpp"

namespace grossone::ir {

bool Range::covers(Position position) const {
  const auto found = std::ranges::lower_bound(stretches, position, {}, &Stretch::last);
  return found != stretches.end() && found->first <= position;
}

Position Range::length() const {
  Position total = 0;
  for (const Stretch& stretch : stretches) total += stretch.last - stretch.first + 1;
  return total;
}

void Range::absorb(const Range& other) {
  List<Stretch> both(stretches.size() + other.stretches.size());
  std::ranges::merge(stretches, other.stretches, both.begin(), {}, &Stretch::first,
                     &Stretch::first);
  stretches.clear();
  for (const Stretch& next : both) {
    if (stretches.empty() || stretches.back().last + 1 < next.first) stretches.push_back(next);
    stretches.back().last = std::max(stretches.back().last, next.last);
  }
  writes.insert(writes.end(), other.writes.begin(), other.writes.end());
  uses += other.uses;
}

Ranges find_ranges(Function& function) {
  const Liveness liveness(function);
  List<double> frequencies(function.layout.size(), 1);
  for (const Loop loop : find_loops(function)) {
    for (std::size_t i = loop.first; i <= loop.last; ++i) frequencies[i] *= 6;
  }
  // The walk goes backwards. The parameters are written by an instruction before the first.
  Position position = kPositionsPerInstruction * static_cast<Position>(function.size() + 1);
  Ranges ranges{.of = List<Range>(function.banks.size()), .end = position};
  List<std::uint8_t> live(function.banks.size());
  const auto need = [&](Reg reg, Position at) {
    if (std::exchange(live[reg], 1) != 0) return;
    auto& stretches = ranges.of[reg].stretches;
    if (stretches.empty() || stretches.back().first > at + 1) stretches.push_back({at, at});
  };
  const auto end_at = [&](Reg reg, Position at) {
    if (std::exchange(live[reg], 0) != 0) ranges.of[reg].stretches.back().first = at;
  };
  const auto write = [&](Reg reg, Reg source) {
    need(reg, position + 2);
    end_at(reg, position + 2);
    ranges.of[reg].writes.push_back({position + 2, source});
  };

  // Between two blocks, only the registers whose need changes take any work.
  constexpr std::array kNowhere{kNone, kNone};
  std::array<BlockId, 2> following = kNowhere;
  List<Reg> for_handler;
  for (std::size_t i = function.layout.size(); i-- > 0;) {
    Block& block = function.blocks[function.layout[i]];
    liveness.each_at(following, block.next, [&](Reg reg) { end_at(reg, position); });
    liveness.each_at(block.next, following, [&](Reg reg) { need(reg, position - 1); });
    following[0] = function.layout[i];
    // What the handler needs, and is not known to be live.
    for_handler.clear();
    liveness.each_at({block.handler, kNone}, block.next,
                     [&](Reg reg) { for_handler.push_back(reg); });
    for (auto at = block.code.rbegin(); at != block.code.rend(); ++at) {
      position -= kPositionsPerInstruction;
      const Reg source = copied(*at).value_or(0);
      if (source != 0) ranges.copies.push_back({at->a, source, frequencies[i]});
      function.each_write(*at, [&](Reg reg) {
        write(reg, source);
        ranges.of[reg].uses += frequencies[i];
        if (block.handler != kNone && liveness.is_needed(reg, block.handler))
          for_handler.push_back(reg);
      });
      if (at->op == Opcode::call) {
        ranges.calls.emplace_back(position + 1, function.calls[at->c.offset].callee);
      }
      for (; !for_handler.empty() && may_trap(at->op); for_handler.pop_back())
        need(for_handler.back(), position + 1);
      function.each_read(*at, [&](Reg reg) {
        need(reg, position);
        ranges.of[reg].uses += frequencies[i];
      });
    }
  }
  liveness.each_at(following, kNowhere, [&](Reg reg) { end_at(reg, position); });
  position = 0;
  for (const Reg reg : function.parameters) write(reg, 0);
  for (Range& range : ranges.of) std::ranges::reverse(range.stretches);
  return ranges;
}

}  // namespace grossone::ir
