// Device C++ as tokens, with its includes read.
#pragma once

#include <cstring>
#include <deque>
#include <string_view>

#include "host/device/asm/assembler.hpp"

namespace grossone::cpp {

struct Token {
  enum class Kind : std::uint8_t { end, name, keyword, number, string, symbol };
  /// Points into the source. A string has its quotes.
  std::string_view text;
  SourceLine line;
  Kind kind = Kind::end;

  /// Inlined, a comparison with a literal needs no call.
  [[nodiscard, gnu::always_inline]] bool is(std::string_view word) const {
    return text.size() == word.size() && std::memcmp(text.data(), word.data(), word.size()) == 0;
  }
};

/// Looking names up is much of the front end's time, and they are short.
struct NameHash {
  std::size_t operator()(std::string_view name) const noexcept {
    std::size_t hash = 0;
    for (const char letter : name) hash = 33 * hash + static_cast<unsigned char>(letter);
    return hash;
  }
};

/// What the front end throws. Sources::error makes an InputError of it.
struct Fault {
  const Token* token = nullptr;
  std::string message;
};

/// "device C++ has no FEATURE", and what to write in its place.
Fault outside_subset(const Token& token, std::string_view feature, std::string_view advice = "");
/// Throws that, if the token is a keyword or a symbol of a feature that the subset lacks.
void refuse_feature(const Token& token);

class Sources {
 public:
  /// The tokens of a method stand between those of firmware/method.hpp and its loop. Throws
  /// InputError.
  Sources(SourceFile main, Includes includes, bool is_method = false);

  /// The last one is the end.
  [[nodiscard]] const std::vector<Token>& tokens() const { return tokens_; }
  [[nodiscard]] const std::deque<SourceFile>& files() const { return files_; }
  [[nodiscard]] bool is_firmware(const Token& token) const { return firmware_[token.line.file]; }
  [[nodiscard]] bool is_kernel(const Token& token) const { return token.line.file == kernel_; }

  [[nodiscard]] InputError error(const Token& token, std::string_view message) const;
  /// Points at the line's first token.
  [[nodiscard]] InputError error(SourceLine line, std::string_view message) const;

 private:
  class Lexer;
  void include(const Token& at, std::string_view name, bool angled);
  void read(SourceFile file, bool is_firmware);

  Includes includes_;
  std::deque<SourceFile> files_;
  std::vector<bool> firmware_;
  std::uint32_t kernel_ = UINT32_MAX;
  std::vector<Token> tokens_;
};

}  // namespace grossone::cpp
