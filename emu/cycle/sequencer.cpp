#include "emu/cycle/sequencer.hpp"

#include <algorithm>

namespace grossone::cycle {
namespace {

bool expects_jump(const Instruction& instruction, std::uint32_t pc) {
  if (instruction.opcode == Opcode::jump || instruction.opcode == Opcode::call) {
    return instruction.c == 0;
  }
  return info(instruction.opcode).c == Operand::target &&
         static_cast<std::uint64_t>(instruction.immediate) <= pc;
}

/// Whether the knob `retire_latency` applies: see rtl/core/decoder.sv.
bool is_staged(Opcode opcode) {
  const Unit unit = info(opcode).unit;
  return unit != Unit::sequencer && unit != Unit::integer && !info(opcode).three_address() &&
         opcode != Opcode::degree;
}

}  // namespace

Sequencer::Sequencer(const sc_core::sc_module_name& name, const Machine& machine, State& state,
                     PlainRecordStore& records)
    : sc_module(name),
      Interpreter(machine, state, records),
      state_(state),
      slots_(records),
      retire_latency_(machine.retire_latency),
      merger_("merger", machine, digits(), timeline_),
      adder_("adder", machine, merger_, timeline_),
      multiplier_("multiplier", machine, merger_, timeline_),
      divider_("divider", machine, merger_, timeline_),
      weigher_("weigher", machine, timeline_),
      evaluator_("evaluator", machine, timeline_),
      comparator_("comparator", machine, timeline_),
      mapper_("mapper", machine, timeline_),
      memory_unit_("memory_unit", machine, timeline_),
      series_issuer_("series_issuer", machine, state, timeline_) {}

const Retirement* Sequencer::retire() {
  if (state_.counters[kInstructionCounter] == 0) {  // after a reset
    now_ = std::max(now_, series_issuer_.idle_from());
    decode_cycles_ = stall_cycles_ = 0;
    after_lanes_ = false;
  }
  timeline_ = {};
  busy_ = Unit::sequencer;
  staged_ = false;
  Retirement* retired = step();
  if (retired == nullptr) {
    // An output drains the series unit before it finds the queue full.
    if (state_.run_state == RunState::running) stall_until(series_issuer_.idle_from());
    return nullptr;
  }
  if (staged_) timeline_.step += retire_latency_;
  count(*retired);
  retired->cycle = state_.counters[kCycleCounter];

  decode_cycles_ = retired->trap != Trap::none || jumped() != expects_jump_ ? 1 : 0;
  stall_cycles_ = 0;
  after_lanes_ = uses_lanes(busy_) && retire_latency_ == 0;
  now_ += static_cast<std::uint64_t>(timeline_.step + 1 + decode_cycles_);
  return retired;
}

void Sequencer::stall_until(std::uint64_t cycle) {
  if (cycle <= now_) return;
  stall_cycles_ += static_cast<int>(cycle - now_);
  now_ = cycle;
}

void Sequencer::count(const Retirement& retired) {
  const auto add = [this](std::size_t counter, int amount) {
    state_.counters[counter] += static_cast<std::uint64_t>(amount);
  };
  const int cycles = decode_cycles_ + stall_cycles_ + timeline_.step + 1;
  add(kCycleCounter, cycles);
  add(kFirstUnitCounter + static_cast<std::size_t>(busy_), cycles);
  if (retired.trap != Trap::none) return;
  add(kLaneStallCounter, stall_cycles_ + timeline_.stall_lanes);
  add(kDividerStallCounter, timeline_.stall_divider);
  add(kMemoryStallCounter, timeline_.stall_memory);
  add(kProductCounter, timeline_.products);
  add(kSumCounter, timeline_.sums);
  add(kQuotientCounter, timeline_.quotients);
}

Trap Sequencer::execute_series(const Instruction& instruction, std::int64_t value) {
  series_issuer_.run(now_, instruction, value, slots_[instruction.a]);
  return Interpreter::execute_series(instruction, value);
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
  staged_ = is_staged(opcode);
  expects_jump_ = expects_jump(instruction, state_.pc);
  if (uses_lanes(busy_) || busy_ == Unit::output || opcode == Opcode::setflags) {
    stall_until(
        std::max(series_issuer_.idle_from(), now_ + (after_lanes_ && uses_lanes(busy_) ? 1 : 0)));
  }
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
