// A program's instructions in the terms of its source.
#pragma once

#include "host/device/asm/program.hpp"

namespace grossone {

/// The lines of a program's sources, which must outlive this.
class SourceLines {
 public:
  explicit SourceLines(const Program& program);

  /// Empty if the file has no such line.
  [[nodiscard]] std::string_view text(SourceLine line) const;
  /// The instruction's line, without its indentation. Empty if it is unknown.
  [[nodiscard]] std::string_view text_at(std::uint32_t pc) const;

 private:
  const Program& program_;
  std::vector<std::vector<std::string_view>> files_;
};

/// Whether the instruction comes from a built-in file that the program includes.
bool is_included_firmware(const Program& program, std::uint32_t pc);

/// The routine of each instruction, and then a name for any address past them. Inlined code, which
/// has a label such as `heron.1`, belongs to the function that it came from.
std::vector<std::string> routine_names(const Program& program);

/// Whether it is the function's name, or that name with a number that tells overloads apart.
bool is_label_of(std::string_view label, std::string_view function);

}  // namespace grossone
