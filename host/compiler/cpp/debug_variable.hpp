// What a debugger is told of a program's variables.
#pragma once

#include <array>
#include <optional>

#include "host/device/asm/program.hpp"

namespace grossone {

/// Addresses or counts: in word memory, and in data memory. A struct may lie in both.
using DebugCells = std::array<std::int64_t, 2>;

struct DebugType {
  enum class Kind : std::uint8_t { integer, power, record, array, structure };
  Kind kind = Kind::integer;
  DebugCells size{};
  /// Of an array; negative if it is not known.
  std::int64_t count = 0;
  /// A struct's members, or an array's first element.
  std::vector<DebugType> parts;
  /// The values of a bool or an enum.
  std::map<std::string, std::int64_t> names;
  /// If it is a member, its name and its place in the struct.
  std::string member;
  DebugCells offset{};
};

struct DebugVariable {
  std::string name;
  DebugType type;
  DebugCells address{};
  /// Both addresses are those of words, which hold the variable's addresses.
  bool is_indirect = false;
  bool is_parameter = false;
  /// An integer constant has no address.
  std::optional<std::int64_t> constant;
  /// Where it is declared, and the last line of its block. That is 0 outside functions.
  SourceLine line;
  int last_line = 0;
};

}  // namespace grossone
