#include "host/device/driver/trace.hpp"

#include <fmt/core.h>

#include "emu/isa.hpp"
#include "host/base/text/numeral.hpp"
#include "host/device/asm/disassembler.hpp"

namespace grossone {

std::string result_text(Format format, const Retirement& retired) {
  if (retired.trap != Trap::none) return fmt::format("trap {}", info(retired.trap).name);
  const std::optional<Instruction> instruction = decode(retired.word);
  if (!instruction) return "-";
  const InstructionInfo& row = info(instruction->opcode);
  if (row.writes_record() || row.opcode == Opcode::st || row.opcode == Opcode::out) {
    return record_text(format, retired.record);
  }
  if (row.writes_integer() || row.opcode == Opcode::ist || row.opcode == Opcode::iout) {
    return std::to_string(retired.integer);
  }
  return "-";
}

std::string trace_line(Format format, const Retirement& retired) {
  return fmt::format("{}\t{}\t{:016x}\t{}\t{}\t{}",
                     retired.cycle == 0 ? "-" : std::to_string(retired.cycle), retired.pc,
                     retired.word, disassemble(retired.word), retired.inexact ? "inexact" : "exact",
                     result_text(format, retired));
}

}  // namespace grossone
