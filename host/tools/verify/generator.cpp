#include "host/tools/verify/generator.hpp"

#include <algorithm>
#include <set>

#include "emu/isa.hpp"
#include "host/tools/verify/operands.hpp"

namespace grossone::verify {
namespace {

// Two cursors walk over the pool of operands at different paces, and a third over the words.
constexpr std::uint8_t kFirstCursor = 29;
constexpr int kLongestItem = 8;
/// Most series instructions name one of so few series that they meet their neighbours'.
constexpr int kBusySeries = 6;
constexpr int kDenseRecords = 8;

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
  void add_loop();
  std::uint32_t series();
  std::int64_t degree();
  Instruction series_form(Opcode opcode);
  void add_interruption();
  void add_series_run(std::int64_t end);
  void add_dense_records(DigitKind favoured);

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
    case Opcode::sput:
    case Opcode::sget:
    case Opcode::sdigit:
      immediate = random_.percent(70) ? series() : address(machine_.data_records);
      break;
    case Opcode::degree:
      immediate = random_.percent(70) ? degree() : address(machine_.length);
      break;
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
  if (row.three_address()) return emit(series_form(row.opcode));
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
  if (row.unit != Unit::memory) return;
  // The same address again, for the hazards through memory and to see what was stored.
  const bool record = row.opcode == Opcode::ld || row.opcode == Opcode::st;
  const bool stores_again = random_.percent(30);
  if (stores_again) {
    emit({record ? Opcode::st : Opcode::ist, 2, 0, instruction.c, instruction.immediate});
  }
  if (stores_again || row.opcode == Opcode::st || row.opcode == Opcode::ist) {
    emit({record ? Opcode::ld : Opcode::ild, 1, 0, instruction.c, instruction.immediate});
  }
}

std::uint32_t Generator::series() {
  if (random_.percent(94)) return static_cast<std::uint32_t>(random_.below(kBusySeries));
  const int bit = 1 << random_.below(kSeriesBits);
  return static_cast<std::uint32_t>(
      random_.one_of({bit, bit % machine_.data_records, machine_.data_records - 1,
                      std::min<std::int64_t>(machine_.data_records, kMaxSeries)}));
}

std::int64_t Generator::degree() {
  const int length = machine_.length;
  return random_.one_of({0, random_.below(std::min(length, 9)), random_.below(length),
                         random_.below(length), length - 1});
}

Instruction Generator::series_form(Opcode opcode) {
  return three_address(opcode, {series(), series(), opcode == Opcode::smag ? 0 : series()});
}

/// An instruction of another kind, which finds digits on their way.
void Generator::add_interruption() {
  const std::uint8_t written = record_register(true);
  const auto choices = std::to_array<Instruction>({
      {Opcode::degree, 0, 0, 0, degree()},
      {Opcode::sput, record_register(false), 0, 0, series()},
      {Opcode::sput, record_register(false), 0, 0, series()},
      {Opcode::sget, written, 0, 0, series()},
      {Opcode::sdigit, written, 0, 0, series()},
      {Opcode::iblt, integer_register(false), integer_register(false), 0, here() + 2},
      {Opcode::jump, 0, 0, 0, here() + 1},
      {random_.percent(50) ? Opcode::add : Opcode::weight, written, written},
      {Opcode::mov, written, record_register(false)},
      {Opcode::iout},
      {Opcode::setflags, 0, 0, 0, random_.below(2)},
      {Opcode::guard, 0, 0, 0, here() + random_.between(3, 5)},
      {Opcode::fail},
      {Opcode::halt},
  });
  emit(random_.pick(choices));
}

// Fresh operands, forms close enough to overlap, and then a look at what they wrote. Forms overlap
// only while the flag is set.
void Generator::add_series_run(std::int64_t end) {
  const auto add = [&](const Instruction& instruction) {
    if (here() < end) emit(instruction);
  };
  const auto busy = [&] { return random_.below(kBusySeries); };
  add({Opcode::degree, 0, 0, 0, random_.percent(60) ? machine_.length - 1 : degree()});
  for (int left = random_.below(4); left > 0; --left) {
    add({Opcode::ld, 1, 0, 0, std::ssize(program_.records) - 1 - random_.below(kDenseRecords)});
    add({Opcode::sput, 1, 0, 0, busy()});
  }
  add({Opcode::degree, 0, 0, 0, degree()});
  const bool exact = random_.percent(25);
  add({Opcode::setflags, 0, 0, 0, exact ? 0 : 1});
  std::set<std::uint32_t> written;
  for (std::int64_t left = random_.between(2, 12); left > 0 && here() < end; --left) {
    if (random_.percent(25)) {
      add_interruption();
      continue;
    }
    InstructionInfo row = random_.pick(kInstructions);
    while (!row.three_address()) row = random_.pick(kInstructions);
    const Instruction form = series_form(row.opcode);
    written.insert(addresses_of(form).d);
    add(form);
    if (exact) add({Opcode::setflags});
  }
  for (const std::uint32_t series : written) add({Opcode::sget, 2, 0, 0, series});
}

void Generator::add_dense_records(DigitKind favoured) {
  for (int i = 0; i < kDenseRecords && std::ssize(program_.records) < machine_.data_records; ++i) {
    const DigitKind kind =
        random_.pick(std::array{DigitKind::ordinary, DigitKind::ordinary, DigitKind::ordinary,
                                DigitKind::small, DigitKind::ties, favoured, favoured});
    // Operands on either side of the size from which a form waits for its digit.
    const int edge = max_exponent(machine_.format) / 2 - 4;
    Record& record = program_.records.emplace_back();
    for (int j = 0; j < machine_.length; ++j) {
      const Bits digit = i == 0 && random_.percent(20)
                             ? power_of_two(machine_.format, edge) - random_.below(2)
                             : random_digit(random_, machine_.format, kind);
      if (random_.percent(92)) record.terms.push_back({digit, -j * kPowerUnit});
    }
  }
}

// A branch backwards is expected to be taken, so it must be seen to fall through too.
void Generator::add_loop() {
  const std::uint8_t counter = integer_register(true);
  emit({Opcode::iadd, counter, 0, 0, random_.between(1, 3)});
  const std::int64_t top = here();
  if (random_.percent(50)) emit(series_form(random_.percent(50) ? Opcode::sdot : Opcode::sadd));
  emit({Opcode::isub, counter, counter, 0, 1});
  emit({Opcode::iblt, 0, counter, 0, top});
  // A branch to itself, the nearest that counts as backwards.
  emit({Opcode::ibne, 0, 0, 0, here() + random_.below(2)});
}

// Near misses: a legal instruction with one more bit, or with a register just out of range.
void Generator::add_illegal() {
  const InstructionInfo row = random_.pick(kInstructions);
  Instruction instruction{row.opcode, field(row.a), field(row.b), field(row.c)};
  const auto edge =
      static_cast<std::uint8_t>(random_.one_of({0, machine_.registers % 64, kIntegerRegisters}));
  *random_.pick(std::array{&instruction.a, &instruction.b, &instruction.c}) = edge;
  if (row.three_address()) instruction = series_form(row.opcode);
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
  add_dense_records(favoured);

  const int size = std::min(machine_.program_words, 400) - kLongestItem;
  if (size > 32) {
    // A routine that calls itself until the stack overflows, and then unwinds; and a short one.
    emit({.opcode = Opcode::call, .immediate = 0});
    emit({Opcode::ret});
    const std::int64_t routine = here();
    add_instruction();
    emit({Opcode::ret});
    routines_ = {routine, routine, routine, routine, routine, 0, 1};
  }
  program_.entry = static_cast<std::uint32_t>(here());
  for (int i = 0; i < 3; ++i) {
    const auto cursor = static_cast<std::uint8_t>(kFirstCursor + i);
    emit({Opcode::iadd, cursor, cursor, 0, 2L * random_.below(8) + 1});
    emit({Opcode::iand, cursor, cursor, 0, (i == 2 ? words_ : pool_) - 1});
  }
  const auto series_share = static_cast<int>(random_.one_of({0, 0, 1, 3, 30}));
  while (here() < size) {
    if (random_.percent(3)) {
      add_illegal();
    } else if (random_.percent(1)) {
      add_loop();
    } else if (random_.percent(series_share)) {
      add_series_run(size);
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
