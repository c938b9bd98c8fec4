#include "host/compiler/backend/residents.hpp"

#include <fmt/core.h>

#include "host/compiler/backend/flow.hpp"

namespace grossone::ir {
namespace {

bool is_access(const Instruction& at) { return is_load(at.op) || is_store(at.op); }

/// Visits the instructions that put a number in a register for good, as a comparison needs it.
template <class Visit>
void each_number(Function& function, Visit visit) {
  const List<int> writes = count_writes(function);
  function.each_instruction([&](Instruction& at) {
    if (at.op == Opcode::iadd && at.b == 0 && at.c.is_number() && at.c.offset != 0 &&
        writes[at.a] == 1)
      visit(at);
  });
}

/// The addresses of those that could live in a register, numbers among them, most named first.
List<Value> most_named_integers(Module& module, std::span<const FunctionId> order) {
  std::map<std::pair<ObjectId, std::int64_t>, int> counts;
  List<bool> is_indexed(module.objects.size());
  for (const FunctionId id : order) {
    Function& function = module.functions[id];
    function.each_instruction([&](Instruction& at) {
      function.each_value(at, [&](const Value& value) {
        if (value.object == 0) return;
        const Object& object = module.objects[value.object];
        const bool is_fixed =
            is_access(at) && value.reg == 0 && value.offset >= 0 && value.offset < object.size;
        if (!is_fixed && !object.registers.empty()) {
          throw Refusal{
              at.line,
              fmt::format("'{}' lies in registers, so its index must be a constant", object.name)};
        }
        is_indexed[value.object] = is_indexed[value.object] || !is_fixed;
        if (object.bank == kInteger && object.kind == Object::Kind::variable)
          ++counts[{value.object, value.offset}];
      });
    });
    each_number(function, [&](const Instruction& at) {
      ++counts[{module.literal(at.c.offset).object, 0}];
    });
  }
  is_indexed.resize(module.objects.size());
  List<Value> cells;
  for (const auto& [cell, count] : counts) {
    const bool pays = count > 2 || module.objects[cell.first].kind == Object::Kind::variable;
    if (pays && !is_indexed[cell.first] && module.entry != kNone)
      cells.push_back({0, cell.second, cell.first});
  }
  std::ranges::stable_sort(cells, std::greater{}, [&](Value cell) {
    return counts.at({cell.object, cell.offset});
  });
  return cells;
}

/// Gives the cell the register, and the register the cell's initial value.
void settle(Module& module, Value cell, Reg reg) {
  Object& object = module.objects[cell.object];
  object.registers.resize(object.size);
  object.registers[cell.offset] = reg;
  const std::int64_t initial =
      cell.offset < std::ssize(object.words) ? object.words[cell.offset] : 0;
  if (initial == 0) return;  // as a reset leaves it
  Function& entry = module.functions[module.entry];
  List<Instruction>& code = entry.blocks[entry.layout.front()].code;
  const Reg value = entry.new_reg(kInteger);
  // Neither of these is taken for a number that a resident could give.
  const bool fits = initial == static_cast<std::int32_t>(initial);
  const Instruction load =
      fits ? Instruction{Opcode::ior, value, 0, number(initial), entry.line}
           : Instruction{
                 Opcode::ild,
                 value,
                 0,
                 {.object = module.add(
                      {.kind = Object::Kind::constant, .bank = kInteger, .words = {initial}})},
                 entry.line};
  code.insert(code.begin(), {load, {Opcode::ist, value, 0, cell, entry.line}});
}

}  // namespace

void choose_residents(Module& module, std::span<const FunctionId> order, RegisterSet& usable) {
  const List<Value> cells = most_named_integers(module, order);
  auto next = cells.begin();
  for (Reg reg = kIntegerRegisters - 1; reg > kLastWorkingInteger && next != cells.end(); --reg) {
    if ((usable[kInteger] >> reg & 1) != 0) settle(module, *next++, reg);
  }
  for (const Object& object : module.objects) {
    for (const Reg taken : object.registers) usable.at(object.bank) &= ~(std::uint64_t{1} << taken);
  }
  for (const FunctionId id : order) {
    each_number(module.functions[id], [&](Instruction& at) {
      const Value cell = module.literal(at.c.offset);
      if (module.register_at(cell) != 0) at = {Opcode::ild, at.a, 0, cell, at.line};
    });
  }
}

List<Reg> share_with_residents(const Module& module, Function& function, const Ranges& ranges,
                               std::span<const Convention> conventions) {
  struct Candidate {
    Reg reg = 0;
    Reg resident = 0;
    /// Of the store that gives the resident this very value.
    Position store = 0;
  };
  List<Candidate> candidates;
  std::array<std::array<List<Position>, kMaxRecordRegisters>, 2> changes;
  Position position = 1;
  for (const BlockId id : function.layout) {
    Reg just_written = 0;
    for (const Instruction& at : function.blocks[id].code) {
      position += kPositionsPerInstruction;
      if (const Reg resident = is_access(at) ? module.register_at(at.c) : 0; resident != 0) {
        if (is_store(at.op))
          changes.at(module.objects[at.c.object].bank).at(resident).push_back(position);
        if (is_load(at.op) || (at.a == just_written && at.a != 0))
          candidates.push_back({at.a, resident, position});
      }
      just_written =
          row_of(at.op).a == Operand::r_out || row_of(at.op).a == Operand::x_out ? at.a : 0;
    }
  }
  List<Reg> shared(function.banks.size());
  for (const auto [reg, resident, store] : candidates) {
    const Range& range = ranges.of[reg];
    const Bank bank = function.banks[reg];
    if (range.writes.size() != 1 || shared[reg] != 0) continue;
    const auto is_changed = [&, own = store](Position at) { return at != own && range.covers(at); };
    const auto is_lost = [&, mask = std::uint64_t{1} << resident](const auto& call) {
      return (conventions[call.second].overwritten.at(bank) & mask) != 0 &&
             range.covers(call.first);
    };
    // The calls are listed from the last to the first.
    const auto call_before = [&](Position limit) {
      return std::ranges::partition_point(ranges.calls,
                                          [&](const auto& call) { return call.first >= limit; });
    };
    if (std::ranges::none_of(changes.at(bank).at(resident), is_changed) &&
        std::none_of(call_before(range.stretches.back().last + 1),
                     call_before(range.stretches.front().first), is_lost)) {
      shared[reg] = resident;
    }
  }
  return shared;
}

RegisterSet bind_residents(const Module& module, Function& function) {
  RegisterSet written{};
  function.each_instruction([&](Instruction& at) {
    const Reg resident = is_access(at) ? module.register_at(at.c) : 0;
    if (resident == 0) return;
    const Bank bank = module.objects[at.c.object].bank;
    if (is_store(at.op)) written.at(bank) |= std::uint64_t{1} << resident;
    at = is_load(at.op) ? move(bank, at.a, {resident}, at.line)
                        : move(bank, resident, {at.a}, at.line);
  });
  return written;
}

}  // namespace grossone::ir
