// What is generated from the tables of instructions, registers and knobs.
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
/// rtl/grossone_registers.h
std::string c_header();
/// The parameters of a module that has every knob.
std::string top_parameters();
/// What refuses a parameter's bad values when the core is elaborated.
std::string parameter_checks();
/// The same parameters, handed on to an instance.
std::string passed_parameters();
/// rtl/grossone.core, for FuseSoC, from the text of rtl/grossone.f.
std::string core_file(const std::string& file_list);
/// For docs/exploration.md.
std::string knob_table();
/// docs/instructions.md
std::string instruction_page();
/// docs/registers.md
std::string register_page();

}  // namespace grossone::tables
