// Assembly-time expressions and the names that they use.
#pragma once

#include <optional>
#include <unordered_map>

#include "host/device/asm/constant.hpp"
#include "host/device/asm/lexer.hpp"

namespace grossone::assembly {

/// Constants, labels and register names. `.name` belongs to the label before it, and `@name` to
/// one expansion of a macro or one round of a repeat.
class Symbols {
 public:
  static std::string qualified(const Token& name, std::string_view scope);

  void define(const Token& name, std::string_view scope, Constant value);
  void define_register(const Token& name, RegisterName target);
  /// Fixes the register that the name stands for now, if `.reg` has given it one.
  void bind_alias(Token& name) const;
  [[nodiscard]] const Constant* find(const Token& name, std::string_view scope) const;
  [[nodiscard]] std::optional<RegisterName> find_register(const Token& name) const;

 private:
  std::unordered_map<std::string, Constant> values_;
  std::unordered_map<std::string_view, RegisterName> registers_;
};

class Evaluator {
 public:
  /// `budget` counts down the steps that a whole assembly may take.
  Evaluator(const Symbols& symbols, std::string_view scope, Format format, long& budget)
      : symbols_(symbols), scope_(scope), format_(format), budget_(budget) {}

  /// These read one expression and stop at the first token that cannot continue it.
  std::int64_t integer(Cursor& cursor);
  Record record(Cursor& cursor, const Machine& machine);
  Constant value(Cursor& cursor, int level = 0);

 private:
  Constant unary(Cursor& cursor);
  Constant primary(Cursor& cursor);
  Constant call(const Token& name, Cursor& cursor);
  Constant sum(Cursor& cursor);

  const Symbols& symbols_;
  std::string_view scope_;
  Format format_;
  long& budget_;
  int depth_ = 0;
  std::vector<std::pair<std::string_view, std::int64_t>> indices_;
};

}  // namespace grossone::assembly
