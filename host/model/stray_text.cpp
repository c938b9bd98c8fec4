#include "host/model/stray_text.hpp"

#include <algorithm>

#include "host/model/scope.hpp"

namespace grossone::model {
namespace {

const std::vector<std::string>& keywords() {
  static const std::vector<std::string> words{
      "par",   "param",   "params", "parameter", "parameters", "number", "num",     "init",
      "aux",   "global",  "wiener", "table",     "tabular",    "markov", "options", "volterra",
      "solve", "special", "export", "set",       "bdry",       "only",   "done",    "mksol"};
  return words;
}

bool is_short_for_keyword(const std::string& word) {
  return std::ranges::any_of(keywords(), [&](const auto& full) { return full.starts_with(word); });
}

bool is_one_of(const Token& token, std::string_view symbols) {
  return token.kind == Token::Kind::symbol && token.text.size() == 1 &&
         symbols.find(token.text[0]) != std::string_view::npos;
}

}  // namespace

bool is_stray_text(const Tokens& line) {
  bool assigns = false;
  bool has_operand = false;
  bool only_names = true;
  for (std::size_t i = 0; line.peek(i).kind != Token::Kind::end; ++i) {
    const Token& token = line.peek(i);
    assigns = assigns || token.is("=");
    has_operand = has_operand || token.kind != Token::Kind::symbol;
    only_names = only_names && (token.kind == Token::Kind::name || is_one_of(token, ",;"));
  }
  const Token& first = line.peek();
  const Token& second = line.peek(1);
  if (first.is("@") || first.is("!")) return false;
  if (!has_operand || is_one_of(first, ";$:")) return true;
  if (first.kind != Token::Kind::name) {
    // One sign and a formula may be the rest of the line above, which lacks its '\'.
    return !assigns && is_one_of(first, "-*/=~_") && is_one_of(second, "-*/=~_^") &&
           !second.after_space;
  }
  if (first.text.ends_with('\'')) return false;
  const std::string word = lower_case(first.text);
  if (second.kind == Token::Kind::end) {
    return !std::string_view("done").starts_with(word) && word != "par" && word != "init";
  }
  const bool hyphenated = second.is("-") && !second.after_space && word.size() > 3;
  if (second.kind == Token::Kind::symbol && !is_one_of(second, ":,.") && !hyphenated) return false;
  const bool near_keyword = is_short_for_keyword(word) || !suggestion(word, keywords()).empty();
  if (!assigns) {
    if (word[0] == 'p' || word[0] == 'n') {
      // A list of bare parameters, or a value without its '='.
      return near_keyword ? !only_names && line.peek(2).kind != Token::Kind::number : true;
    }
    if (word[0] == 'w' && near_keyword) return !only_names;  // as 'weiner'
    return !is_short_for_keyword(word);
  }
  // Any word with such a first letter is a keyword.
  if (near_keyword || std::string_view("pniagb").find(word[0]) != std::string_view::npos)
    return false;
  const Token& third = line.peek(2);
  if (second.kind == Token::Kind::number) return word.size() > 2;  // as "Fig 2: g=1"
  return second.kind == Token::Kind::name && !second.text.ends_with('\'') &&
         (third.kind == Token::Kind::name || is_one_of(third, ",:")) && word.size() > 2;
}

}  // namespace grossone::model
