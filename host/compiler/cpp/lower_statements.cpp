// Statements.
#include <utility>

#include "host/compiler/cpp/lowering.hpp"

namespace grossone::cpp {
namespace {

constexpr std::size_t kMostUnrolled = 32;
/// A loop's test is written twice, before the body and after it, if it is no deeper than this.
constexpr int kMostRepeatedDepth = 3;

/// Whether it is arithmetic on integers in variables, and so costs nothing to try.
bool is_plain(const Expr* expr) {
  using enum Expr::Kind;
  const bool fits = expr->kind == number || expr->kind == variable || expr->kind == conversion ||
                    (expr->kind >= arithmetic && expr->kind <= conditional);
  return expr->type->bank() == ir::kInteger &&
         (expr->is_constant || (fits && std::ranges::all_of(expr->operands, is_plain)));
}

}  // namespace

void Body::lower(const Statement& statement) {
  if (current_ == ir::kNone) return;
  const Step step(*this, *statement.token);
  if (statement.kind != Statement::Kind::block && statement.kind != Statement::Kind::attempt)
    mark_statement();
  switch (statement.kind) {
    case Statement::Kind::block:
      for (const Statement* part : statement.parts) lower(*part);
      break;
    case Statement::Kind::expression: lower(*statement.value); break;
    case Statement::Kind::declaration:
      declare(*statement.variable, statement.variable->initial);
      break;
    case Statement::Kind::choice: choice(statement); break;
    case Statement::Kind::loop:
    case Statement::Kind::do_loop:
      if (!unroll(statement)) loop(statement);
      break;
    case Statement::Kind::selection: selection(statement); break;
    case Statement::Kind::label: break;
    case Statement::Kind::leave: jump(targets_.leave); break;
    case Statement::Kind::again: jump(targets_.again); break;
    case Statement::Kind::result: result(statement.value); break;
    case Statement::Kind::attempt: attempt(statement); break;
  }
}

void Body::mark_statement() {
  if (unit_.goal_ != ir::Goal::debugging || source_->is_kernel) return;
  if (std::exchange(marked_, line_) != line_) emit(ir::kStatement);
}

void Body::choice(const Statement& statement) {
  const ir::BlockId after = new_block();
  const std::array sides{new_block(), statement.parts.size() == 2 ? new_block() : after};
  condition(*statement.value, sides[0], sides[1]);
  for (std::size_t i = 0; i < statement.parts.size(); ++i) {
    if (start(sides.at(i))) lower(*statement.parts[i]);
    jump(after);
  }
  start(after);
}

void Body::loop_body(const Statement& statement, Targets targets) {
  const Targets outer = std::exchange(targets_, targets);
  for (const Statement* part : statement.parts) lower(*part);
  targets_ = outer;
}

void Body::loop(const Statement& statement) {
  const Expr* test = statement.value;
  const ir::BlockId head = new_block();
  const ir::BlockId body = new_block();
  const Targets targets{new_block(), new_block()};
  const bool tests_first = statement.kind == Statement::Kind::loop && test != nullptr;
  const bool tests_last =
      test != nullptr &&
      (!tests_first || (test->depth <= kMostRepeatedDepth && !test->has_effects));
  start(head);
  if (tests_first) condition(*test, body, targets.leave);
  marked_ = {};
  if (start(body)) loop_body(statement, targets);
  if (start(targets.again)) {
    mark_statement();
    if (statement.step != nullptr) lower(*statement.step);
    tests_last ? condition(*test, body, targets.leave) : jump(head);
  }
  start(targets.leave);
}

// With constant indices, a small array can live in registers. A loop that runs at most once is
// shorter without its counter.
bool Body::unroll(const Statement& statement) {
  const Variable* counter = statement.variable;
  if (counter == nullptr || counter->writes != 1 || counter->declared.is_reference ||
      statement.value == nullptr || statement.step == nullptr ||
      unit_.goal_ == ir::Goal::debugging || !is_plain(statement.value) ||
      counter->initial == nullptr || !is_plain(counter->initial)) {
    return false;
  }
  const Expr* step = statement.step;
  if (step->kind == Expr::Kind::arithmetic && step->operands[1]->is_constant)
    step = step->operands[0];  // of i++
  if (step->kind != Expr::Kind::assignment || step->operands[0]->variable != counter ||
      !is_plain(step->operands[1]))
    return false;

  const bool must_unroll =
      counter->must_unroll || std::ranges::any_of(counter->indexed, &Variable::first_register);
  const std::size_t most =
      must_unroll         ? kMaxSeries
      : counter->is_index ? std::clamp<std::size_t>(unrolling_ / statement.tokens, 1, kMostUnrolled)
                          : 1;
  const Place variable = places_.at(counter);
  List<ir::Value> values;
  bool ends = false;
  for (ir::Value next = value(*counter->initial); next.is_number() && values.size() <= most;
       next = value(*step->operands[1])) {
    places_[counter] = {.value = next};
    const ir::Value goes_on = value(*statement.value);
    ends = goes_on == ir::Value{};
    if (ends || !goes_on.is_number()) break;
    values.push_back(next);
  }
  places_[counter] = variable;
  if (!ends) return false;

  const std::size_t outer =
      std::exchange(unrolling_, unrolling_ / std::max<std::size_t>(values.size(), 1));
  const ir::BlockId after = new_block();
  for (const ir::Value& next : values) {
    places_[counter] = {.value = next};
    const Targets targets{after, new_block()};
    loop_body(statement, targets);
    start(targets.again);
  }
  start(after);
  unrolling_ = outer;
  return true;
}

void Body::selection(const Statement& statement) {
  const ir::Value chosen = value(*statement.value);
  const Targets outer = std::exchange(targets_, {new_block(), targets_.again});
  ir::BlockId otherwise = targets_.leave;
  List<ir::BlockId> labels;
  for (const Statement* part : statement.parts) {
    if (part->kind != Statement::Kind::label) continue;
    labels.push_back(new_block());
    if (!part->number) otherwise = labels.back();
    const ir::BlockId next = new_block();
    if (part->number) branch(Opcode::ibeq, chosen, ir::number(*part->number), labels.back(), next);
    start(next);
  }
  jump(otherwise);
  auto label = labels.begin();
  for (const Statement* part : statement.parts) {
    part->kind == Statement::Kind::label ? void(start(*label++)) : lower(*part);
  }
  start(std::exchange(targets_, outer).leave);
}

void Body::attempt(const Statement& statement) {
  const ir::BlockId handler = new_block();
  const ir::BlockId after = new_block();
  const ir::BlockId outer = std::exchange(handler_, handler);
  start(new_block());
  lower(*statement.parts[0]);
  jump(after);
  handler_ = outer;
  reached_[handler] = 1;
  start(handler);
  if (statement.variable != nullptr)
    bind(*statement.variable, {.value = compute(Opcode::cause, 0)});
  lower(*statement.parts[1]);
  start(after);
}

void Body::result(const Expr* returned) {
  const Qualified declared = source_->result;
  if (declared.is_reference) {
    const Place place = in_memory(place_of(*returned), declared.type);
    for (const ir::Bank bank : ir::kBanks) {
      if (const ir::Reg reg = result_.address.at(bank).reg; reg != 0)
        set(reg, place.address.at(bank));
    }
  } else if (declared.type->kind != Type::Kind::none) {
    initialise(result_, declared.type, returned);
  } else if (returned != nullptr) {
    lower(*returned);
  }
  jump(exit_);
}

}  // namespace grossone::cpp
