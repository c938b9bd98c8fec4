#include "emu/cycle/term_units.hpp"

#include <algorithm>

#include "emu/record_unit.hpp"

namespace grossone::cycle {
namespace {

constexpr int kConverterLatency = 3;

/// rtl/record/degree_finder.sv
bool is_whole(Power power) {
  return power <= 0 && power >= -kMaxDegree * kPowerUnit && power % kPowerUnit == 0;
}

/// Term i arrives in step i + 1, and a scan ends on the first that fails the test, or past the
/// last.
template <class Test>
int scan(const Record& record, Test test) {
  return static_cast<int>(std::ranges::find_if_not(record.terms, test) - record.terms.begin()) + 1;
}

}  // namespace

Bits Weigher::divide(DigitUnit& digits, Bits a, Bits b) {
  const int ready = timeline_.step++ + divider_latency(machine_, digits, a, b);
  timeline_.wait_until(ready, timeline_.stall_divider);
  ++timeline_.quotients;
  return digits.divide(a, b);
}

Trap Weigher::run(Opcode opcode, std::int64_t value, const Record& left, DigitUnit& digits,
                  Record& result) {
  if (opcode == Opcode::real) {
    timeline_.step = kConverterLatency;
    if (value != 0) result.terms.push_back({digits.from_integer(value), 0});
    return Trap::none;
  }
  result.horizon = left.horizon;
  timeline_.step = 1;
  for (const Term& term : left.terms) {
    if (opcode == Opcode::unweight && term.power == 0) return Trap::division_by_zero;
    timeline_.step += kConverterLatency;
    const Bits weight = is_whole(term.power) ? digits.from_integer(term.power / kPowerUnit)
                                             : divide(digits, digits.from_integer(term.power),
                                                      digits.from_integer(kPowerUnit));
    Bits digit = 0;
    if (opcode == Opcode::weight) {
      ++timeline_.products;
      timeline_.drain(lane_latency(machine_));
      digit = digits.multiply(term.digit, weight);
    } else {
      digit = divide(digits, term.digit, weight);
    }
    if (!is_finite(machine_.format, digit)) return Trap::digit_overflow;
    if (!is_zero(machine_.format, digit)) result.terms.push_back({digit, term.power});
    ++timeline_.step;
  }
  return Trap::none;
}

void Evaluator::run(const Record& left) {
  timeline_.step = 1;
  auto next = left.terms.rbegin();
  if (next == left.terms.rend() || !is_whole(next->power)) return;
  for (Power power = (next++)->power;; power += kPowerUnit) {
    ++timeline_.step;
    const bool has_term = next != left.terms.rend();
    if (power == 0 || (has_term && !is_whole(next->power))) return;
    ++timeline_.products;
    if (has_term && next->power == power + kPowerUnit) {
      ++timeline_.sums;
      ++next;
    }
    timeline_.drain(lane_latency(machine_));
  }
}

void Comparator::run(const Record& left, const Record& right) {
  const Power horizon = std::max(left.horizon, right.horizon);
  auto other = right.terms.begin();
  timeline_.step = scan(left, [&](const Term& term) {
    if (term.power <= horizon || other == right.terms.end()) return false;
    return term == *other++;
  });
}

void Mapper::run(Opcode opcode, std::int64_t value, const Record& left, Trap trap) {
  switch (opcode) {
    case Opcode::horizon:
    case Opcode::count: break;
    case Opcode::head:
    case Opcode::lead: timeline_.step = 1; break;
    case Opcode::expo:
    case Opcode::fix: timeline_.step = 2; break;
    case Opcode::shift:
      if (!power_fits(value)) break;
      timeline_.step = scan(left, [&](const Term& term) { return power_fits(term.power + value); });
      break;
    case Opcode::trunc:
    case Opcode::digit:
      if (trap != Trap::none) break;
      timeline_.step = scan(left, [&](const Term& term) { return term.power > value; });
      break;
    default: timeline_.step = static_cast<int>(left.terms.size()) + 1;
  }
}

void MemoryUnit::load(std::size_t terms) {
  timeline_.wait_until(machine_.memory_latency, timeline_.stall_memory);
  timeline_.step += static_cast<int>(terms);
}

}  // namespace grossone::cycle
