#include "emu/cycle/sequencer.hpp"

namespace grossone::cycle {

Sequencer::Sequencer(const sc_core::sc_module_name& name, const Machine& machine, State& state,
                     PlainRecordStore& records)
    : sc_module(name),
      Interpreter(machine, state, records),
      counters_(state.counters),
      slots_(records),
      merger_("merger", machine, digits(), timeline_),
      adder_("adder", machine, merger_, timeline_),
      multiplier_("multiplier", machine, merger_, timeline_),
      divider_("divider", machine, merger_, timeline_),
      weigher_("weigher", machine, timeline_),
      evaluator_("evaluator", machine, timeline_),
      comparator_("comparator", machine, timeline_),
      mapper_("mapper", machine, timeline_),
      memory_unit_("memory_unit", machine, timeline_) {}

const Retirement* Sequencer::retire() {
  timeline_ = {};
  busy_ = Unit::sequencer;
  Retirement* retired = step();
  if (retired == nullptr) return nullptr;

  const auto count = [this](std::size_t counter, int amount) {
    counters_[counter] += static_cast<std::uint64_t>(amount);
  };
  const int cycles = timeline_.step + 2;  // the decode, and the steps from 0
  count(kCycleCounter, cycles);
  count(kFirstUnitCounter + static_cast<std::size_t>(busy_), cycles);
  if (retired->trap == Trap::none) {
    count(kLaneStallCounter, timeline_.stall_lanes);
    count(kDividerStallCounter, timeline_.stall_divider);
    count(kMemoryStallCounter, timeline_.stall_memory);
    count(kProductCounter, timeline_.products);
    count(kSumCounter, timeline_.sums);
    count(kQuotientCounter, timeline_.quotients);
  }
  retired->cycle = counters_[kCycleCounter];
  return retired;
}

Trap Sequencer::execute_record(const Instruction& instruction, std::int64_t value, Record& result) {
  const Opcode opcode = instruction.opcode;
  const Record& zero = slots_[0];
  const Record& b = slots_[instruction.b];
  const Record& c = slots_[instruction.c];
  switch (info(opcode).unit) {
    case Unit::adder:
      return opcode == Opcode::scale ? adder_.run(opcode, value, zero, b, result)
                                     : adder_.run(opcode, 0, b, c, result);
    case Unit::multiplier:
      return multiplier_.run(opcode == Opcode::mac ? slots_[instruction.a] : zero, b, c, result);
    case Unit::divider:
      return divider_.run(opcode, static_cast<int>(value), b, c, digits(), result);
    case Unit::weigher: return weigher_.run(opcode, value, b, digits(), result);
    default: return Interpreter::execute_record(instruction, value, result);
  }
}

void Sequencer::observe(const Instruction& instruction, std::int64_t value, Trap trap) {
  const Opcode opcode = instruction.opcode;
  const Record& a = slots_[instruction.a];
  const Record& b = slots_[instruction.b];
  busy_ = info(opcode).unit;
  switch (busy_) {
    case Unit::evaluator: evaluator_.run(b); break;
    case Unit::mapper: mapper_.run(opcode, value, b, trap); break;
    case Unit::comparator:
      if (opcode == Opcode::cmp) {
        comparator_.run(b, slots_[instruction.c]);
      } else {
        comparator_.run(a, b);
      }
      break;
    case Unit::memory:
    case Unit::output:
      if (trap != Trap::none) break;
      if (opcode == Opcode::st || opcode == Opcode::out) mapper_.run(opcode, value, a, trap);
      if (opcode == Opcode::ild) memory_unit_.load(0);
      if (opcode == Opcode::ld) {
        memory_unit_.load(
            slots_[kFirstMemorySlot + static_cast<std::uint32_t>(value)].terms.size());
      }
      break;
    default: break;
  }
}

}  // namespace grossone::cycle
