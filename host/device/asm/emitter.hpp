// The assembler's back half: statements to code and data.
#pragma once

#include <deque>

#include "emu/isa.hpp"
#include "host/device/asm/capacity.hpp"
#include "host/device/asm/expression.hpp"
#include "host/device/asm/linkable.hpp"

namespace grossone::assembly {

/// Tokens expanded plus operands evaluated, for each word of program memory.
inline constexpr long kStepsPerWord = 200;

/// Takes statements in order, and encodes them at the end, once every label is known.
class Emitter {
 public:
  Emitter(const Machine& machine, Symbols& symbols, long& budget);

  /// Begins the program with compiled code, which must outlive the emitter.
  void adopt(Linkable& compiled);
  /// The label takes the address of the next item, in whichever memory that is.
  void label(const Token& name);
  /// An instruction or a data directive; `where` is the line that a debugger shows.
  void statement(const Token& name, Cursor operands, SourceLine where);
  /// Check shortages() afterwards: a program grows past the machine, to learn its whole size.
  Program finish();
  [[nodiscard]] const std::vector<Shortage>& shortages() const { return shortages_; }
  /// The statement that first did not fit.
  [[nodiscard]] const Token& overflow() const { return overflow_; }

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
  /// Throws Fault if no machine has `size` items.
  void outgrow(std::string_view key, int Machine::*knob, std::int64_t size, const Token& blamed);
  void resolve_compiled(const Linkable& compiled);
  void encode_instruction(const Pending& item);
  std::uint8_t register_field(Operand kind, Cursor& cursor, std::string_view scope) const;
  void last_operand(Operand kind, Instruction& instruction, Cursor& cursor, std::string_view scope);
  std::uint32_t series_address(Cursor& cursor, std::string_view scope) const;
  std::int64_t immediate(Cursor& cursor, std::string_view scope);

  const Machine& machine_;
  /// The machine, with the memories that the program needs so far.
  Machine grown_;
  std::vector<Shortage> shortages_;
  Token overflow_;
  Symbols& symbols_;
  long& budget_;
  Program program_;
  const Linkable* compiled_ = nullptr;
  std::string_view scope_;
  std::vector<std::pair<Token, std::string_view>> open_labels_;
  std::deque<Pending> pending_;
  std::unordered_map<std::string, std::size_t> literals_;
};

}  // namespace grossone::assembly
