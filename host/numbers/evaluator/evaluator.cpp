#include "host/numbers/evaluator/evaluator.hpp"

#include <algorithm>
#include <utility>

#include "firmware/number/request.hpp"
#include "host/device/driver/fit.hpp"
#include "host/numbers/nested/operation.hpp"

namespace grossone::calc {
namespace {

constexpr std::uint32_t kRequestRegister = 1;
constexpr int kFewestCells = 4;
constexpr int kMostCells = 1 << (firmware::kSecondField - firmware::kFirstField);

std::int64_t short_cut_of(Op op) {
  switch (op) {
    case Op::multiply: return firmware::kMultiply;
    case Op::add: return firmware::kAdd;
    case Op::subtract: return firmware::kSubtract;
    case Op::divide: return firmware::kDivide;
    case Op::order: return firmware::kCompare;
    default: return firmware::kNoShortCut;
  }
}

constexpr const char* kServer = "number/serve.cpp";

/// Whether the value exists, though no record holds it.
bool is_unheld(const Trapped& trap) {
  return trap.kind() == Failure::unheld || trap.kind() == Failure::grosspower ||
         trap.trap() == Trap::power_overflow;
}

}  // namespace

Evaluator::Server::Server(Driver* own, const Site& site, std::shared_ptr<const Program> program,
                          const std::set<Op>& operations)
    : runner(own, site, std::move(program)),
      first_slot(kFirstMemorySlot + runner.program().address_of("number_cells")),
      entry(runner.program().address_of("number_serve")) {
  requests.fill(-1);
  for (const Op op : operations) {
    const std::int64_t routine = runner.program().address_of(label_of(op));
    requests.at(static_cast<std::size_t>(op)) =
        (routine << firmware::kRoutineField) | (short_cut_of(op) << firmware::kShortCutField);
  }
}

Evaluator::Evaluator(Driver& driver, const Site& site, const std::set<Op>& operations)
    : site_(site),
      own_(&driver),
      cells_(kFewestCells),
      needs_all_nested_(!std::ranges::all_of(operations, nested::is_common)) {
  const Recipe recipe{kServer, operations, {{"kCells", cells_}, {"kServesNumbers", 0}}};
  plain_ = &servers_.emplace_back(own_, site, build_program(site.machine, recipe), operations);
}

Evaluator::Evaluator(const Site& site, int terms)
    : site_(site), cells_(std::clamp(site.machine.data_records / 8, 8, kMostCells)), terms_(terms) {
  std::set<Op> operations = bounded_operations();
  if (place({site.machine, site.engine, true}, *number_program(operations)).engine != site.engine) {
    std::erase_if(operations, [](Op op) { return !is_basic(op); });
  }
  plain_ = &servers_.emplace_back(own_, site, number_program(operations), operations);
}

std::shared_ptr<const Program> Evaluator::number_program(const std::set<Op>& operations) const {
  return shared_program(site_.machine, {kServer,
                                        operations,
                                        {{"kCells", cells_},
                                         {"kMostTerms", terms_},
                                         {"kHasShortCuts", operations.contains(Op::add) ? 1 : 0}}});
}

bool Evaluator::switch_server(Op op) {
  const auto found = std::ranges::find_if(servers_, [&](auto& server) { return server.has(op); });
  plain_ = found != servers_.end()
               ? &*found
               : &servers_.emplace_back(own_, site_, number_program({op}), std::set{op});
  return true;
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
  std::uint64_t count = retired_.at(index) + (nested_ ? nested_->counter(index) : 0);
  for (Server& server : servers_) count += server.runner.counter(index);
  return count;
}

void Evaluator::send(std::uint32_t cell, const Answer& value) {
  plain_->runner.driver().set_record(plain_->first_slot + 2 * cell, value.value);
  plain_->runner.driver().set_record(plain_->first_slot + 2 * cell + 1, value.bounds);
}

Evaluator::Outcome Evaluator::apply_plain(Op op, const Request& request, Answer& result) {
  const std::int64_t operands =
      (request.first << firmware::kFirstField) | (request.second << firmware::kSecondField) |
      (request.target << firmware::kResultField) |
      ((request.rule | notes_for(result.status)) << firmware::kNotesField);
  plain_->runner.driver().set_integer(kRequestRegister,
                                      plain_->requests[static_cast<std::size_t>(op)] | operands);
  plain_->runner.call(plain_->entry, outputs_);
  const std::int64_t notes = std::get<std::int64_t>(outputs_[0]);
  result.status |= status_in(notes);
  if (notes == firmware::kTrapped) {
    result.status |= noted_status(plain_->runner);
    const Trapped trap(plain_->runner, result.status);
    if (is_unheld(trap)) return Outcome::unheld;
    throw Trapped(trap);
  }
  result.value = std::get<Record>(outputs_.at(1));
  result.bounds = std::get<Record>(outputs_.at(2));
  result.overflows = (notes & firmware::kOverflows) != 0;
  return (notes & firmware::kCapped) != 0 ? Outcome::capped : Outcome::done;
}

Answer Evaluator::apply_nested(Op op, const Answer& a, const Answer& b, std::int64_t rule) {
  if (!nested::is_common(op) && !std::exchange(needs_all_nested_, true) && nested_) {
    for (std::size_t i = 0; i < retired_.size(); ++i) retired_.at(i) = nested_->counter(i);
    nested_.reset();
  }
  if (!nested_) {
    nested_.emplace(own_, site_, nested::operation_program(site_.machine, needs_all_nested_));
  }
  if (std::exchange(nested_failed_, true)) nested_->reload();
  Answer answer = nested::operate(*nested_, op, a, b, rule);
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
