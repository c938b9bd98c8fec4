#include "host/model/tokens.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "host/base/text/rational.hpp"

namespace grossone::model {
namespace {

struct Spelling {
  std::string_view written;
  std::string_view meant;
};

constexpr Spelling kSymbols[] = {
    {"**", "^"}, {"<=", "<="}, {">=", ">="}, {"==", "=="}, {"!=", "!="}, {"&&", "&"},
    {"||", "|"}, {"−", "-"},   {"–", "-"},   {"—", "-"},   {"‐", "-"},   {"‑", "-"},
    {"‒", "-"},  {"×", "*"},   {"·", "*"},   {"⋅", "*"},   {"∗", "*"},   {"÷", "/"},
    {"∕", "/"},  {"⁄", "/"},   {"≤", "<="},  {"≥", ">="},  {"≠", "!="},  {"ˆ", "^"}};
constexpr Spelling kPrimes[] = {{"'", "'"},   {"′", "'"},  {"’", "'"},  {"‘", "'"},
                                {"´", "'"},   {"ʹ", "'"},  {"ʼ", "'"},  {"″", "''"},
                                {"\"", "''"}, {"”", "''"}, {"‴", "'''"}};
constexpr Spelling kRaisedSigns[] = {{"⁻", "-"}, {"⁺", "+"}};
constexpr Spelling kRaisedDigits[] = {{"⁰", "0"}, {"¹", "1"}, {"²", "2"}, {"³", "3"}, {"⁴", "4"},
                                      {"⁵", "5"}, {"⁶", "6"}, {"⁷", "7"}, {"⁸", "8"}, {"⁹", "9"}};
constexpr Spelling kSpaces[] = {{" "},      {"\t"},     {"\n"},     {"\r"},     {"\f"},
                                {"\v"},     {"\u00a0"}, {"\u2002"}, {"\u2003"}, {"\u2009"},
                                {"\u200a"}, {"\u200b"}, {"\u202f"}, {"\u3000"}, {"\ufeff"}};

/// Removes the spelling that `rest` starts with, and appends its meaning.
bool consume(std::string_view& rest, std::span<const Spelling> spellings, std::string& meaning) {
  for (const Spelling& spelling : spellings) {
    if (rest.empty() || rest[0] != spelling.written[0] || !rest.starts_with(spelling.written)) {
      continue;
    }
    rest.remove_prefix(spelling.written.size());
    meaning += spelling.meant;
    return true;
  }
  return false;
}

bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

std::size_t character_length(std::string_view text) {
  std::size_t length = 1;
  while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xc0U) == 0x80) {
    ++length;
  }
  return length;
}

/// Of an ASCII, accented or Greek letter; 0 for anything else.
std::size_t letter_length(std::string_view text) {
  if (text.empty()) return 0;
  const auto byte = static_cast<unsigned char>(text[0]);
  if (byte == '_' || (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z')) return 1;
  if (character_length(text) != 2 || text.starts_with("×") || text.starts_with("÷")) return 0;
  return byte == 0xc3 || byte == 0xce || byte == 0xcf || text.starts_with("µ") ? 2 : 0;
}

std::string take_bytes(std::string_view& rest, std::size_t count) {
  std::string bytes(rest.substr(0, count));
  rest.remove_prefix(count);
  return bytes;
}

std::string take_name(std::string_view& rest) {
  std::string name;
  while (!rest.empty()) {
    const std::size_t length = is_digit(rest[0]) ? 1 : letter_length(rest);
    if (length == 0) break;
    name += take_bytes(rest, length);
  }
  while (consume(rest, kPrimes, name)) {
  }
  return name;
}

std::string take_number(std::string_view& rest) {
  std::string number = take_bytes(rest, decimal_length(rest));
  // An exponent whose minus sign is typographic.
  if (number.find_first_of("eE") != std::string::npos) return number;
  if (!rest.starts_with('e') && !rest.starts_with('E')) return number;
  std::string_view after = rest.substr(1);
  std::string sign;
  if (!consume(after, kSymbols, sign) || sign != "-" || after.empty() || !is_digit(after[0])) {
    return number;
  }
  rest = after;
  const std::size_t digits = std::min(rest.find_first_not_of("0123456789"), rest.size());
  return number + "e-" + take_bytes(rest, digits);
}

/// A superscript becomes "^", a sign and a number.
bool take_superscript(std::string_view& rest, Place place, std::vector<Token>& tokens) {
  std::string_view after = rest;
  std::string sign;
  std::string digits;
  consume(after, kRaisedSigns, sign);
  while (consume(after, kRaisedDigits, digits)) {
  }
  if (digits.empty()) return false;
  rest = after;
  tokens.push_back({Token::Kind::symbol, "^", place});
  if (!sign.empty()) tokens.push_back({Token::Kind::symbol, sign, place});
  tokens.push_back({Token::Kind::number, digits, place});
  return true;
}

/// Of the longest of `names` that `rest` starts with, unless a number is longer.
std::size_t odd_name_length(std::string_view rest, const OddNames& names) {
  constexpr std::size_t kLongest = 32;
  if (names.empty()) return 0;
  std::string start = lower_case(rest.substr(0, kLongest));
  while (!start.empty() && !names.contains(start)) start.pop_back();
  return start.size() > decimal_length(rest) ? start.size() : 0;
}

void take_token(std::string_view& rest, Token token, const OddNames& odd_names,
                std::vector<Token>& tokens) {
  if (take_superscript(rest, token.place, tokens)) return;
  if (const std::size_t length = odd_name_length(rest, odd_names); length > 0) {
    token.kind = Token::Kind::name;
    token.text = take_bytes(rest, length);
    token.text += take_name(rest);  // an array's index, or primes
  } else if (decimal_length(rest) > 0) {
    token.kind = Token::Kind::number;
    token.text = take_number(rest);
  } else if (letter_length(rest) > 0) {
    token.kind = Token::Kind::name;
    token.text = take_name(rest);
  } else {
    token.kind = Token::Kind::symbol;
    if (!consume(rest, kSymbols, token.text)) token.text = take_bytes(rest, character_length(rest));
  }
  tokens.push_back(std::move(token));
}

}  // namespace

void PlacedText::append(std::string_view piece, Place first) {
  text += piece;
  places.pop_back();
  for (Place i = 0; i <= piece.size(); ++i) places.push_back(first + i);
}

void PlacedText::append(const PlacedText& other, std::size_t from, std::size_t to) {
  text.append(other.text, from, to - from);
  places.pop_back();
  for (std::size_t i = from; i <= to; ++i) places.push_back(other.places[i]);
}

Tokens::Tokens(const PlacedText& text, const OddNames& odd_names) {
  std::string_view rest = text.text;
  while (true) {
    const std::size_t space = space_length(rest);
    rest.remove_prefix(space);
    const Token next{.place = text.places[text.text.size() - rest.size()],
                     .after_space = space > 0};
    if (rest.empty()) {
      tokens_.push_back(next);
      return;
    }
    take_token(rest, next, odd_names, tokens_);
    if (tokens_.back().text.size() > kMaxTokenBytes) {
      throw Fault{next.place,
                  fmt::format("a name or number is limited to {} characters", kMaxTokenBytes)};
    }
  }
}

const Token& Tokens::peek(std::size_t ahead) const {
  return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
}

const Token& Tokens::take() {
  const Token& token = peek();
  if (!at_end()) ++next_;
  return token;
}

bool Tokens::accept(std::string_view symbol) {
  if (!peek().is(symbol)) return false;
  ++next_;
  return true;
}

void Tokens::expect(std::string_view symbol) {
  if (!accept(symbol)) throw expected(fmt::format("'{}'", symbol));
}

const Token& Tokens::expect_name() {
  if (peek().kind != Token::Kind::name) throw expected("a name");
  return take();
}

void Tokens::expect_end() const {
  if (peek().is(")")) throw Fault{peek().place, "this ')' has no '(' before it"};
  if (!at_end()) throw expected("an operator or the end of the line");
}

Fault Tokens::expected(std::string_view what) const {
  const Token& found = peek();
  if (at_end()) return {found.place, fmt::format("expected {}, but the line ends", what)};
  const auto first = static_cast<unsigned char>(found.text[0]);
  std::string message = first < ' ' || first == 0x7f
                            ? fmt::format("expected {}, but found a control character", what)
                            : fmt::format("expected {}, but found '{}'", what, found.text);
  const Token& last = tokens_[next_ > 0 ? next_ - 1 : 0];
  const bool after_value = next_ > 0 && (last.kind != Token::Kind::symbol || last.is(")"));
  if (after_value && (found.kind != Token::Kind::symbol || found.is("("))) {
    message += "; a product needs '*'";
  }
  return {found.place, message};
}

std::size_t space_length(std::string_view text) {
  std::string_view rest = text;
  std::string nothing;
  while (consume(rest, kSpaces, nothing)) {
  }
  return text.size() - rest.size();
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& byte : lower) {
    if (byte >= 'A' && byte <= 'Z') byte = static_cast<char>(byte - 'A' + 'a');
  }
  return lower;
}

}  // namespace grossone::model
