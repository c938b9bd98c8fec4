// Statements.
#include <fmt/core.h>

#include <set>
#include <utility>

#include "host/compiler/cpp/parser.hpp"

namespace grossone::cpp {

const Statement* Parser::declared(Variable* variable) {
  return add(
      {.kind = Statement::Kind::declaration, .token = variable->token, .variable = variable});
}

// Declares it, unless that has been done.
const Statement* Parser::first_time(Variable* variable) {
  const Token& at = *variable->token;
  const Expr* is_done = typing_.use(
      at, typing_.new_variable(
              {.token = &at, .declared = {typing_.boolean}, .is_static = true, .is_hidden = true}));
  const Statement* note =
      add({.kind = Statement::Kind::expression,
           .token = &at,
           .value = typing_.assignment(at, "", is_done, typing_.number(at, 1, typing_.boolean))});
  return add(
      {.kind = Statement::Kind::choice,
       .token = &at,
       .value = is_done,
       .parts = {add({.token = &at}), add({.token = &at, .parts = {declared(variable), note}})}});
}

// statement: block | if-statement | for-statement | switch-statement | try-statement |
//          return-statement | while-statement | do statement while ( expression ) ;
//          | break ; | continue ;
//          | declaration | [expression] ;
void Parser::statement(List<const Statement*>& statements) {
  skip_attributes();
  const Token& at = *next_;
  const Statement* result = nullptr;
  if (accept(";")) return;
  if (at.is("{")) {
    result = block();
  } else if (at.is("if")) {
    result = if_statement();
  } else if (at.is("for")) {
    result = for_statement();
  } else if (at.is("switch")) {
    result = switch_statement();
  } else if (at.is("try")) {
    result = try_statement();
  } else if (at.is("return")) {
    result = return_statement();
  } else if (at.is("while")) {
    result = while_statement();
  } else if (accept("do")) {
    Statement loop = *loop_body({.kind = Statement::Kind::do_loop, .token = &at});
    expect("while");
    expect("(");
    loop.value = typing_.test(expression());
    expect(")");
    expect(";");
    result = add(std::move(loop));
  } else if (accept("break") || accept("continue")) {
    if (loops_ + (at.is("break") ? switches_ : 0) == 0)
      throw Fault{&at, "this is outside any loop"};
    expect(";");
    result = add(
        {.kind = at.is("break") ? Statement::Kind::leave : Statement::Kind::again, .token = &at});
  } else if (at.is("case") || at.is("default")) {
    throw Fault{&at, "a label must stand directly in its switch"};
  } else if (starts_declaration() ||
             (at.kind == Token::Kind::name && peek(1).kind == Token::Kind::name)) {
    return declaration(statements);
  } else {
    result = add({.kind = Statement::Kind::expression, .token = &at, .value = expression()});
    expect(";");
  }
  statements.push_back(result);
}

const Statement* Parser::substatement() {
  const Level level(*this, true);
  Statement result{.token = next_};
  statement(result.parts);
  return add(std::move(result));
}

// block: { statement... }
const Statement* Parser::block(bool opens) {
  const Level level(*this, opens);
  Statement result{.token = &expect("{")};
  while (!next_->is("}")) {
    if (next_->kind == Token::Kind::end) throw Fault{result.token, "this bracket is never closed"};
    statement(result.parts);
  }
  result.token = &take();
  return add(std::move(result));
}

// condition: ( [declaration] (expression | specifiers declarator initialiser) )
const Expr* Parser::condition(List<const Statement*>& before, bool may_prepare) {
  const Token* const opening = &expect("(");
  if (may_prepare && starts_declaration()) {
    const Token* const start = std::exchange(next_, opening);
    skip_brackets("(", ")");
    const bool prepares =
        std::any_of(start, next_, [](const Token& token) { return token.is(";"); });
    next_ = start;
    if (prepares) declaration(before);
  }
  const Expr* value = nullptr;
  if (starts_declaration()) {
    const Specifiers given = specifiers();
    const Declarator head = declarator(given);
    if (!head.parts.empty() || !(next_->is("=") || next_->is("{")))
      throw unexpected("a name and its value");
    value = typing_.use(*head.token, define(given, head, initialiser(head), before));
  } else {
    value = expression();
  }
  expect(")");
  return value;
}

// while-statement: while condition statement
const Statement* Parser::while_statement() {
  const Level level(*this, true);
  Statement loop{.kind = Statement::Kind::loop, .token = &take()};
  loop.value = typing_.test(condition(loop.parts, false));
  // A test that declares something moves into the body.
  if (!loop.parts.empty()) {
    loop.parts.push_back(
        add({.kind = Statement::Kind::choice,
             .token = loop.token,
             .value = std::exchange(loop.value, nullptr),
             .parts = {add({.token = loop.token}),
                       add({.kind = Statement::Kind::leave, .token = loop.token})}}));
  }
  return loop_body(std::move(loop));
}

// if-statement: if [constexpr] condition statement [else statement]
const Statement* Parser::if_statement() {
  const Level level(*this, true);
  Statement outer{.token = &take()};
  const bool is_constant = accept("constexpr");

  Statement choice{.kind = Statement::Kind::choice,
                   .token = outer.token,
                   .value = typing_.test(condition(outer.parts))};
  if (is_constant) {
    const std::int64_t holds = constant(choice.value);
    if (!to_store_) choice.value = typing_.number(*outer.token, holds, typing_.boolean);
  }
  choice.parts.push_back(substatement());
  if (accept("else")) choice.parts.push_back(next_->is("if") ? if_statement() : substatement());
  outer.parts.push_back(add(std::move(choice)));
  return add(std::move(outer));
}

const Statement* Parser::loop_body(Statement loop) {
  const Token* const start = next_;
  ++loops_;
  loop.parts.push_back(loop.token->is("for") && next_->is("{") ? block(false) : substatement());
  --loops_;
  loop.tokens = static_cast<std::size_t>(next_ - start);
  return add(std::move(loop));
}

// for-statement: for ( (declaration | [expression] ;) [expression] ; [expression] ) statement |
// range-for
const Statement* Parser::for_statement() {
  const Level level(*this, true);
  Statement outer{.token = &take()};
  expect("(");
  if (const Token* const start = next_;
      starts_declaration() && !start->is("struct") && !start->is("enum")) {
    const Specifiers given = specifiers();
    const Declarator head = declarator(given);
    if (accept(":")) return range_for(*outer.token, given, head);
    next_ = start;
    declaration(outer.parts);
  } else if (!accept(";")) {
    outer.parts.push_back(
        add({.kind = Statement::Kind::expression, .token = start, .value = expression()}));
    expect(";");
  }
  Statement loop{.kind = Statement::Kind::loop, .token = outer.token};
  if (outer.parts.size() == 1) loop.variable = outer.parts[0]->variable;
  if (!next_->is(";")) loop.value = typing_.test(expression());
  expect(";");
  if (!next_->is(")")) loop.step = expression();
  expect(")");
  outer.parts.push_back(loop_body(std::move(loop)));
  return add(std::move(outer));
}

// range-for: for ( specifiers declarator : expression ) statement
const Statement* Parser::range_for(const Token& at, const Specifiers& given,
                                   const Declarator& head) {
  if (next_->is("{"))
    throw outside_subset(*next_, "loops over a list in braces", "put the values in an array");
  const Expr* range = expression();
  expect(")");
  const Type* type = Typing::type_of(range);
  if (type->element == nullptr || type->count < 0)
    throw Fault{range->token, "this is no array of known length"};
  const auto hidden = [&](Qualified declared_as, const Expr* initial) {
    return typing_.new_variable({.token = &at,
                                 .declared = declared_as,
                                 .initial = initial,
                                 .is_local = true,
                                 .is_hidden = true});
  };
  Variable* array = hidden({type, range->is_read_only || !range->is_lvalue, true}, nullptr);
  array->initial = typing_.bind(
      range,
      {type, array->declared.is_const || !head.declared.is_reference || head.declared.is_const,
       true});
  Variable* counter = hidden({typing_.integer}, typing_.number(at, 0, typing_.integer));
  const Expr* place = typing_.use(at, counter);
  const Expr* length = typing_.add(
      {.kind = Expr::Kind::length, .token = &at, .type = typing_.integer, .variable = array});
  List<const Statement*> element;
  define(given, head, typing_.index(at, typing_.use(at, array), place), element);
  const Statement* loop =
      loop_body({.kind = Statement::Kind::loop,
                 .token = &at,
                 .value = typing_.binary(at, "<", place, length),
                 .step = typing_.assignment(at, "+", place, typing_.number(at, 1, typing_.integer)),
                 .parts = std::move(element),
                 .variable = counter});
  return add({.token = &at, .parts = {declared(array), declared(counter), loop}});
}

// switch-statement: switch condition { (case constant : | default : | statement)... }
const Statement* Parser::switch_statement() {
  const Level level(*this, true);
  Statement result{.kind = Statement::Kind::selection, .token = &take()};
  Statement outer{.token = result.token};
  result.value = condition(outer.parts);
  const Type* type = Typing::type_of(result.value);
  if (!type->is_scoped) result.value = typing_.convert(result.value, type = typing_.wide);
  std::set<std::optional<std::int64_t>> seen;
  const Token* variable_before = nullptr;
  ++switches_;
  for (expect("{"); !accept("}");) {
    const Token& at = *next_;
    if (!accept("case") && !accept("default")) {
      if (starts_declaration()) variable_before = &at;
      statement(result.parts);
      continue;
    }
    if (variable_before != nullptr)
      throw Fault{variable_before, "a later case skips this; put the case in braces"};
    Statement label{.kind = Statement::Kind::label, .token = &at};
    if (at.is("case")) label.number = fixed_constant(typing_.convert(assignment(), type));
    if (!seen.insert(label.number).second) throw Fault{&at, "the switch already has this case"};
    expect(":");
    result.parts.push_back(add(std::move(label)));
  }
  --switches_;
  outer.parts.push_back(add(std::move(result)));
  return add(std::move(outer));
}

// try-statement: try block catch ( ... | specifiers declarator ) block
const Statement* Parser::try_statement() {
  Statement result{.kind = Statement::Kind::attempt, .token = &take()};
  result.parts.push_back(block());
  expect("catch");
  expect("(");
  const Level level(*this, true);
  if (!accept("...")) {
    const Declarator head = declarator(specifiers());
    const Type* type = head.declared.type;
    if (type == nullptr || type->name != "Trap" || type->home != typing_.record->home->parent) {
      throw Fault{head.token, "a program catches (...) or (Trap trap)"};
    }
    if (!head.name.empty()) {
      result.variable = declare(*head.token, head.name).variable = typing_.new_variable(
          {.token = head.token, .declared = {type, head.declared.is_const}, .is_local = true});
    }
  }
  expect(")");
  result.parts.push_back(block());
  if (next_->is("catch")) throw Fault{next_, "the first catch takes every trap"};
  return add(std::move(result));
}

// return-statement: return [expression | braced-list] ;
const Statement* Parser::return_statement() {
  Statement result{.kind = Statement::Kind::result, .token = &take()};
  Qualified& wanted = typing_.function->result;
  if (!next_->is(";")) result.value = next_->is("{") ? braced_list() : expression();
  expect(";");
  const Type* given = result.value == nullptr ? typing_.none : result.value->type;
  if (wanted.type == nullptr)
    wanted.type = given == typing_.none ? given : Typing::type_of(result.value);
  if ((wanted.type == typing_.none) != (given == typing_.none) ||
      (typing_.function->is_deduced && given != wanted.type)) {
    throw Fault{result.token,
                fmt::format("'{}' returns '{}'", typing_.function->name, wanted.type->name)};
  }
  if (wanted.type != typing_.none) result.value = typing_.bind(result.value, wanted);
  return add(std::move(result));
}

}  // namespace grossone::cpp
