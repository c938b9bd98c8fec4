#include "host/numbers/evaluator/evaluator.hpp"

#include <algorithm>
#include <utility>

#include "host/numbers/nested/operation.hpp"

namespace grossone::calc {
namespace {

// As firmware/number/serve.cpp has them.
constexpr std::uint32_t kRequestRegister = 1;
constexpr int kCellBits = 10;
constexpr int kSwallowedField = 30;
constexpr int kCapField = 31;
constexpr int kShortCutField = 32;
constexpr int kRoutineField = 35;
constexpr std::int64_t kTrappedNote = 64;
constexpr std::int64_t kCappedNote = 128;

constexpr std::uint32_t kFewestCells = 4;

/// As firmware/number/quick.hpp numbers them.
std::int64_t short_cut_of(Op op) {
  constexpr std::array kShortCuts{Op::multiply, Op::add, Op::subtract, Op::divide, Op::order};
  const auto* found = std::ranges::find(kShortCuts, op);
  return found == kShortCuts.end() ? 0 : found - kShortCuts.begin() + 1;
}

Recipe serving(Format format, const std::set<Op>& operations, std::uint32_t cells, bool quick) {
  return {"number/serve.cpp",
          operations,
          {{"kCells", cells}, {"kCapBits", enough_bits(format)}, {"kHasShortCuts", quick ? 1 : 0}}};
}

}  // namespace

Evaluator::Evaluator(Driver& driver, const Site& site, const std::set<Op>& operations)
    : site_(site),
      own_(&driver),
      cells_(kFewestCells),
      plain_(own_, site,
             build_program(site.machine, serving(site.machine.format, operations, cells_, false))),
      needs_all_nested_(!std::ranges::all_of(operations, nested::is_common)) {
  find_entries(operations);
}

Evaluator::Evaluator(const Site& site)
    : site_(site),
      cells_(std::clamp(site.machine.data_records / 8, 8, 1 << kCellBits)),
      plain_(own_, site,
             shared_program(site.machine,
                            serving(site.machine.format, bounded_operations(), cells_, true))) {
  find_entries(bounded_operations());
}

void Evaluator::find_entries(const std::set<Op>& operations) {
  const Program& program = plain_.program();
  first_slot_ = kFirstMemorySlot + program.address_of("number_cells");
  entry_ = program.address_of("number_serve");
  for (const Op op : operations) {
    requests_.at(static_cast<std::size_t>(op)) =
        std::int64_t{program.address_of(label_of(op))} << kRoutineField | short_cut_of(op)
                                                                              << kShortCutField;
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
  return plain_.counter(index) + retired_.at(index) + (nested_ ? nested_->counter(index) : 0);
}

void Evaluator::send(std::uint32_t cell, const Answer& value) {
  plain_.driver().set_record(first_slot_ + 2 * cell, value.value);
  plain_.driver().set_record(first_slot_ + 2 * cell + 1, value.bounds);
}

Evaluator::Outcome Evaluator::apply_plain(Op op, const Request& request, Answer& result) {
  const std::uint32_t operands = request.first | request.second << kCellBits |
                                 request.target << 2 * kCellBits |
                                 (result.status.swallowed ? 1U : 0U) << kSwallowedField |
                                 (request.cap && op != Op::order ? 1U : 0U) << kCapField;
  plain_.driver().set_integer(kRequestRegister, requests_[static_cast<std::size_t>(op)] | operands);
  plain_.call(entry_, outputs_);
  const std::int64_t notes = std::get<std::int64_t>(outputs_[0]);
  result.status |= status_in(notes);
  if (notes == kTrappedNote) {
    result.status |= noted_status(plain_);
    const Trapped trap(plain_, result.status);
    if (trap.kind() == Failure::unheld) return Outcome::unheld;
    throw Trapped(trap);
  }
  result.value = std::get<Record>(outputs_.at(1));
  result.bounds = std::get<Record>(outputs_.at(2));
  return (notes & kCappedNote) != 0 ? Outcome::capped : Outcome::done;
}

Answer Evaluator::apply_nested(Op op, const Answer& a, const Answer& b) {
  if (!nested::is_common(op) && !std::exchange(needs_all_nested_, true) && nested_) {
    for (std::size_t i = 0; i < retired_.size(); ++i) retired_.at(i) = nested_->counter(i);
    nested_.reset();
  }
  if (!nested_) {
    nested_.emplace(own_, site_, nested::operation_program(site_.machine, needs_all_nested_));
  }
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
