// The instruction set: the table as C++, and the encoding.
//
//   63        26 25  20 19  14 13   8 7      0
//   | immediate |  c   |  b   |  a   | opcode |
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace grossone {

inline constexpr int kOpcodeBits = 8;
inline constexpr int kFieldBits = 6;
inline constexpr int kImmediateBits = 38;
inline constexpr std::int64_t kMaxImmediate = (std::int64_t{1} << (kImmediateBits - 1)) - 1;
inline constexpr int kIntegerRegisters = 32;
inline constexpr int kMaxRecordRegisters = 1 << kFieldBits;
inline constexpr int kStackDepth = 32;
inline constexpr int kMaxSteps = 127;

enum class Opcode : std::uint8_t {
#define INSTRUCTION(name, opcode, a, b, c, unit, meaning) name = (opcode),
#include "emu/instructions.def"
#undef INSTRUCTION
};

/// What a field holds. r0 and x0 read as zero and cannot be written.
enum class Operand : std::uint8_t {
  none,     ///< must be zero
  r_in,     ///< a record register that is read
  r_out,    ///< a record register that is written
  r_both,   ///< a record register that is read and written
  x_in,     ///< an integer register that is read
  x_out,    ///< an integer register that is written
  value,    ///< integer register c plus the immediate, modulo 2^64
  target,   ///< the immediate is a program address; c must be zero
  r_steps,  ///< record register c is read; the immediate is a count from 0 to kMaxSteps
};

enum class Unit : std::uint8_t {
  sequencer,
  integer,
  memory,
  output,
  adder,
  multiplier,
  divider,
  comparator,
  mapper,
  weigher,
  evaluator,
};

inline constexpr std::array<std::string_view, 11> kUnitNames{
    "sequencer", "integer",    "memory", "output",  "adder",    "multiplier",
    "divider",   "comparator", "mapper", "weigher", "evaluator"};

struct InstructionInfo {
  std::string_view name;
  Opcode opcode;
  Operand a;
  Operand b;
  Operand c;
  Unit unit;
  std::string_view meaning;

  [[nodiscard]] constexpr bool writes_record() const {
    return a == Operand::r_out || a == Operand::r_both;
  }
  [[nodiscard]] constexpr bool writes_integer() const { return a == Operand::x_out; }
};

inline constexpr auto kInstructions = std::to_array<InstructionInfo>({
#define INSTRUCTION(name, opcode, a, b, c, unit, meaning) \
  {#name, Opcode::name, Operand::a, Operand::b, Operand::c, Unit::unit, meaning},
#include "emu/instructions.def"
#undef INSTRUCTION
});

struct Instruction {
  Opcode opcode = Opcode::nop;
  std::uint8_t a = 0;
  std::uint8_t b = 0;
  std::uint8_t c = 0;
  std::int64_t immediate = 0;
  bool operator==(const Instruction&) const = default;
};

const InstructionInfo& info(Opcode opcode);
/// Null if there is no such mnemonic.
const InstructionInfo* find_instruction(std::string_view name);

std::uint64_t encode(const Instruction& instruction);
/// Empty if the word is illegal on a machine with this many record registers.
std::optional<Instruction> decode(std::uint64_t word, int record_registers = kMaxRecordRegisters);

}  // namespace grossone
