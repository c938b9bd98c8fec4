// Expressions.
#include <fmt/core.h>

#include <bit>
#include <charconv>

#include "host/compiler/cpp/parser.hpp"

namespace grossone::cpp {
namespace {

struct BinaryOperator {
  std::string_view symbol;
  int precedence = 0;
};

constexpr auto kBinaryOperators = std::to_array<BinaryOperator>({{"||", 1},
                                                                 {"&&", 2},
                                                                 {"|", 3},
                                                                 {"^", 4},
                                                                 {"&", 5},
                                                                 {"==", 6},
                                                                 {"!=", 6},
                                                                 {"<", 7},
                                                                 {">", 7},
                                                                 {"<=", 7},
                                                                 {">=", 7},
                                                                 {"<<", 8},
                                                                 {">>", 8},
                                                                 {"+", 9},
                                                                 {"-", 9},
                                                                 {"*", 10},
                                                                 {"/", 10},
                                                                 {"%", 10}});

const BinaryOperator* binary_operator(const Token& token) {
  if (token.is(")") || token.is(";") || token.is(",") || token.is("]"))
    return nullptr;  // the usual ends
  const std::string_view symbol = token.is("and") ? "&&" : token.is("or") ? "||" : token.text;
  const auto* found = std::ranges::find_if(kBinaryOperators, [&](const BinaryOperator& op) {
    return symbol.starts_with(op.symbol[0]) && symbol == op.symbol;
  });
  return found == kBinaryOperators.end() ? nullptr : found;
}

}  // namespace

// expression: assignment [, assignment]...
const Expr* Parser::expression() {
  const Expr* value = assignment();
  while (next_->is(",")) {
    const Token& at = take();
    value = typing_.binary(at, ",", value, assignment());
  }
  return value;
}

// assignment: binary [? expression : assignment | (= | += | ...) (assignment | braced-list)]
const Expr* Parser::assignment() {
  const Level level(*this);
  const Expr* left = binary(1);
  const Token& at = *next_;
  if (accept("?")) {
    const Expr* first = expression();
    expect(":");
    return typing_.conditional(at, left, first, assignment());
  }
  if (at.kind != Token::Kind::symbol || !at.text.ends_with('=')) return left;
  take();
  const Expr* value = at.is("=") && next_->is("{") ? braced_list() : assignment();
  return typing_.assignment(at, at.text.substr(0, at.text.size() - 1), left, value);
}

// binary: unary [OPERATOR unary]..., grouped by precedence and then from the left
const Expr* Parser::binary(int lowest) {
  const Expr* left = unary();
  for (const BinaryOperator* op = nullptr;
       (op = binary_operator(*next_)) != nullptr && op->precedence >= lowest;) {
    const Token& at = take();
    left = typing_.binary(at, op->symbol, left, binary(op->precedence + 1));
  }
  return left;
}

// unary: (+ | - | ! | ~ | ++ | -- | ( type-id )) unary | postfix
const Expr* Parser::unary() {
  const Token& at = *next_;
  if (accept("(")) {
    int ahead = 0;
    while (peek(ahead).is("::") || peek(ahead).kind == Token::Kind::name ||
           peek(ahead).kind == Token::Kind::keyword)
      ++ahead;
    if (peek(ahead).is(")") && starts_type()) {
      const Level level(*this);
      const Type* type = type_id().type;
      expect(")");
      return typing_.cast(at, unary(), type);
    }
    next_ = &at;
  }
  const bool steps = at.is("++") || at.is("--");
  if (!steps && !at.is("+") && !at.is("-") && !at.is("!") && !at.is("not") && !at.is("~"))
    return postfix(primary());
  const Level level(*this);
  take();
  return steps ? typing_.increment(at, unary(), false) : typing_.unary(at, unary());
}

// postfix: primary ([ expression ] | . NAME | ++ | --)...
const Expr* Parser::postfix(const Expr* value) {
  while (true) {
    const Token& at = *next_;
    if (accept("[")) {
      value = typing_.index(at, value, expression());
      expect("]");
    } else if (accept(".")) {
      if (peek(1).is("(")) throw outside_subset(*next_, "member functions");
      const Token& name = expect_name();
      const Scope* inner = Typing::type_of(value)->inner;
      Variable* shared = inner == nullptr
                             ? nullptr
                             : look_up(name, name.text, inner, true).value_or(Symbol{}).variable;
      const bool is_static = shared != nullptr && shared->is_static && !value->has_effects;
      value = is_static ? typing_.use(name, shared) : typing_.member(name, value);
    } else if (accept("++") || accept("--")) {
      value = typing_.increment(at, value, true);
    } else {
      return value;
    }
  }
}

// primary: NUMBER | STRING | true | false | ( expression ) | static_cast < type-id > ( expression )
//        | construction | named
const Expr* Parser::primary() {
  const Token& at = *next_;
  if (at.kind == Token::Kind::number) return number_literal();
  if (at.kind == Token::Kind::string) return string_literal();
  if (accept("true") || accept("false"))
    return typing_.number(at, at.is("true") ? 1 : 0, typing_.boolean);
  if (at.is("[")) throw outside_subset(at, "lambdas");
  const Type* type = nullptr;
  if (accept("static_cast")) {
    expect("<");
    const Qualified wanted = type_id();
    if (wanted.is_reference) throw outside_subset(at, "casts to a reference");
    type = wanted.type;
    expect(">");
  } else if (!at.is("(")) {
    if (at.kind != Token::Kind::name && !at.is("::") && !starts_type()) throw unexpected("a value");
    return at.kind == Token::Kind::keyword ? construction() : named();
  }
  expect("(");
  const Expr* value = expression();
  expect(")");
  return type == nullptr ? value : typing_.cast(at, value, type);
}

// named: NAME [arguments]
const Expr* Parser::named() {
  const Token* const start = next_;
  const Token* name = nullptr;
  const std::optional<Symbol> symbol = qualified_name(name);
  if (name == start && name->is(defining_)) {
    throw outside_subset(*name, "use of a variable in its own initial value",
                         "give it another name");
  }
  if (symbol && symbol->type) {
    next_ = start;
    return construction();
  }
  const bool is_function = !symbol || !symbol->functions.empty();
  if (is_function && next_->is("(")) {
    List<const Expr*> given = arguments();
    const auto knows = [&](const Expr* value) {
      return value->type != nullptr && value->type->home != nullptr &&
             value->type->home->symbols.contains(name->text);
    };
    if (symbol || std::ranges::any_of(given, knows)) {
      return typing_.call(*name, name->text, symbol.value_or(Symbol{}).functions, std::move(given));
    }
    if (typing_.record->home->symbols.contains(name->text))
      throw Fault{name, "this function needs a Record; write Record(1) for 1"};
  }
  if (!symbol) throw unknown(*name);
  if (is_function) throw outside_subset(*name, "pointers to functions", "call it with (...)");
  if (symbol->space != nullptr) throw Fault{name, "this is a namespace"};
  if (next_->is("(")) throw Fault{name, fmt::format("'{}' is no function", name->text)};
  if (symbol->variable != nullptr) return typing_.use(*name, symbol->variable);
  Expr value = *symbol->constant;
  value.token = name;
  return typing_.add(std::move(value));
}

// construction: type-name (braced-list | arguments)
const Expr* Parser::construction() {
  const Token& at = *next_;
  Specifiers given;
  if (!type_name(given) || given.is_auto) throw Fault{&at, "expected a value"};
  const Type* type = given.declared.type;
  if (!next_->is("{") && !next_->is("("))
    throw Fault{&at, fmt::format("'{}' is a type, where a value is needed", type->name)};
  Expr list{.kind = Expr::Kind::list, .token = &at};
  list.operands = next_->is("{") ? braced_list()->operands : arguments();
  const bool is_cast = list.operands.size() == 1 && !type->is_aggregate();
  return typing_.cast(at, is_cast ? list.operands[0] : typing_.add(std::move(list)), type);
}

// braced-list: { [[. NAME =] (assignment | braced-list) ,]... }
const Expr* Parser::braced_list() {
  const Level level(*this);
  Expr list{.kind = Expr::Kind::list, .token = &expect("{")};
  while (!accept("}")) {
    const Token* name = accept(".") ? &expect_name() : nullptr;
    if (!list.operands.empty() &&
        (name != nullptr) != (list.operands[0]->kind == Expr::Kind::designated)) {
      throw Fault{name != nullptr ? name : next_, "a list names all of its members, or none"};
    }
    if (name != nullptr && !next_->is("{")) expect("=");
    const Expr* item = next_->is("{") ? braced_list() : assignment();
    if (name != nullptr) {
      item = typing_.add({.kind = Expr::Kind::designated,
                          .token = name,
                          .operands = {item},
                          .text = std::string(name->text)});
    }
    list.operands.push_back(item);
    if (!next_->is("}")) expect(",");
  }
  return typing_.add(std::move(list));
}

// arguments: ( [(assignment | braced-list) [, ...]] )
List<const Expr*> Parser::arguments() {
  List<const Expr*> values;
  expect("(");
  if (accept(")")) return values;
  do {
    values.push_back(next_->is("{") ? braced_list() : assignment());
  } while (accept(","));
  expect(")");
  return values;
}

const Expr* Parser::number_literal() {
  const Token& at = take();
  std::string text(at.text);
  std::erase(text, '\'');
  const char* const end = text.data() + text.size();
  const char mark = text.size() > 1 && text[0] == '0' ? static_cast<char>(text[1] | 0x20) : '\0';
  if (mark != 'x' && text.find_first_of(".eE") != std::string::npos) {
    // It means what it does to any compiler: a double, which stands for its shortest decimal.
    double value = 0;
    const auto [rest, error] = std::from_chars(text.data(), end, value);
    if (rest != end)
      throw Fault{&at, "a floating literal is a plain decimal here, without a suffix"};
    if (error != std::errc{})
      throw Fault{&at, "this is outside the range of a double; use exactly(\"...\")"};
    const Expr* literal = typing_.add({.kind = Expr::Kind::decimal,
                                       .token = &at,
                                       .type = typing_.decimal,
                                       .value = std::bit_cast<std::int64_t>(value)});
    decimal_record(*literal, machine_.format);
    return literal;
  }
  const int base = mark == 'x' ? 16 : mark == 'b' ? 2 : text[0] == '0' ? 8 : 10;
  std::int64_t value = 0;
  const auto [rest, error] =
      std::from_chars(text.data() + (base == 16 || base == 2 ? 2 : 0), end, value, base);
  const std::string_view suffix(rest, end);
  if (error == std::errc::result_out_of_range) throw Fault{&at, "this is too large for a long"};
  const bool is_long = suffix == "l" || suffix == "L" || suffix == "ll" || suffix == "LL";
  if (suffix.find_first_of("uU") == 0 || (base != 10 && suffix.empty() && value >> 31 == 1)) {
    throw outside_subset(at, "unsigned integers", "end it with L");
  }
  if (error != std::errc{} || (!suffix.empty() && !is_long))
    throw Fault{&at, "this is no number; a product needs '*'"};
  return typing_.number(at, value, is_long || value > INT32_MAX ? typing_.wide : typing_.integer);
}

const Expr* Parser::string_literal() {
  if (next_->kind != Token::Kind::string) throw unexpected("a text in quotes");
  Expr result{.kind = Expr::Kind::message, .token = next_, .type = typing_.message};
  while (next_->kind == Token::Kind::string) {
    const Token& at = take();
    for (std::size_t i = 1; i + 1 < at.text.size(); ++i) {
      const bool is_escape = at.text[i] == '\\';
      if (is_escape) ++i;
      if (is_escape && std::string_view("\\\"'").find(at.text[i]) == std::string_view::npos) {
        throw Fault{&at, R"(a message is one line of plain text, with no escape but \" and \\)"};
      }
      result.text += at.text[i];
    }
  }
  return typing_.add(std::move(result));
}

}  // namespace grossone::cpp
