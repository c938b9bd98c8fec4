#include "host/numbers/evaluator/evaluator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "host/numbers/nested/operation.hpp"

namespace grossone::calc {
namespace {

// As firmware/number/serve.s has them.
constexpr int kCellBits = 10;
constexpr std::uint32_t kRequestRegister = 16;
enum class Note : std::uint8_t {
  rounded,
  assumed,
  absorbed,
  underflow,
  refused,
  swallowed,
  trapped,
  capped
};

constexpr std::uint32_t kFewestCells = 4;

bool has_short_cut(Op op) { return (op >= Op::add && op <= Op::divide) || op == Op::order; }

std::string entry_label(Op op) { return fmt::format("enter_{}", static_cast<int>(op)); }

std::string serve_text(Format format, const std::set<Op>& operations, std::uint32_t cells,
                       bool quick) {
  std::string text = fmt::format(
      "NUMBER_CELLS = {}\nNUMBER_CAP = {}\n.include \"number/serve.s\"\n{}{}", cells,
      enough_bits(format), quick ? ".include \"number/quick.s\"\n" : "", routines_text(operations));
  for (const Op op : operations) {
    text += fmt::format("{}:\n  number_entry {}\n{}\n  jump number_answer\n", entry_label(op),
                        arity(op),
                        quick && has_short_cut(op) ? fmt::format("  call number_{}", routine_of(op))
                                                   : call_text(op));
  }
  return text;
}

}  // namespace

Evaluator::Evaluator(Driver& driver, const Site& site, const std::set<Op>& operations)
    : site_(site),
      own_(&driver),
      cells_(kFewestCells),
      plain_(
          own_, site,
          assemble_for(site.machine, serve_text(site.machine.format, operations, cells_, false))) {
  find_entries(operations);
}

Evaluator::Evaluator(const Site& site)
    : site_(site),
      cells_(std::clamp(site.machine.data_records / 8, 8, 1 << kCellBits)),
      plain_(own_, site,
             shared_program(site.machine,
                            serve_text(site.machine.format, bounded_operations(), cells_, true))) {
  find_entries(bounded_operations());
}

void Evaluator::find_entries(const std::set<Op>& operations) {
  const Program& program = plain_.program();
  first_slot_ = kFirstMemorySlot + program.address_of("number_cells");
  for (const Op op : operations) {
    entries_.at(static_cast<std::size_t>(op)) = program.address_of(entry_label(op));
  }
}

Answer Evaluator::apply(Op op, const Answer& a, const Answer& b) {
  // On a shared device the nested program has taken the other's place.
  if (a.is_nested() || b.is_nested() || (own_ != nullptr && nested_)) return apply_nested(op, a, b);
  const Request request;
  send(request.first, a);
  if (arity(op) == 2) send(request.second, b);
  Answer result{.status = a.status};
  result.status |= b.status;
  return apply_plain(op, request, result) == Outcome::unheld ? apply_nested(op, a, b) : result;
}

std::uint64_t Evaluator::counter(std::size_t index) {
  return plain_.counter(index) + (nested_ ? nested_->counter(index) : 0);
}

void Evaluator::send(std::uint32_t cell, const Answer& value) {
  plain_.driver().set_record(first_slot_ + 2 * cell, value.value);
  plain_.driver().set_record(first_slot_ + 2 * cell + 1, value.bounds);
}

Evaluator::Outcome Evaluator::apply_plain(Op op, const Request& request, Answer& result) {
  const std::uint32_t options = (request.cap ? 2 : 0) | (result.status.swallowed ? 1 : 0);
  plain_.driver().set_integer(kRequestRegister, request.first | request.second << kCellBits |
                                                    request.target << 2 * kCellBits |
                                                    options << 3 * kCellBits);
  plain_.call(entries_[static_cast<std::size_t>(op)], outputs_);
  const std::int64_t notes = std::get<std::int64_t>(outputs_[0]);
  const auto noted = [&](Note note) { return (notes >> static_cast<int>(note) & 1) != 0; };
  result.status |= {.rounded = noted(Note::rounded),
                    .assumed = noted(Note::assumed),
                    .absorbed = noted(Note::absorbed) || noted(Note::underflow),
                    .underflow = noted(Note::underflow),
                    .refused = noted(Note::refused),
                    .swallowed = noted(Note::swallowed)};
  if (noted(Note::trapped)) {
    const Trapped trap(plain_, result.status);
    if (trap.kind() == Failure::unheld) return Outcome::unheld;
    throw Trapped(trap);
  }
  result.value = std::get<Record>(outputs_.at(1));
  result.bounds = std::get<Record>(outputs_.at(2));
  return noted(Note::capped) ? Outcome::capped : Outcome::done;
}

Answer Evaluator::apply_nested(Op op, const Answer& a, const Answer& b) {
  if (!nested_) nested_.emplace(own_, site_, nested::operation_program(site_.machine));
  if (std::exchange(nested_failed_, true)) nested_->reload();
  Answer answer = nested::operate(*nested_, op, a, b);
  nested_failed_ = false;
  return answer;
}

Order order_in(const Answer& sign, Format format) {
  const Record& record = sign.value;
  if (record.terms.empty()) return record.exact() ? Order::equal : Order::undecided;
  return is_negative(format, record.terms[0].digit) ? Order::less : Order::greater;
}

void check_requirement(const Node& node, Order order, Status status) {
  if (order == Order::less || (order == Order::equal && node.index > 0)) {
    throw Trapped(node.text, status, Failure::domain);
  }
}

}  // namespace grossone::calc
