// Splits assembly into lines of tokens.
#pragma once

#include <cstring>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "host/device/asm/program.hpp"

namespace grossone::assembly {

struct RegisterName {
  char bank;  ///< 'r' or 'x'
  int index;
};

/// The text lies in the source, which outlives the tokens. A token is small, since touching fresh
/// memory takes much of a short assembly's time.
struct Token {
  enum class Kind : std::uint8_t { name, number, string, symbol, end };
  Kind kind = Kind::end;
  /// The register that the name meant at its statement, if an alias gave it one: 'r' or 'x'.
  char bound_bank = 0;
  std::uint8_t bound_index = 0;
  /// Tells apart the `@name` labels of different macro expansions.
  int expansion = 0;
  std::string_view text;
  SourceLine where;
  /// In its line.
  std::uint32_t offset = 0;

  /// Inlined, a comparison with a literal needs no call.
  [[nodiscard, gnu::always_inline]] bool is(std::string_view symbol) const {
    return kind != Kind::string && text.size() == symbol.size() &&
           std::memcmp(text.data(), symbol.data(), symbol.size()) == 0;
  }
};

/// Ends with an `end` token.
using Line = std::vector<Token>;

/// An error at a token; the assembler adds the file's name.
struct Fault {
  Token token;
  std::string message;
};

/// Blank lines and comments are left out.
std::vector<Line> tokenize(std::string_view text, std::uint32_t file);

/// The text of the token's line, from that of its file.
std::string_view line_of(const Token& token, std::string_view text);

/// Reads one line's tokens.
class Cursor {
 public:
  explicit Cursor(std::span<const Token> tokens) : tokens_(tokens) {}

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(ahead, tokens_.size() - 1)];
  }
  [[nodiscard]] bool at_end() const { return peek().kind == Token::Kind::end; }
  [[nodiscard]] std::span<const Token> rest() const { return tokens_; }
  const Token& take() {
    const Token& token = tokens_.front();
    if (token.kind != Token::Kind::end) tokens_ = tokens_.subspan(1);
    return token;
  }
  bool accept(std::string_view symbol) {
    if (!peek().is(symbol)) return false;
    take();
    return true;
  }
  void expect(std::string_view symbol);
  const Token& expect(Token::Kind kind, std::string_view what);
  void expect_end() const;

 private:
  std::span<const Token> tokens_;
};

}  // namespace grossone::assembly
