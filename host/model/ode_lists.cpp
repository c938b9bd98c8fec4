#include "host/model/ode_lists.hpp"

#include <algorithm>

#include "host/model/formula.hpp"

namespace grossone::model {
namespace {

bool ends_word(const Token& token) {
  return token.kind == Token::Kind::end || token.after_space || token.is(",") || token.is(";");
}

std::string next_word(Tokens& tokens) {
  const std::size_t start = tokens.position();
  std::string word = take_word(tokens);
  tokens.rewind(start);
  return word;
}

}  // namespace

bool accept_separators(Tokens& tokens) {
  bool any = false;
  while (tokens.accept(",") || tokens.accept(";")) any = true;
  return any;
}

bool list_goes_on(Tokens& tokens) {
  const bool separated = accept_separators(tokens) || tokens.peek().after_space;
  if (!separated) tokens.expect_end();
  return !tokens.at_end();
}

std::string take_word(Tokens& tokens) {
  std::string word;
  if (tokens.peek().is(",") || tokens.peek().is(";")) return word;
  do {
    word += tokens.take().text;
  } while (!ends_word(tokens.peek()));
  return word;
}

bool at_remark(Tokens& tokens) {
  const Token& first = tokens.peek();
  const bool whole = ends_word(tokens.peek(1));
  if (first.kind == Token::Kind::name && (whole || tokens.peek(1).is("("))) return false;
  // A number may be the rest of a value with a decimal comma.
  if (first.kind == Token::Kind::number && whole) return false;
  return next_word(tokens).find('=') == std::string::npos;
}

bool at_text_value(Tokens& tokens) {
  const std::string word = next_word(tokens);
  if (std::ranges::count(word, '(') != std::ranges::count(word, ')')) return false;
  const std::size_t start = tokens.position();
  bool is_text = true;
  try {
    parse_formula(tokens, Grammar::ode);
    is_text = !ends_word(tokens.peek());
  } catch (const Fault& fault) {
    if (fault.unsupported) throw;
  }
  tokens.rewind(start);
  return is_text;
}

std::string leading_number(const Tokens& tokens) {
  const bool negative = tokens.peek().is("-");
  const Token& digits = tokens.peek(negative || tokens.peek().is("+") ? 1 : 0);
  if (digits.kind != Token::Kind::number) return "0";
  return (negative ? "-" : "") + digits.text;
}

}  // namespace grossone::model
