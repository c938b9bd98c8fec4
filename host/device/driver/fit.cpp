#include "host/device/driver/fit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "emu/knobs.hpp"

namespace grossone {

Target Target::for_model(const std::optional<Machine>& chosen, Engine engine) {
  return {chosen.value_or(named_machine("default")), engine, !chosen && engine != Engine::rtl};
}

Machine Target::room() const {
  if (!may_grow) return machine;
  Machine largest = machine;
  for (int Machine::*const memory :
       {&Machine::program_words, &Machine::data_records, &Machine::data_words}) {
    largest.*memory = std::ranges::find(kKnobTable, memory, &KnobInfo::field)->highest;
  }
  return largest;
}

Placement place(const Target& target, const Program& program) {
  Machine machine = target.machine;
  const auto enlarge = [](int& capacity, std::size_t size) {
    capacity = std::max(capacity, static_cast<int>(std::bit_ceil(size)));
  };
  enlarge(machine.program_words, program.code.size());
  enlarge(machine.data_records, program.records.size());
  enlarge(machine.data_words, program.words.size());
  if (target.engine != Engine::rtl || machine == target.machine) return {machine, target.engine};
  return {machine, Engine::fast,
          fmt::format("this ran on the engine 'fast', not 'rtl': it needs larger memories than "
                      "machine '{}' has",
                      machine.name)};
}

}  // namespace grossone
