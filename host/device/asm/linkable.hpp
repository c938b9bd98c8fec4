// Compiled code, on its way to being joined with assembly.
#pragma once

#include <optional>

#include "host/device/asm/assembler.hpp"

namespace grossone {

struct Linkable {
  /// It keeps its addresses. Its labels and its entry are given below.
  Program program;
  std::optional<std::uint32_t> entry;
  /// Labels that the assembly can use.
  std::vector<std::pair<std::string, Label>> exports;
  /// Numbers that it can use.
  std::vector<std::pair<std::string, std::int64_t>> constants;
  /// Labels for tools alone, which are changed if the name is taken.
  std::vector<std::pair<std::string, Label>> names;
  /// A label of the assembly, and the instruction to whose immediate its address is added.
  std::vector<std::pair<std::string, std::uint32_t>> imports;
};

/// Assembles `source` behind the compiled code. Throws as `assemble` does.
Program link(Linkable compiled, SourceFile source, const Machine& machine);

}  // namespace grossone
