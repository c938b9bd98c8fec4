#include "host/verify/generator.hpp"

#include <algorithm>

#include "emu/isa.hpp"
#include "host/verify/operands.hpp"

namespace grossone::verify {
namespace {

// Two cursors walk over the pool of operands at different paces, and a third over the words.
constexpr std::uint8_t kFirstCursor = 29;

class Generator {
 public:
  Generator(Random& random, const Machine& machine)
      : random_(random),
        machine_(machine),
        pool_(std::min(32, machine.data_records / 2)),
        words_(std::min(16, machine.data_words / 2)) {}

  Program generate();

 private:
  void emit(const Instruction& instruction) { program_.code.push_back(encode(instruction)); }
  [[nodiscard]] std::int64_t here() const { return std::ssize(program_.code); }
  std::uint8_t record_register(bool written);
  std::uint8_t integer_register(bool written);
  std::uint8_t field(Operand kind);
  void load_operands(const Instruction& instruction, const InstructionInfo& row);
  std::int64_t address(int size);
  std::int64_t target();
  std::int64_t power();
  void choose_value(Instruction& instruction);
  void add_instruction();
  void add_illegal();

  Random& random_;
  const Machine& machine_;
  int pool_;
  int words_;
  Program program_;
  std::uint8_t last_written_ = 1;
  /// Of calls that return; none in the smallest program memories.
  std::vector<std::int64_t> routines_;
};

// A few registers get most of the use, so that instructions depend on their neighbours.
std::uint8_t Generator::record_register(bool written) {
  if (random_.percent(25)) return last_written_;
  const int last = random_.percent(85) ? 5 : machine_.registers - 1;
  return static_cast<std::uint8_t>(random_.between(written || random_.percent(70) ? 1 : 0, last));
}

std::uint8_t Generator::integer_register(bool written) {
  const int last = random_.percent(80) ? 4 : written ? kFirstCursor - 1 : kIntegerRegisters - 1;
  return static_cast<std::uint8_t>(random_.between(written ? 1 : 0, last));
}

std::uint8_t Generator::field(Operand kind) {
  switch (kind) {
    case Operand::r_in:
    case Operand::r_steps: return record_register(false);
    case Operand::r_out:
    case Operand::r_both: return record_register(true);
    case Operand::x_in: return integer_register(false);
    case Operand::x_out: return integer_register(true);
    default: return 0;
  }
}

// Neighbours in the pool are often related, so one cursor gives pairs that cancel.
void Generator::load_operands(const Instruction& instruction, const InstructionInfo& row) {
  const bool neighbours = random_.percent(35);
  const std::int64_t direction = random_.one_of({1, -1});
  std::int64_t offset = random_.between(2, pool_ - 3);
  std::uint8_t cursor = kFirstCursor;
  for (const auto& [kind, index] :
       {std::pair{row.c, instruction.c}, std::pair{row.b, instruction.b},
        std::pair{row.a, instruction.a}}) {
    if (index == 0) continue;
    if (kind == Operand::x_in && index < kFirstCursor && random_.percent(40)) {
      emit({Opcode::ild, index, 0, kFirstCursor + 2, random_.below(words_)});
    }
    if (kind != Operand::r_in && kind != Operand::r_steps && kind != Operand::r_both) continue;
    if (random_.percent(80)) emit({Opcode::ld, index, 0, cursor, offset});
    offset = neighbours ? offset + direction : random_.below(pool_ - 2);
    if (!neighbours) cursor = kFirstCursor + 1;
  }
}

std::int64_t Generator::address(int size) {
  const std::int64_t bit = std::int64_t{1} << random_.below(kImmediateBits - 1);
  return random_.one_of({size - 1, size - 1, size - 2, size, -1, bit, (bit - 1) % size,
                         random_.below(size), random_.below(size)});
}

std::int64_t Generator::target() {
  if (random_.percent(80)) return here() + random_.between(1, 4);
  return random_.one_of({-1, machine_.program_words, kMaxImmediate,
                         here() + (std::int64_t{1} << random_.between(12, kImmediateBits - 2))});
}

std::int64_t Generator::power() {
  const std::int64_t whole =
      random_.one_of({0, 1, -1, -2, -3, -random_.below(machine_.length + 2)});
  return whole * kPowerUnit + random_.one_of({0, 0, 0, 0, 0, 1, -1, kPowerUnit / 2});
}

void Generator::choose_value(Instruction& instruction) {
  const int top = max_exponent(machine_.format);
  const bool jumps = info(instruction.opcode).unit == Unit::sequencer &&
                     instruction.opcode != Opcode::fail && instruction.opcode != Opcode::setflags;
  std::int64_t& immediate = instruction.immediate;
  switch (instruction.opcode) {
    case Opcode::call:
      immediate = !routines_.empty() && random_.percent(90) ? random_.pick(routines_) : -1;
      break;
    case Opcode::jump:
    case Opcode::guard: immediate = target(); break;
    case Opcode::ld:
    case Opcode::st: immediate = address(machine_.data_records); break;
    case Opcode::ild:
    case Opcode::ist: immediate = address(machine_.data_words); break;
    case Opcode::shift:
    case Opcode::trunc:
    case Opcode::digit: immediate = power(); break;
    case Opcode::scale:
      immediate = random_.one_of({0, 1, -1, top, top + 1, 1 - top, -top, random_.between(-top, top),
                                  -random_.below(precision(machine_.format) + 3)});
      break;
    case Opcode::setflags: immediate = random_.one_of({0, 0, 0, 1, 2, -1}); break;
    default:
      immediate = random_integer(random_) >> (random_.percent(50) ? 64 - kImmediateBits : 58);
  }
  if (!random_.percent(jumps ? 3 : 30)) return;
  // The value comes from a register: anything at all, or a power of one of the operands.
  instruction.c = integer_register(true);
  if (info(instruction.opcode).b == Operand::r_in && random_.percent(50)) {
    emit({random_.percent(50) ? Opcode::lead : Opcode::horizon, instruction.c, instruction.b});
  } else if (random_.percent(70)) {
    emit({Opcode::ild, instruction.c, 0, kFirstCursor + 2, random_.below(words_)});
  }
  if (random_.percent(70)) immediate = random_.one_of({0, 0, 1, -1});
}

void Generator::add_instruction() {
  InstructionInfo row = random_.pick(kInstructions);
  // An instruction with two record operands has six times the cases of one with one.
  while (row.c != Operand::r_in && row.c != Operand::r_steps && row.unit != Unit::comparator &&
         random_.percent(60)) {
    row = random_.pick(kInstructions);
  }
  Instruction instruction{row.opcode, field(row.a), field(row.b), field(row.c)};
  load_operands(instruction, row);
  // The flag is sticky, and would otherwise hide whether this instruction rounds.
  if (row.writes_record() && random_.percent(60)) emit({Opcode::setflags});
  if (row.c == Operand::value) choose_value(instruction);
  if (row.c == Operand::target) instruction.immediate = target();
  if (row.c == Operand::r_steps) {
    instruction.immediate =
        random_.one_of({0, 1, 1, 2, 3, machine_.length, machine_.length + 1, random_.below(128)});
  }
  emit(instruction);
  if (row.writes_record()) last_written_ = instruction.a;
  if (row.opcode == Opcode::st) emit({Opcode::ld, 1, 0, instruction.c, instruction.immediate});
  if (row.opcode == Opcode::ist) emit({Opcode::ild, 1, 0, instruction.c, instruction.immediate});
}

// Near misses: a legal instruction with one more bit, or with a register just out of range.
void Generator::add_illegal() {
  const InstructionInfo row = random_.pick(kInstructions);
  Instruction instruction{row.opcode, field(row.a), field(row.b), field(row.c)};
  const auto edge =
      static_cast<std::uint8_t>(random_.one_of({0, machine_.registers % 64, kIntegerRegisters}));
  *random_.pick(std::array{&instruction.a, &instruction.b, &instruction.c}) = edge;
  const std::uint64_t word =
      encode(instruction) ^ (random_.percent(50) ? std::uint64_t{1} << random_.below(64) : 0);
  if (!decode(word, machine_.registers)) program_.code.push_back(word);
}

Program Generator::generate() {
  program_.format = machine_.format;
  program_.length = machine_.length;
  // An overflowing sum is the rarest outcome: it takes two huge digits at one power.
  const auto favoured =
      random_.percent(20) ? DigitKind::huge : static_cast<DigitKind>(random_.below(kDigitKinds));
  for (int i = 0; i < 2 * pool_; ++i) {
    program_.records.push_back(i > 0 && random_.percent(35)
                                   ? related_record(random_, machine_, program_.records.back())
                                   : random_record(random_, machine_, favoured));
  }
  for (int i = 0; i < 2 * words_; ++i) program_.words.push_back(random_integer(random_));

  constexpr int kLongestItem = 8;
  const int size = std::min(machine_.program_words, 400) - kLongestItem;
  if (size > 32) {
    // A routine that calls itself until the stack overflows, and then unwinds; and a short one.
    emit({.opcode = Opcode::call, .immediate = 0});
    emit({Opcode::ret});
    const std::int64_t routine = here();
    add_instruction();
    emit({Opcode::ret});
    routines_ = {routine, routine, routine, routine, routine, 0};
  }
  program_.entry = static_cast<std::uint32_t>(here());
  for (int i = 0; i < 3; ++i) {
    const auto cursor = static_cast<std::uint8_t>(kFirstCursor + i);
    emit({Opcode::iadd, cursor, cursor, 0, 2L * random_.below(8) + 1});
    emit({Opcode::iand, cursor, cursor, 0, (i == 2 ? words_ : pool_) - 1});
  }
  while (here() < size) {
    if (random_.percent(3)) {
      add_illegal();
    } else {
      add_instruction();
    }
  }
  // Otherwise the program runs off its end, and traps.
  if (random_.percent(70)) emit({.opcode = Opcode::jump, .immediate = program_.entry});
  return program_;
}

}  // namespace

Program random_program(Random& random, const Machine& machine) {
  return Generator(random, machine).generate();
}

}  // namespace grossone::verify
