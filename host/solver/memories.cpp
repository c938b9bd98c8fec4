#include "host/solver/memories.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "emu/knobs.hpp"
#include "host/device/asm/capacity.hpp"

namespace grossone {
namespace {

/// What the solver's safeguards may take of a memory, beyond what a model needs in any case.
struct Leeway {
  std::string_view knob;
  int Machine::*field;
  int size;
};
constexpr std::array kLeeways{Leeway{"program_words", &Machine::program_words, 1536},
                              Leeway{"data_records", &Machine::data_records, 64},
                              Leeway{"data_words", &Machine::data_words, 32}};

}  // namespace

Machine with_largest_memories(Machine machine) {
  for (int Machine::*const field : {&Machine::program_words, &Machine::data_records}) {
    machine.*field = std::ranges::find(kKnobTable, field, &KnobInfo::field)->highest;
  }
  return machine;
}

Machine with_room_for(Machine machine, const Program& program) {
  const auto enlarge = [](int& capacity, std::size_t size) {
    capacity = std::max(capacity, static_cast<int>(std::bit_ceil(size)));
  };
  enlarge(machine.program_words, program.code.size());
  enlarge(machine.data_records, program.records.size());
  enlarge(machine.data_words, program.words.size());
  return machine;
}

Job prepare_with_leeway(const Machine& machine,
                        const std::function<Job(const Machine&)>& prepare) try {
  return prepare(machine);
} catch (const CapacityError& error) {
  Machine larger = machine;
  for (const Shortage& shortage : error.shortages()) {
    const Leeway& leeway = *std::ranges::find(kLeeways, shortage.knob, &Leeway::knob);
    if (shortage.needed != 2 * shortage.available) throw;
    if (shortage.used - shortage.available > leeway.size) throw;
    larger.*leeway.field *= 2;
  }
  Job job = prepare(larger);
  job.warnings.push_back("this run has more memory than the machine, since the model " +
                         shortage_text(error.shortages(), machine.name));
  return job;
}

}  // namespace grossone
