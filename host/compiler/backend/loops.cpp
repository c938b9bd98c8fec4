// Work that is taken out of loops.
#include "host/compiler/backend/flow.hpp"
#include "host/compiler/backend/passes.hpp"

namespace grossone::ir {
namespace {

/// For each place in the layout, the first and the last one that leads there. Going on from the
/// place just before it does not count.
List<Loop> find_sources(const Function& function) {
  List<std::size_t> places(function.blocks.size());
  List<Loop> sources;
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

/// Keeps a multiple of a register beside it. Where the register gets a sum, the multiple gets the
/// sum of the multiples; any other value must come outside the loop, and is multiplied there.
class Multiples {
 public:
  explicit Multiples(Function& function) : function_(function), depths_(function.layout.size()) {}

  bool run() {
    for (const Loop loop : find_loops(function_)) {
      for (std::size_t i = loop.first; i <= loop.last; ++i) ++depths_[i];
    }
    List<std::pair<Instruction*, int>> products;
    each([&](Instruction& at, int depth) {
      if (at.op == kMultiply && at.c.is_number() && depth > 0 &&
          !std::has_single_bit(static_cast<std::uint64_t>(at.c.offset)))
        products.emplace_back(&at, depth);
    });
    if (products.empty()) return false;
    each([&](Instruction& at, int depth) {
      function_.each_write(at, [&](Reg reg) { writes_.emplace(reg, std::pair(at, depth)); });
    });
    for (const auto& [at, depth] : products) {
      List<Reg> regs;
      if (at->b == 0 || !follow(at->b, depth, regs)) continue;
      for (const Reg reg : regs) {
        Reg& multiple = multiples_[{reg, at->c.offset}];
        if (multiple == 0) multiple = function_.new_reg(kInteger);
      }
      *at = move(kInteger, at->a, {multiples_[{at->b, at->c.offset}]}, at->line);
    }
    for (const BlockId id : function_.layout) {
      List<Instruction> code;
      if (id == function_.layout.front()) {
        for (const Reg reg : function_.parameters) update(reg, {.line = function_.line}, code);
      }
      for (Instruction& at : function_.blocks[id].code) {
        code.push_back(at);
        function_.each_write(at, [&](Reg reg) { update(reg, at, code); });
      }
      function_.blocks[id].code = std::move(code);
    }
    return !multiples_.empty();
  }

 private:
  /// For one product. Each costs a register.
  static constexpr std::size_t kMostFollowed = 4;

  template <class Visit>
  void each(Visit visit) {
    for (std::size_t i = 0; i < depths_.size(); ++i) {
      for (Instruction& at : function_.blocks[function_.layout[i]].code) visit(at, depths_[i]);
    }
  }

  static bool is_sum(const Instruction& at) {
    return (at.op == Opcode::iadd || at.op == Opcode::isub) && at.c.object == 0;
  }

  /// Adds the registers that need a multiple. Returns false if that saves nothing at this depth.
  bool follow(Reg reg, int depth, List<Reg>& regs) const {
    if (reg == 0 || std::ranges::count(regs, reg) > 0) return true;
    if (regs.size() == kMostFollowed) return false;
    regs.push_back(reg);
    const auto [first, last] = writes_.equal_range(reg);
    return std::all_of(first, last, [&](const auto& entry) {
      const auto& [at, there] = entry.second;
      return there < depth ||
             (is_sum(at) && follow(at.b, depth, regs) && follow(at.c.reg, depth, regs));
    });
  }

  /// After `at` has written the register.
  void update(Reg reg, const Instruction& at, List<Instruction>& code) const {
    for (auto entry = multiples_.lower_bound({reg, INT64_MIN});
         entry != multiples_.end() && entry->first.first == reg; ++entry) {
      const std::int64_t factor = entry->first.second;
      const auto has = [&](Reg x) { return x == 0 || multiples_.contains({x, factor}); };
      const auto of = [&](Reg x) { return x == 0 ? 0 : multiples_.at({x, factor}); };
      if (is_sum(at) && has(at.b) && has(at.c.reg)) {
        const Value c{of(at.c.reg), fold(kMultiply, at.c.offset, factor).value_or(0)};
        code.push_back({at.op, entry->second, of(at.b), c, at.line});
      } else {
        code.push_back({kMultiply, entry->second, reg, number(factor), at.line});
      }
    }
  }

  Function& function_;
  /// For each place in the layout, the loops around it.
  List<int> depths_;
  std::multimap<Reg, std::pair<Instruction, int>> writes_;
  /// By register and factor.
  std::map<std::pair<Reg, std::int64_t>, Reg> multiples_;
};

}  // namespace

bool is_constant(const Module& module, const Instruction& at) {
  if (at.op == Opcode::iadd) return at.b == 0 && at.c.reg == 0;
  return is_load(at.op) && at.c.reg == 0 &&
         module.objects[at.c.object].kind == Object::Kind::constant;
}

bool reduce_strength(Function& function) { return Multiples(function).run(); }

bool hoist_constants(const Module& module, Function& function) {
  const List<int> writes = count_writes(function);
  const List<Loop> sources = find_sources(function);
  std::size_t done = 0;
  bool has_moved = false;
  for (const Loop loop : find_loops(function)) {
    // The only way in must be from the block before it.
    const auto is_inside = [&](Loop from) {
      return from.first >= loop.first && from.last <= loop.last;
    };
    const auto inside = std::span(sources).subspan(loop.first, loop.last - loop.first + 1);
    if (loop.last <= done || !std::ranges::all_of(inside, is_inside)) continue;
    done = loop.last;
    const BlockId way = function.layout[loop.first - 1];
    List<Instruction> hoisted;
    for (std::size_t i = loop.first; i <= loop.last; ++i) {
      std::erase_if(function.blocks[function.layout[i]].code, [&](const Instruction& at) {
        if (!is_constant(module, at) || writes[at.a] != 1) return false;
        hoisted.push_back(at);
        return true;
      });
    }
    List<Instruction>& code = function.blocks[way].code;
    code.insert(code.end() - 1, hoisted.begin(), hoisted.end());
    has_moved = has_moved || !hoisted.empty();
  }
  return has_moved;
}

}  // namespace grossone::ir
