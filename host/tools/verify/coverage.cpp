#include "host/tools/verify/coverage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace grossone::verify {
namespace {

enum Shape : std::uint8_t { kAbsent, kZero, kHorizon, kShort, kShortO, kFull, kFullO, kShapes };
constexpr std::array<std::string_view, kShapes> kShapeNames{"-",       "zero", "horizon", "short",
                                                            "short+O", "full", "full+O"};

enum Event : std::uint8_t {
  kAliased,    // the destination is also a source
  kDependent,  // a source is the result of the instruction before
  kRounds,
  kSubnormal,
  kCancels,    // operands with terms give none
  kTruncates,  // exact operands give a horizon
  kTaken,
  kNotTaken,
  kEvents
};
constexpr std::array<std::string_view, kEvents> kEventNames{
    "aliased", "dependent", "rounds", "subnormal", "cancels", "truncates", "taken", "not_taken"};

bool has_terms(Shape shape) { return shape >= kShort; }
bool bounded(Shape shape) { return shape == kHorizon || shape == kShortO || shape == kFullO; }

Shape shape_of(const Record& record, int length) {
  if (record.terms.empty()) return record.exact() ? kZero : kHorizon;
  if (std::ssize(record.terms) == length) return record.exact() ? kFull : kFullO;
  return record.exact() ? kShort : kShortO;
}

/// The record registers that an instruction reads, apart from the destination of `mac`.
std::vector<std::uint8_t> sources(const InstructionInfo& row, const Instruction& instruction) {
  std::vector<std::uint8_t> found;
  if (row.a == Operand::r_in) found.push_back(instruction.a);
  if (row.b == Operand::r_in) found.push_back(instruction.b);
  if (row.c == Operand::r_in || row.c == Operand::r_steps) found.push_back(instruction.c);
  return found;
}

bool among(Opcode opcode, std::initializer_list<Opcode> opcodes) {
  return std::ranges::find(opcodes, opcode) != opcodes.end();
}

/// With `upper` the operand of the higher horizon: the other must have all of its terms.
bool can_be_undecided(Shape upper, Shape other) {
  if (upper == kFullO) return other >= kFull;
  return upper == kHorizon || (upper == kShortO && has_terms(other));
}

bool branch_can_end(Opcode opcode, Shape a, Shape b, Trap trap) {
  const bool never_decided = !has_terms(a) && !has_terms(b) && (bounded(a) || bounded(b));
  if (trap == Trap::horizon) return can_be_undecided(a, b) || can_be_undecided(b, a);
  if (never_decided) return false;
  if (trap != Trap::bad_address) return trap == Trap::none;
  if (opcode == Opcode::beq) return a == b && !bounded(a);
  return opcode == Opcode::bge || a != kZero || b != kZero;
}

bool division_can_end(Opcode opcode, Shape a, Shape b, Trap trap) {
  if (!has_terms(b)) return trap == (b == kZero ? Trap::division_by_zero : Trap::horizon);
  if (trap == Trap::power_overflow) return opcode == Opcode::div ? a != kZero : has_terms(a);
  return trap == Trap::none || (trap == Trap::digit_overflow && has_terms(a));
}

bool computes_in_series(const InstructionInfo& row) { return row.c == Operand::series; }

bool series_can_end(const InstructionInfo& row, Trap trap) {
  if (trap == Trap::digit_overflow) return computes_in_series(row);
  return trap == Trap::none ||
         trap == (row.opcode == Opcode::degree ? Trap::domain : Trap::bad_address);
}

/// Whether the instruction can end in this way, from the rules of the arithmetic.
bool can_end(const InstructionInfo& row, Shape a, Shape b, Trap trap) {
  using enum Opcode;
  const Opcode opcode = row.opcode;
  if (row.unit == Unit::divider) return division_can_end(opcode, a, b, trap);
  if (row.unit == Unit::comparator && opcode != cmp) return branch_can_end(opcode, a, b, trap);
  if (row.unit == Unit::series) return series_can_end(row, trap);
  switch (trap) {
    case Trap::none: return opcode != fail && (opcode != head || a != kHorizon);
    case Trap::software: return opcode == fail;
    case Trap::stack_overflow: return opcode == call;
    case Trap::stack_underflow: return opcode == ret;
    case Trap::bad_address:
      if (opcode == bterm) return has_terms(a);
      return row.c == Operand::target || row.unit == Unit::memory ||
             among(opcode, {jump, call, guard});
    case Trap::division_by_zero: return opcode == unweight && has_terms(a);
    case Trap::digit_overflow:
      return has_terms(a) && (among(opcode, {scale, weight, unweight}) ||
                              (among(opcode, {add, sub, mul, mac, eval}) && has_terms(b)));
    case Trap::power_overflow:
      return among(opcode, {shift, trunc}) ||
             (row.unit == Unit::multiplier && a != kZero && b != kZero);
    case Trap::horizon: return (opcode == digit && bounded(a)) || (opcode == head && a == kHorizon);
    case Trap::domain: return opcode == scale || (among(opcode, {eval, fix}) && has_terms(a));
    default: return false;
  }
}

bool is_of_interest(const InstructionInfo& row, Event event) {
  using enum Opcode;
  const bool merges = among(row.opcode, {add, sub, mul, mac, div, rem});
  const bool computes = merges || among(row.opcode, {quo, scale, weight, unweight, eval});
  switch (event) {
    case kAliased: return row.writes_record() && !sources(row, {}).empty();
    case kDependent: return !sources(row, {}).empty();
    case kRounds: return computes || computes_in_series(row);
    case kSubnormal:
    case kCancels: return computes;
    case kTruncates: return merges;
    default: return row.c == Operand::target;
  }
}

std::string cross_name(const std::array<std::uint8_t, 4>& bin) {
  return fmt::format("{} {} {} {}", bin[0] == 0 ? "-" : info(static_cast<Opcode>(bin[0])).name,
                     kShapeNames.at(bin[1]), kShapeNames.at(bin[2]), kTraps.at(bin[3]).name);
}

std::string event_name(Opcode opcode, int event) {
  return fmt::format("{} {}", info(opcode).name, kEventNames.at(static_cast<std::size_t>(event)));
}

void add_bins(std::set<std::string>& bins, const InstructionInfo& row) {
  const std::size_t count = sources(row, {}).size();
  for (std::uint8_t a = 0; a < kShapes; ++a) {
    for (std::uint8_t b = 0; b < kShapes; ++b) {
      if ((a != kAbsent) != (count >= 1) || (b != kAbsent) != (count == 2)) continue;
      for (std::size_t trap = 0; trap < kTraps.size(); ++trap) {
        if (!can_end(row, Shape{a}, Shape{b}, static_cast<Trap>(trap))) continue;
        bins.insert(cross_name(
            {static_cast<std::uint8_t>(row.opcode), a, b, static_cast<std::uint8_t>(trap)}));
      }
    }
  }
  for (std::uint8_t event = 0; event < kEvents; ++event) {
    if (is_of_interest(row, Event{event})) bins.insert(event_name(row.opcode, event));
  }
}

}  // namespace

const std::set<std::string>& instruction_bins() {
  static const std::set<std::string> bins = [] {
    std::set<std::string> names{"- - - illegal_instruction", "- - - bad_address"};
    for (const InstructionInfo& row : kInstructions) add_bins(names, row);
    names.merge(hazard_bins());
    return names;
  }();
  return bins;
}

void Coverage::sample(const Retirement& retired, const Shadow& before) {
  hazards_.sample(retired, before);
  if (const std::optional<Retirement> branch = std::exchange(branch_, std::nullopt)) {
    events_.emplace(static_cast<Opcode>(branch->word % 256),
                    retired.pc == branch->pc + 1 ? kNotTaken : kTaken);
  }
  const bool rounds = !std::exchange(was_inexact_, retired.inexact) && retired.inexact;
  const std::uint8_t previous = std::exchange(last_written_, 0);
  std::array<std::uint8_t, 4> bin{0, kAbsent, kAbsent, static_cast<std::uint8_t>(retired.trap)};
  const std::optional<Instruction> instruction = decode(retired.word, machine_.registers);
  if (!instruction) {
    crosses_.insert(bin);
    return;
  }

  const InstructionInfo& row = info(instruction->opcode);
  const std::vector<std::uint8_t> read = sources(row, *instruction);
  bin[0] = static_cast<std::uint8_t>(row.opcode);
  bool all_exact = true;
  bool all_have_terms = true;
  for (std::size_t i = 0; i < read.size(); ++i) {
    const Record& operand = before.records.at(read[i]);
    bin.at(i + 1) = shape_of(operand, machine_.length);
    all_exact = all_exact && operand.exact();
    all_have_terms = all_have_terms && !operand.terms.empty();
  }
  crosses_.insert(bin);
  if (retired.trap != Trap::none) return;

  if (row.c == Operand::target) branch_ = retired;
  if (row.writes_record()) last_written_ = instruction->a;
  if (row.opcode == Opcode::mac) all_exact = all_exact && before.records.at(instruction->a).exact();
  const auto note = [&](Event event, bool happened) {
    if (happened && is_of_interest(row, event)) events_.emplace(row.opcode, event);
  };
  note(kAliased, std::ranges::count(read, instruction->a) > 0);
  note(kDependent, previous != 0 && std::ranges::count(read, previous) > 0);
  note(kRounds, rounds);
  note(kSubnormal, std::ranges::any_of(retired.record.terms, [&](const Term& term) {
         return biased_exponent(machine_.format, term.digit) == 0;
       }));
  note(kCancels, all_have_terms && retired.record.terms.empty());
  note(kTruncates, all_exact && !retired.record.exact());
}

std::set<std::string> Coverage::hit() const {
  std::set<std::string> names = hazards_.hit();
  for (const auto& bin : crosses_) names.insert(cross_name(bin));
  for (const auto& [opcode, event] : events_) names.insert(event_name(opcode, event));
  return names;
}

}  // namespace grossone::verify
