// A machine: the parameters that the three engines share.
#pragma once

#include <string>
#include <string_view>

#include "emu/format.hpp"

namespace grossone {

/// A name, then a field for each row of knobs.def. The defaults are the machine `default`.
struct Machine {
  std::string name = "default";
#define FORMAT_KNOB(name, rtl, values, low, high, small, standard, ...) Format format{standard};
#define KNOB(name, rtl, values, low, high, small, standard, ...) int name = (standard);
#include "emu/knobs.def"

  bool operator==(const Machine&) const = default;
};

/// `small`, `default`, `quad` or `fpga`; throws InputError for any other name.
Machine named_machine(std::string_view name);

/// Throws InputError, with the reason, if the machine cannot be built.
void validate(const Machine& machine);

/// The parameters of the RTL's top module, in their order, joined by dashes.
std::string rtl_key(const Machine& machine);

}  // namespace grossone
