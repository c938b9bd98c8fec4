// rtl/record/adder.sv, multiplier.sv and divider.sv: the three units that steer the merger.
#pragma once

#include "emu/cycle/merger.hpp"
#include "emu/isa.hpp"

namespace grossone::cycle {

/// What the three have in common.
class MergingUnit : public sc_core::sc_module {
 public:
  MergingUnit(const sc_core::sc_module_name& name, const Machine& machine, Merger& merger,
              Timeline& timeline)
      : sc_module(name), machine_(machine), merger_(merger), timeline_(timeline) {}

 protected:
  /// The multiplier and the divider read their operands' first terms, and then the last.
  static constexpr int kLastTermsStep = 2;

  /// Runs a pass from the next step on, and waits for it to close.
  Trap run_to_end(const Merger::Pass& pass, std::vector<Term>& finished);

  const Machine& machine_;
  Merger& merger_;
  Timeline& timeline_;
};

class Adder : public MergingUnit {
 public:
  using MergingUnit::MergingUnit;
  Trap run(Opcode opcode, std::int64_t exponent, const Record& left, const Record& right,
           Record& result);
};

class Multiplier : public MergingUnit {
 public:
  using MergingUnit::MergingUnit;
  Trap run(const Record& start, const Record& left, const Record& right, Record& result);
};

class Divider : public MergingUnit {
 public:
  using MergingUnit::MergingUnit;
  Trap run(Opcode opcode, int steps, const Record& left, const Record& right, DigitUnit& digits,
           Record& result);

 private:
  std::vector<Term> none_;
};

}  // namespace grossone::cycle
