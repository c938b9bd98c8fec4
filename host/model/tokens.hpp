// The tokens of expressions and of .ode statements.
#pragma once

#include <set>

#include "host/model/source_map.hpp"

namespace grossone::model {

inline constexpr std::size_t kMaxTokenBytes = 1000;

/// Text that remembers where each byte came from, through continuation and array expansion.
struct PlacedText {
  std::string text;
  /// One for each byte, then one for the end.
  std::vector<Place> places{0};

  PlacedText() = default;
  PlacedText(std::string_view piece, Place first) { append(piece, first); }
  void append(std::string_view piece, Place first);
  void append(const PlacedText& other, std::size_t from, std::size_t to);
};

struct Token {
  enum class Kind : std::uint8_t { number, name, symbol, end };
  Kind kind = Kind::end;
  /// In ASCII where typography has another form. A name includes its primes.
  std::string text;
  Place place = 0;
  bool after_space = false;

  [[nodiscard]] bool is(std::string_view symbol) const {
    return kind == Kind::symbol && text == symbol;
  }
};

/// In lower case: see odd_names.hpp.
using OddNames = std::set<std::string, std::less<>>;

/// Any character that starts no number or name is a symbol, for the parser to refuse.
class Tokens {
 public:
  explicit Tokens(const PlacedText& text, const OddNames& odd_names = {});

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const;
  [[nodiscard]] bool at_end() const { return peek().kind == Token::Kind::end; }
  const Token& take();
  bool accept(std::string_view symbol);
  void expect(std::string_view symbol);
  const Token& expect_name();
  void expect_end() const;
  /// "expected WHAT, but found ..." at the next token.
  [[nodiscard]] Fault expected(std::string_view what) const;

  [[nodiscard]] std::size_t position() const { return next_; }
  void rewind(std::size_t position) { next_ = position; }

 private:
  std::vector<Token> tokens_;
  std::size_t next_ = 0;
};

/// The length of the white space, typographic kinds included, that `text` starts with.
std::size_t space_length(std::string_view text);

std::string lower_case(std::string_view text);

}  // namespace grossone::model
