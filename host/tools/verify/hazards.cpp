#include "host/tools/verify/hazards.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace grossone::verify {
namespace {

enum Storage : std::uint8_t { kInteger, kRegister, kWord, kRecord, kSeries };
constexpr auto kStorageNames =
    std::to_array<std::string_view>({"integer", "register", "word", "record", "series"});

enum Hazard : std::uint8_t { kReadAfterWrite, kWriteAfterRead, kWriteAfterWrite };
constexpr auto kHazardNames =
    std::to_array<std::string_view>({"read-after-write", "write-after-read", "write-after-write"});

enum Work : std::uint8_t { kProduct, kSum, kDot, kPut };
constexpr auto kWorkNames = std::to_array<std::string_view>({"product", "sum", "dot", "sput"});

enum Sequel : std::uint8_t {
  kReader,
  kFetcher,
  kWriter,
  kIndependent,
  kTrap,
  kBranch,
  kLanes,
  kOutput,
  kFlags,
  kDegree,
  kHalt,
  kReset
};
constexpr auto kSequelNames = std::to_array<std::string_view>(
    {"reader", "sget or sdigit", "writer", "independent form", "trap", "branch",
     "record arithmetic", "output", "setflags", "degree", "halt", "reset"});

std::string hazard_name(std::size_t storage, std::size_t hazard) {
  return fmt::format("hazard {} {}", kStorageNames.at(storage), kHazardNames.at(hazard));
}

std::string overlap_name(std::size_t work, std::size_t sequel) {
  return fmt::format("in flight {}, then {}", kWorkNames.at(work), kSequelNames.at(sequel));
}

Hazards::Accesses accesses_of(const Instruction& instruction, std::int64_t value) {
  const InstructionInfo& row = info(instruction.opcode);
  Hazards::Accesses found;
  auto& [reads, writes] = found;
  if (row.three_address()) {
    const Addresses series = addresses_of(instruction);
    writes = {{kSeries, series.d}};
    reads = {{kSeries, series.a}, {kSeries, row.c == Operand::series ? series.b : series.a}};
    return found;
  }
  for (const auto& [kind, index] :
       {std::pair{row.a, instruction.a}, std::pair{row.b, instruction.b},
        std::pair{row.c, instruction.c}}) {
    if (kind == Operand::x_in || kind == Operand::value) reads.emplace_back(kInteger, index);
    if (kind == Operand::r_in || kind == Operand::r_steps || kind == Operand::r_both) {
      reads.emplace_back(kRegister, index);
    }
  }
  if (row.writes_integer()) writes.emplace_back(kInteger, instruction.a);
  if (row.writes_record()) writes.emplace_back(kRegister, instruction.a);
  switch (instruction.opcode) {
    case Opcode::ild: reads.emplace_back(kWord, value); break;
    case Opcode::ist: writes.emplace_back(kWord, value); break;
    case Opcode::ld: reads.emplace_back(kRecord, value); break;
    case Opcode::st: writes.emplace_back(kRecord, value); break;
    case Opcode::sget:
    case Opcode::sdigit: reads.emplace_back(kSeries, value); break;
    case Opcode::sput: writes.emplace_back(kSeries, value); break;
    default: break;
  }
  return found;
}

Work work_of(Opcode opcode) {
  if (opcode == Opcode::sput) return kPut;
  if (is_dot(opcode)) return kDot;
  return opcode == Opcode::sadd || opcode == Opcode::ssub ? kSum : kProduct;
}

/// `reads` and `writes` are about the series whose digit is in flight.
std::optional<Sequel> sequel_of(const InstructionInfo& row, bool reads, bool writes) {
  if (reads) return row.three_address() ? kReader : kFetcher;
  if (writes) return kWriter;
  if (row.three_address()) return kIndependent;
  if (row.c == Operand::target || row.opcode == Opcode::jump) return kBranch;
  if (uses_lanes(row.unit)) return kLanes;
  if (row.unit == Unit::output) return kOutput;
  if (row.opcode == Opcode::setflags) return kFlags;
  if (row.opcode == Opcode::degree) return kDegree;
  if (row.opcode == Opcode::halt) return kHalt;
  return std::nullopt;
}

}  // namespace

std::set<std::string> hazard_bins() {
  std::set<std::string> names;
  for (std::size_t storage = 0; storage < kStorageNames.size(); ++storage) {
    for (std::size_t hazard = 0; hazard < kHazardNames.size(); ++hazard) {
      names.insert(hazard_name(storage, hazard));
    }
  }
  // Only a dot product is in flight for longer than the host takes to answer a stop.
  for (std::size_t work = 0; work < kWorkNames.size(); ++work) {
    for (std::size_t sequel = 0; sequel < kSequelNames.size(); ++sequel) {
      if (sequel != kReset || work == kDot) names.insert(overlap_name(work, sequel));
    }
  }
  return names;
}

void Hazards::sample(const Retirement& retired, const Shadow& before) {
  std::optional<int> in_flight = std::exchange(in_flight_, std::nullopt);
  Accesses previous = std::exchange(previous_, {});
  if (retired.cycle <= cycle_) {
    if (in_flight == kDot) overlaps_.emplace(kDot, kReset);
    in_flight.reset();
    previous = {};
    cycle_ = 0;
    degree_ = 0;
  }
  const auto cycles =
      static_cast<std::int64_t>(retired.cycle - std::exchange(cycle_, retired.cycle));
  const std::optional<Instruction> instruction = decode(retired.word, machine_.registers);
  if (!instruction || retired.trap != Trap::none) {
    if (in_flight) overlaps_.emplace(*in_flight, kTrap);
    return;
  }

  const InstructionInfo& row = info(instruction->opcode);
  const std::int64_t value = before.value_of(*instruction);
  previous_ = accesses_of(*instruction, value);
  const auto meet = [&](Hazard hazard, const std::vector<Place>& earlier,
                        const std::vector<Place>& later) {
    bool in_series = false;
    for (const Place& place : earlier) {
      if (std::ranges::count(later, place) == 0) continue;
      hazards_.emplace(place.first, hazard);
      in_series = in_series || place.first == kSeries;
    }
    return in_series;
  };
  const bool reads = meet(kReadAfterWrite, previous.writes, previous_.reads);
  const bool writes = meet(kWriteAfterWrite, previous.writes, previous_.writes);
  meet(kWriteAfterRead, previous.reads, previous_.writes);
  if (const std::optional<Sequel> sequel = sequel_of(row, reads, writes); sequel && in_flight) {
    overlaps_.emplace(*in_flight, *sequel);
  }

  // A form that waits for its digit takes at least its beats and the multiplier's stages.
  if (row.opcode == Opcode::degree) degree_ = value;
  const std::int64_t beats = is_dot(row.opcode) ? degree_ / machine_.lanes + 1 : 1;
  if (row.opcode == Opcode::sput ||
      (row.three_address() && cycles < beats + machine_.multiplier_stages)) {
    in_flight_ = work_of(row.opcode);
  }
}

std::set<std::string> Hazards::hit() const {
  std::set<std::string> names;
  for (const auto& [storage, hazard] : hazards_) names.insert(hazard_name(storage, hazard));
  for (const auto& [work, sequel] : overlaps_) names.insert(overlap_name(work, sequel));
  return names;
}

}  // namespace grossone::verify
