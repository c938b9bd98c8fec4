#include "host/device/asm/expression.hpp"

#include <fmt/core.h>

#include <charconv>

#include "host/base/text/rational.hpp"

namespace grossone::assembly {
namespace {

constexpr int kMaxNesting = 100;
constexpr int kSumLevel = 5;

bool is_grossone(const Token& token) { return token.is("G") || token.is("①"); }

/// How tightly a binary operator binds; 0 for any other token.
int level_of(const Token& token) {
  if (token.kind != Token::Kind::symbol || token.is(",") || token.is(")")) return 0;
  if (token.is("*") || token.is("/")) return kSumLevel + 1;
  if (token.is("+") || token.is("-")) return kSumLevel;
  if (token.is("<<") || token.is(">>")) return 4;
  if (token.is("&&")) return 2;
  if (token.is("||")) return 1;
  for (const char* relation : {"<", ">", "<=", ">=", "==", "!="}) {
    if (token.is(relation)) return 3;
  }
  return 0;
}

Constant truth(bool value) { return Constant(value ? 1 : 0); }

bool is_true(const Constant& value) { return value.compare({}) != 0; }

Constant combine(std::string_view operation, Constant left, Constant right) {
  if (operation == "-") right.negate();
  if (operation == "+" || operation == "-" || operation == "*" || operation == "/") {
    (left.*(operation == "*"   ? &Constant::multiply
            : operation == "/" ? &Constant::divide
                               : &Constant::add))(std::move(right));
    return left;
  }
  const int order = left.compare(right);
  if (operation == "<<" || operation == ">>") return left.shifted(right, operation == "<<");
  if (operation == "&&") return truth(is_true(left) && is_true(right));
  if (operation == "||") return truth(is_true(left) || is_true(right));
  if (operation == "==") return truth(order == 0);
  if (operation == "!=") return truth(order != 0);
  if (operation == "<") return truth(order < 0);
  if (operation == ">") return truth(order > 0);
  return truth(operation == "<=" ? order <= 0 : order >= 0);
}

/// Runs `action`, and pins an arithmetic error on `token`.
template <class Action>
auto blame(const Token& token, Action action) {
  try {
    return action();
  } catch (const std::domain_error& error) {
    throw Fault{token, error.what()};
  }
}

Constant number(const Token& token) {
  std::int64_t whole = 0;
  const char* last = token.text.data() + token.text.size();
  const auto [end, error] = std::from_chars(token.text.data(), last, whole);
  if (error == std::errc{} && end == last) return Constant(whole);
  if (!token.text.starts_with("0x")) return Constant(*parse_decimal(token.text));
  mpz_class value;
  if (value.set_str(std::string(token.text.substr(2)), 16) != 0) {
    throw Fault{token, "this is not a hexadecimal number"};
  }
  return Constant(value);
}

std::optional<RegisterName> numbered_register(std::string_view name) {
  if (name[0] != 'r' && name[0] != 'x') return std::nullopt;
  int index = 0;
  const char* last = name.data() + name.size();
  const auto [end, error] = std::from_chars(name.data() + 1, last, index);
  return error == std::errc{} && end == last ? std::optional(RegisterName{name[0], index})
                                             : std::nullopt;
}

}  // namespace

std::string Symbols::qualified(const Token& name, std::string_view scope) {
  if (name.text.starts_with('@'))
    return std::string(name.text) + '#' + std::to_string(name.expansion);
  return std::string(name.text.starts_with('.') ? scope : "").append(name.text);
}

void Symbols::define(const Token& name, std::string_view scope, Constant value) {
  if (is_grossone(name) || find_register(name) ||
      !values_.emplace(qualified(name, scope), std::move(value)).second) {
    throw Fault{name, fmt::format("'{}' is already defined", name.text)};
  }
}

void Symbols::define_register(const Token& name, RegisterName target) {
  if (is_grossone(name) || find(name, "") != nullptr ||
      (find_register(name) && !registers_.contains(name.text))) {
    throw Fault{name, fmt::format("'{}' is already defined", name.text)};
  }
  registers_[name.text] = target;
}

const Constant* Symbols::find(const Token& name, std::string_view scope) const {
  const auto found = values_.find(qualified(name, scope));
  return found == values_.end() ? nullptr : &found->second;
}

void Symbols::bind_alias(Token& name) const {
  if (name.kind != Token::Kind::name || numbered_register(name.text)) return;
  const auto found = registers_.find(name.text);
  if (found == registers_.end()) return;
  name.bound_bank = found->second.bank;
  name.bound_index = static_cast<std::uint8_t>(found->second.index);
}

std::optional<RegisterName> Symbols::find_register(const Token& name) const {
  if (name.kind != Token::Kind::name) return std::nullopt;
  if (name.bound_bank != 0) return RegisterName{name.bound_bank, name.bound_index};
  if (const std::optional<RegisterName> plain = numbered_register(name.text)) return plain;
  const auto found = registers_.find(name.text);
  return found == registers_.end() ? std::nullopt : std::optional(found->second);
}

std::int64_t Evaluator::integer(Cursor& cursor) {
  return blame(cursor.peek(), [&] { return value(cursor).integer(); });
}

Record Evaluator::record(Cursor& cursor, const Machine& machine) {
  return blame(cursor.peek(), [&] { return value(cursor).record(machine); });
}

Constant Evaluator::value(Cursor& cursor, int level) {
  Constant left = unary(cursor);
  while (true) {
    const Token& next = cursor.peek();
    // The paper's positional form writes a sum with no sign: 14.3G^56.2 5.4G^0.
    const bool positional = next.kind == Token::Kind::number && is_grossone(cursor.peek(1));
    const int next_level = positional ? kSumLevel : level_of(next);
    if (next_level <= level) return left;
    if (!positional) cursor.take();
    Constant right = value(cursor, next_level);
    left = blame(next, [&] {
      return combine(positional ? "+" : next.text, std::move(left), std::move(right));
    });
  }
}

Constant Evaluator::unary(Cursor& cursor) {
  const Token& first = cursor.peek();
  if (--budget_ < 0) throw Fault{first, "the assembly takes too many steps"};
  if (++depth_ > kMaxNesting) {
    throw Fault{first, fmt::format("nested more than {} levels deep", kMaxNesting)};
  }
  Constant result = blame(first, [&] {
    if (cursor.accept("-")) return combine("-", {}, unary(cursor));
    if (cursor.accept("+")) return unary(cursor);
    if (cursor.accept("!")) return truth(!is_true(unary(cursor)));
    Constant base = primary(cursor);
    if (first.kind == Token::Kind::number && is_grossone(cursor.peek())) {
      return combine("*", std::move(base), unary(cursor));
    }
    if (cursor.accept("^")) base.raise(unary(cursor));
    return base;
  });
  --depth_;
  return result;
}

Constant Evaluator::primary(Cursor& cursor) {
  if (cursor.accept("(")) {
    Constant inner = value(cursor);
    cursor.expect(")");
    return inner;
  }
  if (cursor.peek().kind == Token::Kind::number) return number(cursor.take());
  const Token& name = cursor.expect(Token::Kind::name, "a number or a name");
  if (is_grossone(name)) return Constant(1, kPowerUnit);
  if (cursor.accept("(")) {
    Constant result = call(name, cursor);
    cursor.expect(")");
    return result;
  }
  for (auto index = indices_.rbegin(); index != indices_.rend(); ++index) {
    if (name.is(index->first)) return Constant(index->second);
  }
  if (const Constant* known = symbols_.find(name, scope_)) return *known;
  if (name.is("pi")) {
    const mpq_class bits = 400;
    return Constant(call_builtin("pi", {&bits, 1}, format_));
  }
  throw Fault{name, symbols_.find_register(name)
                        ? fmt::format("'{}' is a register, and a number is needed", name.text)
                        : fmt::format("'{}' is not defined", name.text)};
}

Constant Evaluator::call(const Token& name, Cursor& cursor) {
  if (name.is("O")) return Constant::big_o(value(cursor));
  if (name.is("sum")) return sum(cursor);
  if (name.is("defined")) {
    return truth(symbols_.find(cursor.expect(Token::Kind::name, "a name"), scope_) != nullptr);
  }
  std::vector<mpq_class> arguments;
  do {
    arguments.push_back(value(cursor).finite());
  } while (cursor.accept(","));
  mpq_class result = call_builtin(name.text, arguments, format_);
  return result.get_den() == 1 && result.get_num().fits_sint_p()
             ? Constant(result.get_num().get_si())
             : Constant(std::move(result));
}

// sum(j, first, last, expression)
Constant Evaluator::sum(Cursor& cursor) {
  const Token& name = cursor.expect(Token::Kind::name, "the name of the index");
  cursor.expect(",");
  const std::int64_t first = integer(cursor);
  cursor.expect(",");
  const std::int64_t last = integer(cursor);
  cursor.expect(",");
  Constant total;
  for (std::int64_t index = first; index <= last && index < INT64_MAX; ++index) {
    Cursor body = cursor;
    indices_.emplace_back(name.text, index);
    total.add(value(body));
    indices_.pop_back();
    if (!body.peek().is(")")) body.expect(")");
  }
  for (int open = 0; !cursor.at_end() && (open > 0 || !cursor.peek().is(")"));) {
    const Token& token = cursor.take();
    open += static_cast<int>(token.is("(")) - static_cast<int>(token.is(")"));
  }
  return total;
}

}  // namespace grossone::assembly
