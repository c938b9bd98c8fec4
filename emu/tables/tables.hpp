// What is generated from the instruction table and the register map.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace grossone::tables {

struct MapRow {
  std::string_view name;
  unsigned code;
  std::string_view access;
  std::string_view meaning;
};

inline const std::vector<MapRow> kRegisters{
#define REGISTER(name, address, access, meaning) {#name, address, #access, meaning},
#include "emu/register_map.def"
};

inline const std::vector<MapRow> kCommands{
#define COMMAND(name, code, meaning) {#name, code, "", meaning},
#include "emu/register_map.def"
};

/// rtl/isa_pkg.sv
std::string package();
/// docs/instructions.md
std::string instruction_page();
/// docs/registers.md
std::string register_page();

}  // namespace grossone::tables
