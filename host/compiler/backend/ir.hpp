// The intermediate form: the machine's own instructions, on any number of registers, in blocks.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <span>

#include "emu/isa.hpp"
#include "emu/machine.hpp"
#include "host/compiler/backend/arena.hpp"
#include "host/device/asm/program.hpp"

namespace grossone::ir {

/// 0 is the zero of either bank. A register may be written more than once.
using Reg = std::uint32_t;
/// 0 is none.
using ObjectId = std::uint32_t;
using BlockId = int;
using FunctionId = int;
inline constexpr int kNone = -1;

/// Indexes arrays that have an entry for each kind of register, or of memory.
enum Bank : std::uint8_t { kInteger, kRecord };
inline constexpr std::array kBanks{kInteger, kRecord};

// Shaped like `iadd`. They become shifts or calls before registers are chosen.
inline constexpr Opcode kMultiply{0xf0};
inline constexpr Opcode kDivide{0xf1};
inline constexpr Opcode kRemainder{0xf2};

/// For a debugger: a statement begins here, and variables may have been changed from outside.
inline constexpr Opcode kStatement = Opcode::nop;

/// What the back end cannot do. The front end adds the source's text.
struct Refusal {
  SourceLine line;
  std::string message;
};

/// A register, plus a constant, plus an object's address. A record is only ever a register.
struct Value {
  Reg reg = 0;
  std::int64_t offset = 0;
  ObjectId object = 0;

  bool operator==(const Value&) const = default;
  [[nodiscard]] bool is_number() const { return reg == 0 && object == 0; }
  [[nodiscard]] bool is_register() const { return offset == 0 && object == 0; }
};

constexpr Value number(std::int64_t value) { return {.offset = value}; }
/// Empty if the sum needs two registers or two objects.
constexpr std::optional<Value> sum(Value a, Value b) {
  if ((a.reg != 0 && b.reg != 0) || (a.object != 0 && b.object != 0)) return std::nullopt;
  const auto offset = static_cast<std::uint64_t>(a.offset) + static_cast<std::uint64_t>(b.offset);
  return Value{a.reg | b.reg, static_cast<std::int64_t>(offset), a.object | b.object};
}
/// As the machine computes it. Empty for a division by zero.
std::optional<std::int64_t> fold(Opcode op, std::int64_t a, std::int64_t b);
bool is_taken(Opcode branch, std::int64_t a, std::int64_t b);

/// The fields mean what emu/instructions.def says. Of a call, `c.offset` is the place in
/// Function::calls, and a three-address form takes its addresses from there too.
struct Instruction {
  Opcode op = Opcode::nop;
  Reg a = 0;
  Reg b = 0;
  Value c;
  SourceLine line;
};

/// What the passes ask about each opcode, all the time.
struct Traits {
  const InstructionInfo* row = nullptr;
  bool reads_a = false;
  bool writes_a = false;
  bool may_trap = false;
  /// Nothing but its result shows that it ran.
  bool is_pure = false;
  bool has_list = false;
};
extern const std::array<Traits, 256> kTraits;
inline const Traits& traits(Opcode op) { return kTraits[static_cast<std::uint8_t>(op)]; }
inline const InstructionInfo& row_of(Opcode op) { return *traits(op).row; }
inline bool may_trap(Opcode op) { return traits(op).may_trap; }
inline bool is_pure(Opcode op) { return traits(op).is_pure; }
inline bool has_list(Opcode op) { return traits(op).has_list; }
constexpr Opcode load_of(Bank bank) { return bank == kRecord ? Opcode::ld : Opcode::ild; }
constexpr Opcode store_of(Bank bank) { return bank == kRecord ? Opcode::st : Opcode::ist; }
constexpr bool is_load(Opcode op) { return op == Opcode::ld || op == Opcode::ild; }
constexpr bool is_store(Opcode op) { return op == Opcode::st || op == Opcode::ist; }

inline Instruction move(Bank bank, Reg to, Value from, SourceLine line) {
  return bank == kRecord ? Instruction{Opcode::mov, to, from.reg, {}, line}
                         : Instruction{Opcode::iadd, to, 0, from, line};
}

/// The source, if the instruction only copies a register.
inline std::optional<Reg> copied(const Instruction& instruction) {
  if (instruction.op == Opcode::mov) return instruction.b;
  const bool is_move = instruction.op == Opcode::iadd && instruction.b == 0;
  return is_move && instruction.c.is_register() ? std::optional(instruction.c.reg) : std::nullopt;
}

struct Call {
  FunctionId callee = kNone;
  List<Value> arguments;
  List<Reg> results;
};

struct Block {
  /// The last one is a jump, a branch, `ret`, `fail` or `halt`.
  List<Instruction> code;
  /// Where a jump or a branch goes, and where a branch that is not taken does.
  std::array<BlockId, 2> next{kNone, kNone};
  /// Where a trap goes. Without one, it is the caller's affair.
  BlockId handler = kNone;
};

struct Function {
  enum class Kind : std::uint8_t {
    inner,     ///< only compiled code calls it, so its registers are chosen freely
    exported,  ///< assembly or the host may call it, by the calling convention
    library,   ///< a routine of math/
    foreign,   ///< any other routine in assembly
  };
  Kind kind = Kind::inner;
  std::string name;
  SourceLine line;
  bool always_inline = false;
  /// It comes from a graph that has been optimised, and may be huge. So it only gets its registers,
  /// and stays on the stack while it calls, which lets a trap name its line.
  bool is_generated = false;

  /// Nothing writes a parameter. `ret` reads the results.
  List<Reg> parameters;
  List<Reg> results;
  List<Bank> banks{kInteger};
  List<Block> blocks;
  /// The blocks in use, in the order of the code. The first is the entry, and nothing jumps to it.
  List<BlockId> layout;
  List<Call> calls;
  /// The objects that live no longer than a call of this function.
  List<ObjectId> locals;

  Reg new_reg(Bank bank);
  BlockId new_block(BlockId handler);
  Instruction new_call(Call call, SourceLine where, Opcode op = Opcode::call);
  [[nodiscard]] bool has_code() const { return kind == Kind::inner || kind == Kind::exported; }
  [[nodiscard]] std::size_t size() const;

  template <class Visit>
  void each_instruction(Visit visit) {
    for (const BlockId id : layout) {
      for (Instruction& instruction : blocks[id].code) visit(instruction);
    }
  }
  /// `rewrite` appends what takes each instruction's place.
  template <class Rewrite>
  void rewrite(Rewrite rewrite) {
    List<Instruction> code;
    for (const BlockId id : layout) {
      code.clear();
      for (Instruction& instruction : blocks[id].code) rewrite(instruction, code);
      blocks[id].code = code;
    }
  }
  /// These give a reference to each register but 0.
  template <class Visit>
  void each_read(Instruction& instruction, Visit visit) {
    const auto read = [&](Reg& reg) { reg == 0 ? void() : void(visit(reg)); };
    if (has_list(instruction.op)) {
      for (Value& argument : calls[instruction.c.offset].arguments) read(argument.reg);
      return;
    }
    if (instruction.op == Opcode::ret) std::ranges::for_each(results, read);
    if (traits(instruction.op).reads_a) read(instruction.a);
    read(instruction.b);
    read(instruction.c.reg);
  }
  template <class Visit>
  void each_write(Instruction& instruction, Visit visit) {
    if (traits(instruction.op).writes_a) visit(instruction.a);
    if (instruction.op == Opcode::call) {
      std::ranges::for_each(calls[instruction.c.offset].results, visit);
    }
  }
  /// The operands that can hold an object's address.
  template <class Visit>
  void each_value(Instruction& instruction, Visit visit) {
    if (!has_list(instruction.op)) return visit(instruction.c);
    std::ranges::for_each(calls[instruction.c.offset].arguments, visit);
  }
};

/// A run of cells in one of the two memories.
struct Object {
  enum class Kind : std::uint8_t {
    variable,
    constant,  ///< nothing writes it
    exported,  ///< assembly or the host may use it, under its name
    foreign,   ///< a label in assembly
  };
  Kind kind = Kind::variable;
  Bank bank = kRecord;
  std::int64_t size = 1;
  std::string name;
  /// What the first cells start with; the rest are zero.
  std::vector<Record> records;
  List<std::int64_t> words;
  /// Whether a function uses it that does not have it among its locals.
  bool shared = false;
  /// It is exported only if the code uses it.
  bool is_optional = false;
  /// For each of its first cells, the machine's register in which it lives, or 0.
  List<Reg> registers;
};

struct Module {
  Machine machine;
  /// A callee comes before its callers, unless it is one of the two below.
  Pile<Function> functions;
  /// Of (a, b) to a * b, and to a / b and a % b.
  FunctionId multiply = kNone;
  FunctionId divide = kNone;
  FunctionId entry = kNone;
  Pile<Object> objects{Object{}};
  std::vector<std::string> messages;

  ObjectId add(Object object);
  /// The address of a constant. Equal ones share it.
  Value literal(const Record& record);
  Value literal(std::int64_t word);
  /// What a load from this address gives, if that never changes.
  [[nodiscard]] const Record* record_at(Value address) const;
  [[nodiscard]] std::optional<std::int64_t> word_at(Value address) const;
  /// The machine's register in which the cell at this address lives, or 0.
  [[nodiscard]] Reg register_at(Value address) const;
  std::int64_t message_code(std::string_view text);

 private:
  std::map<List<Bits>, ObjectId> literals_;
};

/// What a record instruction gives, if it neither rounds nor traps. Then a program cannot tell
/// that it never ran. `v` is its integer operand.
std::optional<Record> fold(const Machine& machine, Opcode op, const Record& b, const Record& c,
                           std::int64_t v);

}  // namespace grossone::ir
