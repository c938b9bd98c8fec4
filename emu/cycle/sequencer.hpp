// rtl/core/sequencer.sv and counters.sv: gives each instruction to its unit, and counts what it
// took.
#pragma once

#include "emu/cycle/merging_units.hpp"
#include "emu/cycle/series_issuer.hpp"
#include "emu/cycle/term_units.hpp"
#include "emu/interpreter.hpp"

namespace grossone::cycle {

class Sequencer : public sc_core::sc_module, private Interpreter {
 public:
  Sequencer(const sc_core::sc_module_name& name, const Machine& machine, State& state,
            PlainRecordStore& records);

  /// As Interpreter::step, and advances the counters.
  const Retirement* retire();

 private:
  Trap execute_record(const Instruction& instruction, std::int64_t value, Record& result) override;
  Trap execute_series(const Instruction& instruction, std::int64_t value) override;
  void observe(const Instruction& instruction, std::int64_t value, Trap trap) override;
  /// Lets the cycles pass in which an instruction cannot begin.
  void stall_until(std::uint64_t cycle);
  void count(const Retirement& retired);

  State& state_;
  const PlainRecordStore& slots_;
  int retire_latency_;
  Timeline timeline_;
  Unit busy_ = Unit::sequencer;
  /// The cycle of the next step 0. This clock stands while the core does, and is never reset.
  std::uint64_t now_ = 0;
  /// What the next instruction to retire has spent before its step 0.
  int decode_cycles_ = 0;
  int stall_cycles_ = 0;
  bool staged_ = false;
  bool expects_jump_ = false;
  bool after_lanes_ = false;

  Merger merger_;
  Adder adder_;
  Multiplier multiplier_;
  Divider divider_;
  Weigher weigher_;
  Evaluator evaluator_;
  Comparator comparator_;
  Mapper mapper_;
  MemoryUnit memory_unit_;
  SeriesIssuer series_issuer_;
};

}  // namespace grossone::cycle
