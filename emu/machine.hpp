// A machine: the parameters that the three engines share.
#pragma once

#include <string>
#include <string_view>

#include "emu/format.hpp"

namespace grossone {

/// The defaults are the machine `default`.
struct Machine {
  std::string name = "default";

  // These decide results.
  Format format = Format::binary64;
  int length = 32;

  // These decide which programs fit.
  int registers = 64;
  int program_words = 32768;
  int data_records = 8192;
  int data_words = 256;

  // These decide timing only.
  int lanes = 1;
  int adder_stages = 3;
  int multiplier_stages = 3;
  int divider_bits = 4;
  int memory_latency = 1;
  int queue_entries = 256;

  bool operator==(const Machine&) const = default;
};

/// `small`, `default` or `quad`; throws InputError for any other name.
Machine named_machine(std::string_view name);

/// Throws InputError, with the reason, if the machine cannot be built.
void validate(const Machine& machine);

/// The parameters of the RTL's top module, in their order, joined by dashes.
std::string rtl_key(const Machine& machine);

}  // namespace grossone
