// The means by which a function is lowered: instructions, blocks and memory.
#include <fmt/core.h>

#include <utility>

#include "host/compiler/cpp/lowering.hpp"

namespace grossone::cpp {
namespace {

/// Levels of statements, operators and calls together; and nodes of the tree, counting repeats.
constexpr int kMostDepth = 1200;
constexpr long kMostWork = 2'000'000;
/// A longer run of cells is copied by a loop.
constexpr std::int64_t kMostUnrolledCells = 16;
constexpr std::size_t kUnrolledTokens = 2000;

}  // namespace

Body::Body(Lowering& unit, const Token& at, Function* source)
    : Writer({.name = source == nullptr ? "initialise" : source->name, .line = at.line}),
      unit_(unit),
      module_(unit.module_),
      source_(source),
      unrolling_(unit.goal_ == ir::Goal::speed ? kUnrolledTokens : 0) {}

Body::Step::Step(Body& body, const Token& at) : body_(body), outer_(body.line_) {
  if (body.unit_.depth_ == kMostDepth) {
    throw Fault{&at, fmt::format("calls, statements and operators nest more than {} deep in all",
                                 kMostDepth)};
  }
  if (++body.unit_.work_ > kMostWork)
    throw Fault{&at, fmt::format("a program has at most {} operations", kMostWork)};
  ++body.unit_.depth_;
  if (body.expanding_.empty()) body.line_ = at.line;
}

Body::Step::~Step() {
  --body_.unit_.depth_;
  body_.line_ = outer_;
}

ir::Function Body::lower_initialiser(Place place, const Type* type, const Expr* value) {
  initialise(place, type, value);
  leave();
  return std::move(out_);
}

std::optional<std::int64_t> Body::folded(const Expr& expr) {
  const ir::Value result = value(expr);
  return result.is_number() && current_ != ir::kNone ? std::optional(result.offset) : std::nullopt;
}

ir::Value Body::arithmetic(Opcode op, ir::Value a, ir::Value b) {
  if (a.is_number() && b.is_number()) {
    if (const auto result = ir::fold(op, a.offset, b.offset)) return ir::number(*result);
  }
  if (op == Opcode::isub && b.is_number())
    return arithmetic(Opcode::iadd, a, arithmetic(op, {}, b));
  if (op == Opcode::iadd) {
    if (const auto result = ir::sum(a, b)) return *result;
    // The constants stay outside, where an address can take them.
    return {compute(op, a.reg, {b.reg}).reg,
            arithmetic(op, ir::number(a.offset), ir::number(b.offset)).offset, a.object | b.object};
  }
  const bool commutes =
      op == ir::kMultiply || op == Opcode::iand || op == Opcode::ior || op == Opcode::ixor;
  if (commutes && a.is_number()) std::swap(a, b);
  if (op == ir::kMultiply && b.is_number()) {
    if (b.offset == 0 || b.offset == 1) return b.offset == 0 ? b : a;
    return {compute(op, a.reg, b).reg, arithmetic(op, ir::number(a.offset), b).offset};
  }
  if (op >= ir::kMultiply) {
    (op == ir::kMultiply ? module_.multiply : module_.divide) =
        unit_.firmware_function(op == ir::kMultiply ? "multiply" : "divide", line_);
  }
  return compute(op, in_register(a), b);
}

ir::Reg Body::in_register(ir::Value value) {
  return value.is_register() ? value.reg : compute(Opcode::iadd, 0, value).reg;
}

ir::Value Body::hold(ir::Value value) {
  if (value.reg >= assignable_.size() || !assignable_[value.reg]) return value;
  const ir::Reg copy = out_.new_reg(out_.banks[value.reg]);
  set(copy, {value.reg});
  return {copy, value.offset, value.object};
}

Place Body::hold(Place place) {
  return {place.in_memory, {hold(place.address[0]), hold(place.address[1])}, hold(place.value)};
}

ir::Reg Body::new_variable(ir::Bank bank) {
  const ir::Reg reg = out_.new_reg(bank);
  assignable_.resize(reg);
  assignable_.push_back(true);
  return reg;
}

void Body::branch(Opcode op, ir::Value a, ir::Value b, ir::BlockId yes, ir::BlockId no) {
  if (a.is_number() && b.is_number()) return jump(ir::is_taken(op, a.offset, b.offset) ? yes : no);
  const ir::Reg left = in_register(a);
  end(op, left, in_register(b), yes, no);
}

Place Body::new_local(const Type* type) {
  const Place place = unit_.new_objects(type, ir::Object::Kind::variable, "");
  for (const ir::Value& address : place.address) {
    if (address.object != 0) out_.locals.push_back(address.object);
  }
  return place;
}

Place Body::offset(Place place, Cells cells, ir::Value times) {
  for (const ir::Bank bank : ir::kBanks) {
    ir::Value& address = place.address.at(bank);
    address = arithmetic(Opcode::iadd, address,
                         arithmetic(ir::kMultiply, times, ir::number(cells.at(bank))));
  }
  return place;
}

ir::Value Body::read(Place place, ir::Bank bank) {
  if (!place.in_memory) return place.value;
  const ir::Value address = place.address.at(bank);
  const auto word = bank == ir::kInteger ? module_.word_at(address) : std::nullopt;
  return word ? ir::number(*word) : compute(ir::load_of(bank), 0, address);
}

void Body::write(Place place, ir::Bank bank, ir::Value value) {
  if (!place.in_memory) return set(place.value.reg, value);
  emit(ir::store_of(bank), in_register(value), 0, place.address.at(bank));
}

Place Body::in_memory(Place place, const Type* type) {
  if (place.in_memory) return place;
  const Place copy = new_local(type);
  write(copy, type->bank(), place.value);
  return copy;
}

void Body::repeat(std::int64_t first, std::int64_t end,
                  const std::function<void(ir::Value)>& body) {
  if (end - first <= (unit_.goal_ == ir::Goal::speed ? kMostUnrolledCells : 4)) {
    for (std::int64_t i = first; i < end; ++i) body(ir::number(i));
    return;
  }
  const ir::Reg counter = new_variable(ir::kInteger);
  const ir::BlockId top = new_block();
  const ir::BlockId after = new_block();
  set(counter, ir::number(first));
  start(top);
  body({counter});
  set(counter, {counter, 1});
  branch(Opcode::iblt, {counter}, ir::number(end), top, after);
  start(after);
}

void Body::copy(Place to, const Type* type, std::optional<Place> from) {
  for (const ir::Bank bank : ir::kBanks) {
    Cells one{};
    one.at(bank) = 1;
    if (!type->is_aggregate() && type->size == one)
      return write(to, bank, from ? read(*from, bank) : ir::Value{});
    repeat(0, type->size.at(bank), [&](ir::Value i) {
      write(offset(to, one, i), bank, from ? read(offset(*from, one, i), bank) : ir::Value{});
    });
  }
}

void Body::initialise(Place to, const Type* type, const Expr* value) {
  if (value == nullptr) return copy(to, type, {});
  const Step step(*this, *value->token);
  if (value->kind == Expr::Kind::conversion && type->is_aggregate())
    return initialise(to, type, value->operands[0]);
  if (value->kind != Expr::Kind::list || !type->is_aggregate()) {
    const Place from =
        value->kind == Expr::Kind::call && type->is_aggregate() ? call(*value, to) : lower(*value);
    if (!from.in_memory || from.address != to.address) copy(to, type, from);
    return;
  }
  const List<const Expr*>& items = value->operands;
  for (std::size_t i = 0; i < type->members.size(); ++i) {
    initialise(offset(to, type->members[i].offset), type->members[i].declared.type, items[i]);
  }
  if (type->element == nullptr) return;
  const auto element = [&](ir::Value i, const Expr* item) {
    initialise(offset(to, type->element->size, i), type->element, item);
  };
  const std::int64_t given = std::min(std::ssize(items) - 1, type->count);
  for (std::int64_t i = 0; i < given; ++i) element(ir::number(i), items[i]);
  repeat(given, type->count, [&](ir::Value i) { element(i, items.back()); });
}

}  // namespace grossone::cpp
