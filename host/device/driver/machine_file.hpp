// Machine files, and the names of engines.
#pragma once

#include <string>

#include "emu/device.hpp"

namespace grossone {

inline constexpr int kMachineFileVersion = 1;

/// Reads a machine file's JSON. `name` is for errors, and names a machine that gives none.
Machine parse_machine(std::string_view text, std::string_view name);
/// JSON with every knob, which parse_machine reads back.
std::string machine_text(const Machine& machine);
/// A named machine, or else a file.
Machine load_machine(const std::string& name_or_path);

Engine parse_engine(std::string_view name);
std::string_view name_of(Engine engine);

}  // namespace grossone
