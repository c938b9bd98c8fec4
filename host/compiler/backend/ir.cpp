#include "host/compiler/backend/ir.hpp"

#include <algorithm>

#include "emu/record_unit.hpp"

namespace grossone::ir {

std::optional<std::int64_t> fold(Opcode op, std::int64_t a, std::int64_t b) {
  const auto x = static_cast<std::uint64_t>(a);
  const auto y = static_cast<std::uint64_t>(b);
  if (op == kMultiply) return x * y;
  if (op == kDivide || op == kRemainder) {
    if (b == 0) return std::nullopt;
    if (b == -1) return op == kDivide ? -x : 0;
    return op == kDivide ? a / b : a % b;
  }
  switch (op) {
    case Opcode::iadd: return x + y;
    case Opcode::isub: return x - y;
    case Opcode::iand: return x & y;
    case Opcode::ior: return x | y;
    case Opcode::ixor: return x ^ y;
    case Opcode::ishl: return x << y % 64;
    case Opcode::ishr: return a >> y % 64;
    default: return std::nullopt;
  }
}

bool is_taken(Opcode branch, std::int64_t a, std::int64_t b) {
  if (branch == Opcode::ibeq || branch == Opcode::ibne) return (a == b) == (branch == Opcode::ibeq);
  return (a < b) == (branch == Opcode::iblt);
}

std::optional<Record> fold(const Machine& machine, Opcode op, const Record& b, const Record& c,
                           std::int64_t v) {
  RecordUnit unit(machine.format, machine.length);
  Record result;
  Trap trap = Trap::none;
  switch (op) {
    case Opcode::add: trap = unit.add(result, b, c); break;
    case Opcode::sub: trap = unit.subtract(result, b, c); break;
    case Opcode::mul: trap = unit.multiply_add(result, {}, b, c); break;
    case Opcode::div: trap = unit.divide(result, b, c); break;
    case Opcode::scale: trap = unit.scale(result, b, v); break;
    case Opcode::shift: trap = RecordUnit::shift(result, b, v); break;
    case Opcode::trunc: trap = RecordUnit::truncate(result, b, v); break;
    case Opcode::neg: unit.negate(result, b); break;
    case Opcode::real: unit.from_integer(result, v); break;
    case Opcode::mov: return b;
    default: return std::nullopt;
  }
  if (trap != Trap::none || unit.digits().inexact()) return std::nullopt;
  return result;
}

constexpr std::array<Traits, 256> kTraits = [] {
  using enum Opcode;
  constexpr std::array kSafe{mov, neg, mag, exact, tail, real, cmp, lead, horizon, count, expo};
  std::array<Traits, 256> table{};
  for (const InstructionInfo& row : kInstructions) {
    const Opcode op = row.opcode;
    const bool writes = row.writes_record() || row.writes_integer();
    const bool traps =
        op == call || op == fail || (row.unit > Unit::output && std::ranges::count(kSafe, op) == 0);
    // `real` can round, and so raise the flag.
    table.at(static_cast<std::size_t>(op)) = {&row,
                                              row.a != Operand::r_out && row.a != Operand::x_out,
                                              writes,
                                              traps,
                                              writes && !traps && op != real,
                                              op == call || row.three_address()};
  }
  for (const Opcode op : {kMultiply, kDivide, kRemainder}) {
    table.at(static_cast<std::size_t>(op)) = table.at(static_cast<std::size_t>(iadd));
  }
  return table;
}();

Reg Function::new_reg(Bank bank) {
  banks.push_back(bank);
  return static_cast<Reg>(banks.size() - 1);
}

BlockId Function::new_block(BlockId handler) {
  blocks.push_back({.handler = handler});
  return static_cast<BlockId>(blocks.size() - 1);
}

Instruction Function::new_call(Call call, SourceLine where, Opcode op) {
  calls.push_back(std::move(call));
  return {.op = op, .c = number(std::ssize(calls) - 1), .line = where};
}

std::size_t Function::size() const {
  std::size_t count = 0;
  for (const BlockId id : layout) count += blocks[id].code.size();
  return count;
}

ObjectId Module::add(Object object) {
  objects.push_back(std::move(object));
  return static_cast<ObjectId>(objects.size() - 1);
}

Value Module::literal(const Record& record) {
  List<Bits> key{kRecord, static_cast<Bits>(record.horizon)};
  for (const Term& term : record.terms) {
    key.insert(key.end(), {term.digit, static_cast<Bits>(term.power)});
  }
  ObjectId& id = literals_[key];
  if (id == 0) id = add({.kind = Object::Kind::constant, .records = {record}});
  return {.object = id};
}

Value Module::literal(std::int64_t word) {
  ObjectId& id = literals_[{kInteger, static_cast<Bits>(word)}];
  if (id == 0) id = add({.kind = Object::Kind::constant, .bank = kInteger, .words = {word}});
  return {.object = id};
}

const Record* Module::record_at(Value address) const {
  static const Record zero;
  const Object& object = objects[address.object];
  if (object.kind != Object::Kind::constant || address.reg != 0) return nullptr;
  const bool given = address.offset >= 0 && address.offset < std::ssize(object.records);
  return given ? &object.records[address.offset] : &zero;
}

std::optional<std::int64_t> Module::word_at(Value address) const {
  const Object& object = objects[address.object];
  if (object.kind != Object::Kind::constant || address.reg != 0) return std::nullopt;
  const bool given = address.offset >= 0 && address.offset < std::ssize(object.words);
  return given ? object.words[address.offset] : 0;
}

Reg Module::register_at(Value address) const {
  const List<Reg>& registers = objects[address.object].registers;
  const bool listed =
      address.reg == 0 && address.offset >= 0 && address.offset < std::ssize(registers);
  return listed ? registers[address.offset] : 0;
}

std::int64_t Module::message_code(std::string_view text) {
  const auto index = std::ranges::find(messages, text) - messages.begin();
  if (index == std::ssize(messages)) messages.emplace_back(text);
  return Program::kFirstMessage + index;
}

}  // namespace grossone::ir
