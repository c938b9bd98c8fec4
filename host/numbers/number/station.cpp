#include "host/numbers/number/station.hpp"

#include <algorithm>
#include <utility>

namespace grossone::number {
namespace {

/// Bounds are followed faithfully through a chain of this many operations, and then capped.
constexpr int kFaithfulDepth = 32;

void (*notice_listener)(const std::string&) = calc::print_notice;

calc::Site checked_site(Engine engine, const Machine& machine) {
  validate(machine);
  return {machine, {}, engine, [](const std::string& notice) { notice_listener(notice); }};
}

/// Apart from every literal's.
Key key_of(const Value& value) { return {value.serial.get(), UINT64_MAX}; }

History joined(const History& a, const History& b) {
  return {.depth = std::min(std::max(a.depth, b.depth) + 1, kFaithfulDepth + 1),
          .capped = a.capped || b.capped,
          .coarse = a.coarse || b.coarse,
          .oscillates = a.oscillates || b.oscillates,
          .variable = std::max(a.variable, b.variable)};
}

bool holds_nested(const Number& number) {
  return Access::held(number) != nullptr && Access::held(number)->answer.is_nested();
}

}  // namespace

void raise(const calc::Trapped& trap) {
  using enum calc::Failure;
  if (trap.kind() == undecided) throw Undecided(trap.what());
  if (trap.kind() == domain) throw NumberError(trap.what(), Trap::domain);
  if (trap.kind() == zero_divisor) throw NumberError(trap.what(), Trap::division_by_zero);
  if (trap.kind() == grosspower || trap.trap() == Trap::power_overflow) {
    throw UnheldPower(trap.what(), trap.trap());
  }
  throw NumberError(trap.what(), trap.trap());
}

void on_notice(void (*listener)(const std::string&)) { notice_listener = listener; }

Station::Station(Engine engine, const Machine& machine)
    : site_(checked_site(engine, machine)), evaluator_(site_), cells_(evaluator_.cells()) {}

// Literals have a quarter of the cells to themselves, so that results do not drive them out.
std::uint32_t Station::cell_of(const Key& key) const {
  const std::uint32_t quarter = evaluator_.cells() / 4;
  if (key.second == UINT64_MAX)
    return quarter + static_cast<std::uint32_t>(key.first) % (3 * quarter);
  constexpr std::uint64_t kGolden = 0x9e3779b97f4a7c15;
  return ((key.first + key.second) * kGolden >> 32) * quarter >> 32;
}

void Station::remember(std::uint32_t cell, const Key& key, const Value& value) {
  cells_[cell] = {key, value.answer.status, value.history, value.is_ordinary()};
}

std::uint32_t Station::place(const Number& number, std::uint32_t keep) {
  const Value* held = Access::held(number);
  const auto key = held != nullptr ? key_of(*held) : Access::literal_key(number);
  std::uint32_t cell = cell_of(key);
  if (cells_[cell].key == key) return cell;
  if (cell == keep) cell ^= 1U;
  const auto send = [&](const Value& value) {
    cells_[cell] = {};
    evaluator_.send(cell, value.answer);
    remember(cell, key, value);
  };
  if (held != nullptr && held->fits(machine())) {
    send(*held);
  } else {
    send(Access::converted(number, machine()));
  }
  return cell;
}

Number Station::apply(Op op, const Number& a, const Number& b) {
  try {
    return holds_nested(a) || holds_nested(b) ? apply_nested(op, a, b) : apply_plain(op, a, b);
  } catch (const calc::Trapped& trap) {
    StatusWatch::report(trap.status());
    raise(trap);
  }
}

Number Station::apply_plain(Op op, const Number& a, const Number& b) {
  const std::uint32_t first = place(a, UINT32_MAX);
  const std::uint32_t second = arity(op) == 2 ? place(b, first) : first;
  Value result{.format = machine().format,
               .history = joined(cells_[first].history, cells_[second].history)};
  for (const std::uint32_t cell : {first, second}) {
    const Cell& operand = cells_[cell];
    require_own_operand(operand.history, operand.is_ordinary, result.history.variable);
    result.answer.status |= operand.status;
  }
  // A derivative or a limit needs true bounds, to say how many of its digits hold.
  const bool cap = result.history.depth > kFaithfulDepth && result.history.variable == 0;
  const std::uint32_t target = cell_of(key_of(result));
  cells_[target] = {};
  using Outcome = calc::Evaluator::Outcome;
  const Outcome outcome = evaluator_.apply_plain(op, {first, second, target, cap}, result.answer);
  if (outcome == Outcome::unheld) return apply_nested(op, a, b);
  StatusWatch::report(result.answer.status);
  result.history.capped = result.history.capped || outcome == Outcome::capped;
  if (result.answer.bounds.terms.empty()) result.history.depth = 0;
  remember(target, key_of(result), result);
  return Access::make(std::move(result));
}

Number Station::apply_nested(Op op, const Number& a, const Number& b) {
  const Value first = Access::converted(a, machine());
  const Value second = Access::converted(b, machine());
  Value result{.format = machine().format, .history = joined(first.history, second.history)};
  for (const Value* operand : {&first, &second}) {
    require_own_operand(operand->history, operand->is_ordinary(), result.history.variable);
  }
  result.answer = evaluator_.apply_nested(op, first.answer, second.answer);
  StatusWatch::report(result.answer.status);
  return Access::make(std::move(result));
}

}  // namespace grossone::number
