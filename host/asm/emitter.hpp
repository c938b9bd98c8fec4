// The assembler's back half: statements to code and data.
#pragma once

#include "emu/isa.hpp"
#include "host/asm/expression.hpp"

namespace grossone::assembly {

/// Takes statements in order, and encodes them at the end, once every label is known.
class Emitter {
 public:
  Emitter(const Machine& machine, Symbols& symbols, long& budget);

  /// The label takes the address of the next item, in whichever memory that is.
  void label(const Token& name);
  /// An instruction or a data directive; `where` is the line that a debugger shows.
  void statement(const Token& name, Cursor operands, SourceLine where);
  Program finish();

  [[nodiscard]] Evaluator evaluator() const { return evaluator(scope_); }
  [[nodiscard]] std::string_view scope() const { return scope_; }
  /// Reads `r3`, `x3`, a name given by `.reg`, or `r(expression)`.
  std::optional<RegisterName> accept_register(Cursor& cursor, std::string_view scope) const;

 private:
  struct Pending {
    Token name;
    Line operands;
    std::string_view scope;
    std::size_t address;
  };

  [[nodiscard]] Evaluator evaluator(std::string_view scope) const {
    return {symbols_, scope, machine_.format, budget_};
  }
  std::size_t reserve(Section section, std::int64_t count, const Token& blamed);
  void encode_instruction(const Pending& item);
  std::uint8_t register_field(Operand kind, Cursor& cursor, std::string_view scope) const;
  void last_operand(Operand kind, Instruction& instruction, Cursor& cursor, std::string_view scope);
  std::int64_t immediate(Cursor& cursor, std::string_view scope);

  const Machine& machine_;
  Symbols& symbols_;
  long& budget_;
  Program program_;
  std::string_view scope_;
  std::vector<std::pair<Token, std::string_view>> open_labels_;
  std::vector<Pending> pending_;
  std::unordered_map<std::string, std::size_t> literals_;
};

}  // namespace grossone::assembly
