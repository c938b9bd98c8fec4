#include "host/numbers/number/station.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "firmware/bounded/note_bits.hpp"
#include "host/compiler/cpp/compile.hpp"
#include "host/device/driver/fit.hpp"

namespace grossone::number {
namespace {

/// No machine has shorter records.
constexpr int kShortestLength = 3;
constexpr std::int64_t kBare = firmware::kKeepsResidue | firmware::kKeepsWhole;

void (*notice_listener)(const std::string&) = calc::print_notice;

/// Short records are what makes few terms quick. Only `rtl` is built for one length.
calc::Site checked_site(const Setting& setting) {
  Machine machine = setting.machine;
  if (setting.terms != 0 && setting.engine != Engine::rtl) {
    machine.length = std::max(setting.terms, kShortestLength);
  }
  validate(machine);
  return {machine, {}, setting.engine, [](const std::string& notice) { notice_listener(notice); }};
}

/// Apart from every literal's.
Key key_of(const Value& value) { return {value.serial.get(), UINT64_MAX}; }

bool holds_nested(const Number& number) {
  return Access::held(number) != nullptr && Access::held(number)->answer.is_nested();
}

bool holds_residue(const Number& number) {
  return Access::held(number) != nullptr && Access::held(number)->residue;
}

Number with_residue(const Number& number) {
  return holds_residue(number) ? *Access::held(number)->residue : number;
}

bool carries_residue(Op op) {
  return op == Op::add || op == Op::subtract || op == Op::multiply || op == Op::negate;
}

/// Whether a digit in doubt would put it on one side of a jump or the other.
bool decides(Op op) {
  return op == Op::order || op == Op::floor || op == Op::mod || op == Op::sign || op == Op::min ||
         op == Op::max;
}

/// What is taken for residue. A derivative or a limit needs true bounds, to say what it has lost.
std::int64_t rule_for(Op op, const History& history, bool is_ordinary, bool zeroing) {
  if (history.variable != 0) return 0;
  const std::int64_t caps = history.is_long() ? firmware::kCaps : 0;
  if (!zeroing || (is_ordinary && history.is_long())) return caps | kBare;
  return caps | (decides(op) ? firmware::kDecides : firmware::kGuards);
}

/// What a result inherits. Doubts about a part that was lost fade with the bounds that held it.
void inherit(Value& result, const calc::Status& operand) {
  if (!result.history.is_long()) {
    result.answer.status |= operand;
    return;
  }
  result.answer.status |= {.rounded = operand.rounded, .nested = operand.nested};
  result.history.saturated = false;
}

}  // namespace

void raise(const calc::Trapped& trap, const History& history) {
  using enum calc::Failure;
  if (trap.kind() == undecided) throw Undecided(trap.what() + std::string(horizon_advice(history)));
  if (trap.kind() == domain) throw NumberError(trap.what(), Trap::domain);
  if (trap.kind() == zero_divisor) throw NumberError(trap.what(), Trap::division_by_zero);
  throw NumberError(trap.what(), trap.trap());
}

void on_notice(void (*listener)(const std::string&)) { notice_listener = listener; }

Station::Station(const Setting& setting)
    : setting_(setting),
      site_(checked_site(setting)),
      evaluator_(site_, setting.terms == 0 ? kMaxLength : setting.terms),
      cells_(evaluator_.cells()) {}

std::uint64_t Station::counter(std::size_t index) {
  return evaluator_.counter(index) + retired_.at(index) +
         (matrices_ ? matrices_->counter(index) : 0);
}

calc::Runner& Station::matrix_runner(std::size_t rows) {
  constexpr std::size_t kFewestRows = 8;
  if (matrices_ && rows <= matrix_size_) return *matrices_;
  // A power of two, so that an index is a shift.
  const auto size = static_cast<std::uint32_t>(std::bit_ceil(std::max(rows, kFewestRows)));
  const Target target{.machine = machine(), .may_grow = true};
  auto program = std::make_shared<const Program>(
      compile_firmware("number/linalg.cpp", target.room(), {.constants = {{"kMatrixSize", size}}}));
  for (std::size_t i = 0; matrices_ && i < retired_.size(); ++i)
    retired_.at(i) += matrices_->counter(i);
  matrix_size_ = size;
  return matrices_.emplace(nullptr, site_, std::move(program));
}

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
    std::optional<Value> y;
    if (!holds_nested(a) && !holds_nested(b)) y = plain_value(op, a, b, Residue::by_rule);
    if (!y) return Access::make(nested_value(op, a, b));
    // Compensated sums live on residue, so it stays at hand behind the zero.
    const bool is_zeroed = y->answer.value.exact_zero() && !y->answer.bounds.terms.empty();
    if ((is_zeroed || holds_residue(a) || holds_residue(b)) && carries_residue(op) &&
        y->history.variable == 0 && Access::value(a)->is_ordinary() &&
        Access::value(b)->is_ordinary()) {
      Number raw =
          Access::make(plain_value(op, with_residue(a), with_residue(b), Residue::kept).value());
      if (!y->answer.value.exact_zero()) return raw;
      if (!raw.is_zero()) y->residue = std::move(raw);
    }
    return Access::make(std::move(*y));
  } catch (const calc::Trapped& trap) {
    StatusWatch::report(trap.status());
    raise(trap, joined(Access::history(a), Access::history(b)));
  }
}

std::optional<Value> Station::plain_value(Op op, const Number& a, const Number& b,
                                          Residue residue) {
  if (evaluator_.prepare(op)) std::ranges::fill(cells_, Cell{});
  const std::uint32_t first = place(a, UINT32_MAX);
  const std::uint32_t second = arity(op) == 2 ? place(b, first) : first;
  Value result{.format = machine().format,
               .history = joined(cells_[first].history, cells_[second].history)};
  for (const std::uint32_t cell : {first, second}) {
    const Cell& operand = cells_[cell];
    require_own_operand(operand.history, operand.is_ordinary, result.history.variable);
    inherit(result, operand.status);
  }
  const std::int64_t rule =
      rule_for(op, result.history, cells_[first].is_ordinary && cells_[second].is_ordinary,
               setting_.zeroing && residue == Residue::by_rule);
  const std::uint32_t target = cell_of(key_of(result));
  cells_[target] = {};
  const calc::Status before = result.answer.status;
  using Outcome = calc::Evaluator::Outcome;
  const Outcome outcome = evaluator_.apply_plain(op, {first, second, target, rule}, result.answer);
  if (outcome == Outcome::unheld) return std::nullopt;
  const calc::Status& status = result.answer.status;
  StatusWatch::report(status);
  if (!carries_residue(op) && !calc::is_basic(op)) {
    result.history.saturated |= (status.swallowed && !before.swallowed) ||
                                (status.underflow && result.answer.value.exact_zero());
  }
  result.history.capped |= outcome == Outcome::capped;
  if (result.answer.bounds.terms.empty() && result.answer.value.exact() && op != Op::order) {
    result.history.depth = 0;
  }
  remember(target, key_of(result), result);
  return result;
}

Value Station::nested_value(Op op, const Number& a, const Number& b) {
  Value first = Access::converted(a, machine());
  Value second = Access::converted(b, machine());
  Value result{.format = machine().format, .history = joined(first.history, second.history)};
  for (const Value* operand : {&first, &second}) {
    require_own_operand(operand->history, operand->is_ordinary(), result.history.variable);
    inherit(result, operand->answer.status);
  }
  first.answer.status = second.answer.status = result.answer.status;
  const std::int64_t rule = rule_for(op, result.history, false, setting_.zeroing);
  result.answer = evaluator_.apply_nested(op, first.answer, second.answer,
                                          rule & (firmware::kCaps | firmware::kKeepsResidue));
  StatusWatch::report(result.answer.status);
  return result;
}

}  // namespace grossone::number
