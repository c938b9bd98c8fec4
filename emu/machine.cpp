#include "emu/machine.hpp"

#include <fmt/core.h>

#include <bit>

#include "emu/error.hpp"
#include "emu/isa.hpp"

namespace grossone {

Machine named_machine(std::string_view name) {
  if (name == "default") return {};
  if (name == "small") {
    return {.name = "small",
            .format = Format::binary32,
            .length = 8,
            .registers = 16,
            .program_words = 4096,
            .data_records = 512,
            .divider_bits = 2,
            .queue_entries = 32};
  }
  if (name == "quad") return {.name = "quad", .format = Format::binary128, .length = 64};
  throw InputError(
      fmt::format("there is no machine '{}': use small, default, quad or a .json file", name));
}

void validate(const Machine& machine) {
  const auto refuse = [&](std::string_view knob, int value, std::string_view reason) {
    throw InputError(
        fmt::format("machine '{}': {} is {}, but {}", machine.name, knob, value, reason));
  };
  const auto range = [&](std::string_view knob, int value, int low, int high) {
    if (value < low || value > high) {
      refuse(knob, value, fmt::format("it must be from {} to {}", low, high));
    }
  };
  const auto binary = [&](std::string_view knob, int value, int low, int high) {
    range(knob, value, low, high);
    if (!std::has_single_bit(static_cast<unsigned>(value))) {
      refuse(knob, value, "it must be a power of two");
    }
  };
  range("length", machine.length, 3, kMaxLength);
  range("registers", machine.registers, 16, kMaxRecordRegisters);
  binary("program_words", machine.program_words, 16, 1 << 20);
  binary("data_records", machine.data_records, 16, 1 << 18);
  binary("data_words", machine.data_words, 16, 1 << 16);
  binary("lanes", machine.lanes, 1, 8);
  range("adder_stages", machine.adder_stages, 1, 6);
  range("multiplier_stages", machine.multiplier_stages, 1, 6);
  binary("divider_bits", machine.divider_bits, 1, 8);
  range("memory_latency", machine.memory_latency, 1, 16);
  binary("queue_entries", machine.queue_entries, 4, 1 << 16);
  if (machine.lanes > machine.length) {
    refuse("lanes", machine.lanes, "a product has no more rows than the record length");
  }
  if (machine.queue_entries <= machine.length) {
    refuse("queue_entries", machine.queue_entries, "a full record takes length + 1 entries");
  }
}

std::string rtl_key(const Machine& machine) {
  return fmt::format("{}-{}-{}-{}-{}-{}-{}-{}-{}-{}-{}-{}", width(machine.format), machine.length,
                     machine.registers, machine.program_words, machine.data_records,
                     machine.data_words, machine.lanes, machine.adder_stages,
                     machine.multiplier_stages, machine.divider_bits, machine.memory_latency,
                     machine.queue_entries);
}

}  // namespace grossone
