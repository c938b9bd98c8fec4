// Random loops for a translator: their operands mostly keep their shapes from round to round, so
// that guards hold, and now and then they vanish, overflow or change shape, so that guards fail.
#pragma once

#include "emu/isa.hpp"
#include "emu/machine.hpp"
#include "host/device/asm/program.hpp"
#include "host/tools/verify/random.hpp"

namespace grossone::verify {

class HotLoop {
 public:
  /// The registers, records, series and words in use, which every machine has.
  static constexpr int kRecords = 16;
  static constexpr int kMostWords = 2048;

  HotLoop(const Machine& machine, Random random);

  /// It never ends, but it may trap.
  [[nodiscard]] const Program& program() const { return program_; }
  /// The address of a routine that sends out digit n of a series, then all series, and halts.
  [[nodiscard]] std::uint32_t series_dump() const { return series_dump_; }
  /// New contents for a record of data memory.
  Record record(std::uint32_t address);

 private:
  [[nodiscard]] std::int64_t here() const { return std::ssize(program_.code); }
  void emit(Opcode opcode, int a = 0, int b = 0, int c = 0, std::int64_t immediate = 0);
  void emit_with_value(Opcode opcode, int a, int b, std::int64_t value);
  Bits digit();
  int scalar_source();
  int any_source();
  void piece();
  void scalar_piece();
  void record_piece();
  void cancelling_piece();
  void series_piece();
  void integer_piece();
  void branch_piece();

  Machine machine_;
  Random random_;
  Program program_;
  std::uint32_t series_dump_ = 0;
  int usual_count_;
  /// In percent, how often a digit is near the ends of the range, and how often it has few bits.
  int extreme_;
  int simple_;
};

}  // namespace grossone::verify
