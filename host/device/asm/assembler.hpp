// Assembly text to a program. docs/assembly.md describes the language.
#pragma once

#include <span>

#include "emu/machine.hpp"
#include "host/device/asm/capacity.hpp"
#include "host/device/asm/program.hpp"

namespace grossone {

enum class Includes : std::uint8_t {
  firmware,            ///< only the built-in files
  files_and_firmware,  ///< first beside the including file, within the program's folder
  anywhere,            ///< outside that folder too
};

/// Throws InputError with file, line and column: a CapacityError if the program does not fit the
/// machine.
Program assemble(SourceFile source, const Machine& machine, Includes includes = Includes::firmware);

/// A record as `.record` takes it and record_text gives it, each digit rounded once. Throws
/// InputError.
Record parse_record(const std::string& text, const Machine& machine = {});
std::vector<Record> parse_records(std::span<const std::string> texts, const Machine& machine);

}  // namespace grossone
