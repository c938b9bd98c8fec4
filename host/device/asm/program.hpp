// An assembled program: what the driver loads, and what tools need to explain it.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "emu/format.hpp"

namespace grossone {

struct SourceFile {
  std::string name;
  std::string text;
  bool operator==(const SourceFile&) const = default;
};

struct SourceLine {
  std::uint32_t file = 0;  ///< index into Program::sources
  int line = 0;            ///< from 1
  bool operator==(const SourceLine&) const = default;
};

enum class Section : std::uint8_t { code, records, words };

struct Label {
  Section section = Section::code;
  std::uint32_t address = 0;
  bool operator==(const Label&) const = default;
};

struct Program {
  /// The machine it was assembled for: digits are in this format, and code may rely on the length.
  Format format = Format::binary64;
  int length = 0;

  std::vector<std::uint64_t> code;
  std::vector<Record> records;  ///< data memory from address 0
  std::vector<std::int64_t> words;
  std::uint32_t entry = 0;

  /// `fail "text"` traps with kFirstMessage plus the text's index here.
  static constexpr std::uint32_t kFirstMessage = 0x10000;
  std::vector<std::string> messages;

  /// A local label is stored as "routine.name"; one inside a macro's expansion is not stored.
  std::map<std::string, Label, std::less<>> labels;
  std::vector<SourceFile> sources;
  /// One for each instruction, or empty. An expansion belongs to the line that invoked the macro.
  std::vector<SourceLine> lines;

  bool operator==(const Program&) const = default;

  /// Throws InputError if there is no such label.
  [[nodiscard]] std::uint32_t address_of(std::string_view label) const;
  /// The last label that is not local at or before pc; empty if there is none.
  [[nodiscard]] std::string routine_at(std::uint32_t pc) const;
  /// "FILE:LINE"; empty if unknown.
  [[nodiscard]] std::string place_of(std::uint32_t pc) const;
};

}  // namespace grossone
