#include "host/compiler/cpp/tokens.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <unordered_map>

#include "host/base/text/source.hpp"
#include "host/device/asm/firmware.hpp"

namespace grossone::cpp {
namespace {

constexpr std::size_t kMostFiles = 200;
constexpr std::size_t kMostTokens = 1'000'000;
constexpr std::string_view kFirmwareFolder = "firmware/";

struct Feature {
  /// With spaces between them.
  std::string_view words;
  /// Empty for the words of the subset.
  std::string_view name;
  std::string_view advice;
};

constexpr auto kFeatures = std::to_array<Feature>({
    {"and auto bool break case catch const constexpr continue default do double else enum extern "
     "false for if inline int long namespace not operator or return static static_assert "
     "static_cast struct switch true try using void while"},
    {"template typename concept requires", "templates"},
    {"new delete", "heap", "use a fixed array"},
    {"nullptr this", "pointers", "use a reference"},
    {"class union virtual private public protected friend explicit mutable", "classes",
     "use a struct and free functions"},
    {"unsigned signed short char char8_t char16_t char32_t wchar_t",
     "integer types but int and long"},
    {"float", "float", "use Record"},
    {"goto", "goto"},
    {"throw", "throw", "call fail(\"text\")"},
    {"typedef", "typedef", "write using NAME = TYPE"},
    {"sizeof alignof alignas decltype typeid", "queries about types"},
    {"const_cast dynamic_cast reinterpret_cast", "casts but static_cast"},
    {"volatile register thread_local consteval constinit noexcept export", "such specifier"},
    {"asm", "inline assembly", "each instruction has a function"},
    {"co_await co_return co_yield", "coroutines"},
    {"bitand bitor xor compl and_eq or_eq xor_eq not_eq", "such spelling of an operator"},
});

const Feature* feature_of(std::string_view word) {
  static const auto features = [] {
    std::unordered_map<std::string_view, const Feature*, NameHash> table;
    for (const Feature& feature : kFeatures) {
      for (std::string_view rest = feature.words; !rest.empty();) {
        const std::string_view first = rest.substr(0, rest.find(' '));
        table.emplace(first, &feature);
        rest.remove_prefix(std::min(rest.size(), first.size() + 1));
      }
    }
    return table;
  }();
  const auto found = features.find(word);
  return found == features.end() ? nullptr : found->second;
}

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_'; }

}  // namespace

Fault outside_subset(const Token& token, std::string_view feature, std::string_view advice) {
  return {&token,
          fmt::format("device C++ has no {}{}{}", feature, advice.empty() ? "" : "; ", advice)};
}

void refuse_feature(const Token& token) {
  if (token.is("->") || token.is("*") || token.is("&")) {
    throw outside_subset(token, "pointers", "use a reference");
  }
  if (token.is("<=>")) throw outside_subset(token, "operator <=>", "call cmp(a, b)");
  const Feature* feature = token.kind == Token::Kind::keyword ? feature_of(token.text) : nullptr;
  if (feature == nullptr || feature->name.empty()) return;
  throw outside_subset(token, fmt::format("{} ('{}')", feature->name, token.text), feature->advice);
}

class Sources::Lexer {
 public:
  Lexer(Sources& sources, std::uint32_t file)
      : sources_(sources), rest_(sources.files_[file].text), line_{file, 1} {}

  void run() {
    for (Token token = next(); token.kind != Token::Kind::end; token = next()) {
      if (sources_.tokens_.size() == kMostTokens)
        throw sources_.error(token, fmt::format("a program has at most {} tokens", kMostTokens));
      token.is("#") ? directive(token) : sources_.tokens_.push_back(token);
    }
    if (!guard_.text.empty()) throw sources_.error(guard_, "this #ifndef has no #endif");
  }

 private:
  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  [[noreturn]] void refuse(std::string_view message) const {
    throw sources_.error(Token{rest_.substr(0, 1), line_}, message);
  }

  void skip_blanks() {
    while (!rest_.empty()) {
      std::size_t size = 0;
      for (; size < rest_.size() && static_cast<unsigned char>(rest_[size]) <= ' '; ++size) {
        line_.line += static_cast<int>(rest_[size] == '\n');
      }
      rest_.remove_prefix(size);
      if (rest_.starts_with("//")) {
        size = rest_.find('\n');
        // As for any compiler, a backslash at the end carries the comment on.
        while (size != std::string_view::npos &&
               rest_[rest_.find_last_not_of(" \t", size - 1)] == '\\') {
          size = rest_.find('\n', size + 1);
          ++line_.line;
        }
        take(size);
      } else if (rest_.starts_with("/*")) {
        size = rest_.find("*/", 2);
        if (size == std::string_view::npos) refuse("this comment has no end");
        line_.line += static_cast<int>(std::ranges::count(take(size + 2), '\n'));
      } else {
        return;
      }
    }
  }

  Token next() {
    skip_blanks();
    if (rest_.empty()) return {rest_, line_};
    const auto at = [&](std::size_t i) { return i < rest_.size() ? rest_[i] : '\0'; };
    std::size_t size = 1;
    if (is_letter(at(0))) {
      while (is_letter(at(size)) || is_digit(at(size))) ++size;
      const std::string_view word = take(size);
      return {word, line_, feature_of(word) == nullptr ? Token::Kind::name : Token::Kind::keyword};
    }
    if (is_digit(at(0)) || (at(0) == '.' && is_digit(at(1)))) {
      const auto is_sign = [&] {
        return (at(size) == '+' || at(size) == '-') && (at(size - 1) | 0x20) == 'e';
      };
      while (is_letter(at(size)) || is_digit(at(size)) || at(size) == '.' || at(size) == '\'' ||
             is_sign())
        ++size;
      return {take(size), line_, Token::Kind::number};
    }
    if (at(0) == '"') {
      for (; at(size) != '"'; size += at(size) == '\\' && at(size + 1) != '\n' ? 2 : 1) {
        if (at(size) == '\n' || at(size) == '\0') refuse("this string has no end");
      }
      return {take(size + 1), line_, Token::Kind::string};
    }
    return {take(symbol_size()), line_, Token::Kind::symbol};
  }

  [[nodiscard]] std::size_t symbol_size() const {
    const char first = rest_[0];
    const auto then = [&](std::size_t place, char letter) -> std::size_t {
      return place < rest_.size() && rest_[place] == letter ? 1 : 0;
    };
    switch (first) {
      case '(':
      case ')':
      case '{':
      case '}':
      case '[':
      case ']':
      case ';':
      case ',':
      case '?':
      case '~':
      case '#': return 1;
      case '.': return rest_.starts_with("...") ? 3 : 1;
      case ':': return 1 + then(1, ':');
      case '*':
      case '/':
      case '%':
      case '^':
      case '!':
      case '=': return 1 + then(1, '=');
      case '+':
      case '&':
      case '|': return 1 + then(1, '=') + then(1, first);
      case '-': return 1 + then(1, '=') + then(1, '-') + then(1, '>');
      case '<':
      case '>':
        if (rest_.starts_with("<=>")) return 3;
        return then(1, first) != 0 ? 2 + then(2, '=') : 1 + then(1, '=');
      default: break;
    }
    if (rest_[0] == '\'') refuse("device C++ has no characters");
    refuse(rest_.starts_with("①") ? "write G for ①"
                                  : "C++ has no such sign; names and operators are plain ASCII");
  }

  // Each file is read once, so `#pragma once` and an include guard have nothing to add.
  void directive(const Token& hash) {
    const Token word = next();
    if (word.is("include")) {
      skip_blanks();
      const bool angled = rest_.starts_with('<');
      const std::size_t end = rest_.find_first_of(angled ? ">\n" : "\"\n", 1);
      if ((!angled && !rest_.starts_with('"')) || end == std::string_view::npos ||
          rest_[end] == '\n') {
        refuse("expected \"FILE\" or <grossone/kernel.hpp>");
      }
      const Token name{take(end + 1), line_};
      sources_.include(name, name.text.substr(1, end - 1), angled);
    } else if (word.is("pragma")) {
      take(rest_.find('\n'));
    } else if (word.is("endif") && !guard_.text.empty()) {
      guard_ = {};
    } else if (const Token name = next(); word.is("ifndef") && guard_.text.empty() &&
                                          next().is("#") && next().is("define") &&
                                          next().is(name.text)) {
      guard_ = hash;
    } else {
      throw sources_.error(
          hash, "device C++ has no macros, and no directive but #include; use constexpr");
    }
  }

  Sources& sources_;
  std::string_view rest_;
  SourceLine line_;
  Token guard_;
};

Sources::Sources(SourceFile main, Includes includes, bool is_method)
    : includes_(includes), files_{std::move(main)}, firmware_{false} {
  if (is_method)
    read({"firmware/before", "#include <grossone/method.hpp>\nnamespace method {"}, true);
  Lexer(*this, 0).run();
  if (is_method) read({"firmware/after", "}\n#include \"ode/fixed_steps.hpp\""}, true);
  const std::string_view text = files_.front().text;
  const std::size_t end = text.find_last_not_of(" \t\n") + 1;
  tokens_.push_back({text.substr(end, 0),
                     {0, 1 + static_cast<int>(std::ranges::count(text.substr(0, end), '\n'))}});
}

void Sources::read(SourceFile file, bool is_firmware) {
  const auto number = static_cast<std::uint32_t>(files_.size());
  if (is_firmware && file.name == "firmware/kernel.hpp") kernel_ = number;
  files_.push_back(std::move(file));
  firmware_.push_back(is_firmware);
  Lexer(*this, number).run();
}

void Sources::include(const Token& at, std::string_view name, bool angled) {
  namespace fs = std::filesystem;
  if (name == "grossone/kernel_host.hpp") return;
  if (files_.size() == kMostFiles)
    throw error(at, fmt::format("a program has at most {} files", kMostFiles));
  const auto is_new = [&](const std::string& path, bool is_firmware) {
    std::error_code ignored;
    for (std::size_t i = 0; i < files_.size(); ++i) {
      if (firmware_[i] == is_firmware &&
          (is_firmware ? files_[i].name == path : fs::equivalent(files_[i].name, path, ignored)))
        return false;
    }
    return true;
  };
  if (!angled && includes_ != Includes::firmware && !is_firmware(at)) {
    const std::string path =
        (fs::path(files_[at.line.file].name).parent_path() / name).lexically_normal();
    std::string text;
    try {
      if (includes_ != Includes::anywhere)
        require_inside(path, fs::path(files_[0].name).parent_path());
      if (std::error_code ignored; fs::exists(path, ignored)) text = read_text(path) + "\n";
    } catch (const InputError& refusal) {
      throw error(at, refusal.what());
    }
    if (!text.empty()) return is_new(path, false) ? read({path, std::move(text)}, false) : void();
  }
  constexpr std::string_view kLibrary = "grossone/";
  if (angled && !name.starts_with(kLibrary)) {
    throw error(
        at, "device C++ has no standard library; <grossone/kernel.hpp> has all that it can use");
  }
  if (name.starts_with(kLibrary)) name.remove_prefix(kLibrary.size());
  const auto file = std::ranges::find(firmware_files(), name, &FirmwareFile::name);
  if (file == firmware_files().end() || name.ends_with(".s"))
    throw error(at, "there is no such file of device C++");
  std::string path = std::string(kFirmwareFolder).append(name);
  if (is_new(path, true)) read({std::move(path), std::string(file->text)}, true);
}

InputError Sources::error(const Token& token, std::string_view message) const {
  const SourceFile& file = files_[token.line.file];
  const std::string_view text = file.text;
  const auto place = static_cast<std::size_t>(token.text.data() - text.data());
  const std::size_t first = text.substr(0, place).rfind('\n') + 1;
  const std::string_view line = text.substr(first, text.find('\n', place) - first);
  return error_at(file.name, token.line.line, line, place - first, message);
}

InputError Sources::error(SourceLine line, std::string_view message) const {
  const auto token = std::ranges::find(tokens_, line, &Token::line);
  return error(token == tokens_.end() ? tokens_.back() : *token, message);
}

}  // namespace grossone::cpp
