#include "host/device/asm/lexer.hpp"

#include <fmt/core.h>

#include <array>

#include "host/base/text/rational.hpp"

namespace grossone::assembly {
namespace {

constexpr std::string_view kGrossone = "①";

constexpr std::array<bool, 256> kInWord = [] {
  std::array<bool, 256> table{};
  for (int c = 0; c < 256; ++c) {
    table.at(c) = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
                  c == '_' || c == '.';
  }
  return table;
}();

bool in_word(char c) { return kInWord[static_cast<unsigned char>(c)]; }

bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\f'; }

std::size_t word_length(std::string_view text, std::size_t from) {
  while (from < text.size() && in_word(text[from])) ++from;
  return from;
}

/// Cuts `token.text`, which runs to the end of the line, down to its first token.
void scan(Token& token) {
  const std::string_view text = token.text;
  const auto cut = [&](Token::Kind kind, std::size_t length) {
    token.kind = kind;
    token.text = text.substr(0, length);
  };
  if (text[0] == ',') return cut(Token::Kind::symbol, 1);
  if (text[0] > '9' && in_word(text[0])) return cut(Token::Kind::name, word_length(text, 1));
  if (text.starts_with("0x")) return cut(Token::Kind::number, word_length(text, 2));
  if (const std::size_t length = decimal_length(text)) return cut(Token::Kind::number, length);
  if (text.starts_with(kGrossone)) return cut(Token::Kind::name, kGrossone.size());
  if (const std::size_t length = word_length(text, text.starts_with('@') ? 1 : 0)) {
    return cut(Token::Kind::name, length);
  }
  if (text.starts_with('"')) {
    const std::size_t close = text.find('"', 1);
    if (close == std::string_view::npos) throw Fault{token, "this string has no closing quote"};
    token.kind = Token::Kind::string;
    token.text = text.substr(1, close - 1);
    return;
  }
  for (const std::string_view pair : {"<<", ">>", "<=", ">=", "==", "!=", "&&", "||"}) {
    if (text.starts_with(pair)) return cut(Token::Kind::symbol, 2);
  }
  if (std::string_view("+-*/^(),:=<>!").find(text[0]) == std::string_view::npos) {
    throw Fault{token, "this character has no meaning in assembly"};
  }
  cut(Token::Kind::symbol, 1);
}

}  // namespace

std::vector<Line> tokenize(std::string_view text, std::uint32_t file) {
  std::vector<Line> lines;
  Line line;
  for (int number = 1; !text.empty(); ++number) {
    const std::string_view line_text = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line_text.size() + 1));
    line.clear();
    for (std::size_t at = 0;;) {
      while (at < line_text.size() && is_blank(line_text[at])) ++at;
      Token token{.text = line_text.substr(at),
                  .where = {file, number},
                  .offset = static_cast<std::uint32_t>(at)};
      if (token.text.empty() || token.text[0] == ';' || token.text[0] == '#') {
        token.text = token.text.substr(0, 0);
        line.push_back(token);
        break;
      }
      scan(token);
      at += token.text.size() + (token.kind == Token::Kind::string ? 2 : 0);
      line.push_back(token);
    }
    if (line.size() > 1) lines.push_back(line);
  }
  return lines;
}

std::string_view line_of(const Token& token, std::string_view text) {
  for (int number = 1; number < token.where.line; ++number) text.remove_prefix(text.find('\n') + 1);
  return text.substr(0, text.find('\n'));
}

void Cursor::expect(std::string_view symbol) {
  if (!accept(symbol)) throw Fault{peek(), fmt::format("expected '{}'", symbol)};
}

const Token& Cursor::expect(Token::Kind kind, std::string_view what) {
  if (peek().kind != kind) throw Fault{peek(), fmt::format("expected {}", what)};
  return take();
}

void Cursor::expect_end() const {
  if (!at_end()) throw Fault{peek(), "expected the end of the line"};
}

}  // namespace grossone::assembly
