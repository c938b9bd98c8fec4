#include "emu/machine.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <sstream>
#include <vector>

#include "emu/error.hpp"
#include "emu/isa.hpp"
#include "emu/knobs.hpp"

namespace grossone {
namespace {

constexpr int highest(int Machine::*field) {
  return std::ranges::find(kKnobTable, field, &KnobInfo::field)->highest;
}
static_assert(highest(&Machine::length) == kMaxLength);
static_assert(highest(&Machine::registers) == kMaxRecordRegisters);

}  // namespace

Machine named_machine(std::string_view name) {
  const auto* found = std::ranges::find(kMachineNames, name);
  if (found == kMachineNames.end()) {
    throw InputError(fmt::format("there is no machine '{}': use {} or a .json file", name,
                                 fmt::join(kMachineNames, ", ")));
  }
  Machine machine{.name = std::string(name)};
  const auto column = static_cast<std::size_t>(found - kMachineNames.begin());
  for (const KnobInfo& knob : kKnobTable) knob.set(machine, knob.named.at(column));
  return machine;
}

void validate(const Machine& machine) {
  const auto refuse = [&](std::string_view knob, int value, std::string_view reason) {
    throw InputError(
        fmt::format("machine '{}': {} is {}, but {}", machine.name, knob, value, reason));
  };
  for (const KnobInfo& knob : kKnobTable) {
    const int value = knob.get(machine);
    if (value < knob.lowest || value > knob.highest) {
      refuse(knob.name, value, fmt::format("it must be from {} to {}", knob.lowest, knob.highest));
    }
    if (knob.values == KnobValues::binary && !std::has_single_bit(static_cast<unsigned>(value))) {
      refuse(knob.name, value, "it must be a power of two");
    }
  }
  if (machine.lanes > machine.length) {
    refuse("lanes", machine.lanes, "a product has no more rows than the record length");
  }
  if (machine.queue_entries <= machine.length) {
    refuse("queue_entries", machine.queue_entries, "a full record takes length + 1 entries");
  }
}

std::string rtl_key(const Machine& machine) {
  std::vector<int> values;
  values.reserve(kKnobTable.size());
  for (const KnobInfo& knob : kKnobTable) values.push_back(knob.get(machine));
  return fmt::format("{}", fmt::join(values, "-"));
}

Machine machine_with_key(const std::string& key) {
  Machine machine{.name = key};
  std::istringstream values(key);
  for (const KnobInfo& knob : kKnobTable) {
    if (std::string value; std::getline(values, value, '-')) knob.set(machine, std::stoi(value));
  }
  return machine;
}

}  // namespace grossone
