#include "host/tools/explore/cost.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <sstream>

#include "emu/isa.hpp"
#include "emu/knobs.hpp"

namespace grossone::explore {
namespace {

constexpr const char* kTable =
#include "costs.inc"
    ;

/// A flip-flop of osu018 in two-input NAND gates.
constexpr double kGatesPerFlipFlop = 4;
/// Choosing the multiplier's operands shares a cycle with its first stage. Only a six-stage
/// multiplier has nothing else to do there.
constexpr double kOperandNs = 1.8;

/// By kind, key and knob.
using Table = std::map<std::string, std::map<std::string, std::map<int, Figures>>>;

const Table& table() {
  static const Table rows = [] {
    Table read;
    std::istringstream text(kTable);
    std::string kind;
    std::string key;
    std::getline(text, kind);
    for (int knob = 0; text >> kind >> key >> knob;) {
      for (double& figure : read[kind][key][knob]) text >> figure;
    }
    return read;
  }();
  return rows;
}

Figures row(const std::string& kind, const Machine& machine) {
  return table().at(kind).at(rtl_key(machine)).at(0);
}

/// A digit unit: measured at one knob in its own format, and moved as binary32's moves.
Figures unit(const std::string& kind, Format format, int knob) {
  const std::map<int, Figures>& sweep = table().at(kind).at("32");
  const auto above = sweep.lower_bound(knob);
  const auto below = above->first == knob ? above : std::prev(above);
  const double share =
      above == below ? 0 : static_cast<double>(knob - below->first) / (above->first - below->first);
  const auto& [measured_at, measured] = *table().at(kind).at(std::to_string(width(format))).begin();
  Figures figures{};
  for (std::size_t i = 0; i < figures.size(); ++i) {
    const double base = sweep.at(measured_at).at(i);
    const double moved = std::lerp(below->second.at(i), above->second.at(i), share);
    figures.at(i) = base == 0 ? 0 : measured.at(i) * moved / base;
  }
  return figures;
}

/// The levels of rtl/series/sum_tree.sv.
int tree_levels(const Machine& machine) {
  return std::min(4, static_cast<int>(std::bit_width(static_cast<unsigned>(machine.length - 1))));
}

/// The tree borrows the lanes' adders, and has its own only beyond those.
int adders(const Machine& machine) {
  int in_tree = 0;
  for (int level = 1; level <= tree_levels(machine); ++level) {
    in_tree += std::max(machine.lanes >> level, 1);
  }
  return std::max(machine.lanes, in_tree);
}

/// The registers of rtl/series that the knobs size, in flip-flops or as much area. A bit of the
/// scoreboard or of a waiting digit has a multiplexer and comparators of twice its own size.
double series_bits(const Machine& machine) {
  const int levels = tree_levels(machine);
  const int slots = machine.multiplier_stages + levels * machine.adder_stages;
  const double place = std::log2(machine.data_records) + std::ceil(std::log2(machine.length));
  const double waiting = (levels - std::log2(machine.lanes)) * width(machine.format);
  return 3 * (slots * place + waiting) + 5 * slots +
         machine.multiplier_stages * width(machine.format);
}

/// The bits in the delay lines of rtl/record/lane_chain.sv, lane.sv and core/data_memory.sv, and
/// those of the series unit.
double delay_bits(const Machine& machine) {
  const int digit = width(machine.format);
  const int token = kPowerBits + 6;
  const int skew = machine.lanes * (machine.lanes - 1) / 2 * machine.adder_stages;
  return machine.multiplier_stages * (digit + token + machine.lanes) +
         machine.lanes * machine.adder_stages * (token + 2) + skew * (digit + 2) +
         (machine.memory_latency - 1) * (digit + 2 * kPowerBits + 7 + 64) + series_bits(machine);
}

/// The bits of every block_ram, which is exact.
double memory_bits(const Machine& machine) {
  const auto rounded = [](int size) { return 1.0 * std::bit_ceil(static_cast<unsigned>(size)); };
  const double digit = width(machine.format);
  const double term = digit + kPowerBits;
  const double record = term * rounded(machine.length);
  const double registers = 2 * (machine.registers + 3) * record +
                           3 * rounded(machine.registers) * (14 + kPowerBits) +
                           2.0 * kIntegerRegisters * 64;
  const double data = machine.data_records * (record + 7 + kPowerBits) + 64.0 * machine.data_words;
  const double stack = kStackDepth * (std::log2(machine.program_words) + 1);
  const double series = machine.data_records * rounded(machine.length) * (2 * digit + 3);
  return registers + data + series + stack + 64.0 * machine.program_words + 16 * 64 +
         machine.queue_entries * (66 + digit) + (machine.lanes - 1) * machine.length * term;
}

Machine named_machine_for(Format format) {
  if (format == Format::binary32) return named_machine("small");
  return named_machine(format == Format::binary64 ? "default" : "quad");
}

/// The logic that the knobs size: further lanes, delay lines and digit units.
Figures parts(const Machine& machine) {
  const Machine small = named_machine("small");
  Machine wide = small;
  wide.lanes = 4;
  const Figures frame = row("frame", small);
  Figures three_lanes = row("frame", wide);
  for (std::size_t i = 0; i < frame.size(); ++i) three_lanes.at(i) -= frame.at(i);
  three_lanes[kGates] -= kGatesPerFlipFlop * (delay_bits(wide) - delay_bits(small));
  // What a lane adds to the frame grows with the width of a term.
  const double lanes =
      (machine.lanes - 1) / 3.0 * (width(machine.format) + kPowerBits) / (32 + kPowerBits);

  const Figures adder = unit("adder", machine.format, machine.adder_stages);
  const Figures multiplier = unit("multiplier", machine.format, machine.multiplier_stages);
  const Figures divider = unit("divider", machine.format, machine.divider_bits);
  Figures figures{};
  figures[kGates] = kGatesPerFlipFlop * delay_bits(machine);
  for (const Figure i : {kLuts, kFlipFlops, kDsps, kGates}) {
    figures.at(i) += lanes * three_lanes.at(i) + divider.at(i) + adders(machine) * adder.at(i) +
                     machine.lanes * multiplier.at(i);
  }
  return figures;
}

/// The longest delay of any part, and the part's name.
std::pair<double, std::string> slowest_part(const Machine& machine) {
  Machine small = named_machine("small");
  const double one_lane = row("frame", small)[kPathNs];
  small.lanes = 4;
  const double growth = std::max(0.0, row("frame", small)[kPathNs] - one_lane);
  const auto digit_unit = [&](const std::string& kind, int knob, std::string_view what,
                              double before = 0) {
    return std::pair(before + unit(kind, machine.format, knob)[kPathNs],
                     fmt::format("{}-{} {}", knob, what, kind));
  };
  return std::max({{one_lane + growth * std::log2(machine.lanes) / 2, "frame"},
                   digit_unit("adder", machine.adder_stages, "stage"),
                   digit_unit("multiplier", machine.multiplier_stages, "stage",
                              machine.multiplier_stages < 6 ? kOperandNs : 0),
                   digit_unit("divider", machine.divider_bits, "bit")});
}

/// What a named machine has beside its parts.
Figures rest(const Machine& named) {
  Figures figures = row("machine", named);
  const Figures sized = parts(named);
  for (const Figure i : {kLuts, kFlipFlops, kDsps, kGates}) figures.at(i) -= sized.at(i);
  return figures;
}

/// Deep memories need read multiplexers: the LUTs that a machine's gates do not account for.
double luts_per_bram() {
  const Figures small = rest(named_machine("small"));
  const Figures large = rest(named_machine("default"));
  return (large[kLuts] - small[kLuts] * large[kGates] / small[kGates]) /
         (large[kBrams] - small[kBrams]);
}

}  // namespace

Figures estimate(const Machine& machine) {
  const Figures base = rest(named_machine_for(machine.format));
  Figures figures = parts(machine);
  for (const Figure i : {kLuts, kFlipFlops, kDsps, kGates}) {
    figures.at(i) = std::round(figures.at(i) + base.at(i));
  }
  figures[kMemoryBits] = memory_bits(machine);
  figures[kBrams] = std::round(base[kBrams] * figures[kMemoryBits] / base[kMemoryBits]);
  figures[kLuts] += std::round(luts_per_bram() * (figures[kBrams] - base[kBrams]));
  figures[kPathNs] = std::round(100 * slowest_part(machine).first) / 100;
  return figures;
}

std::optional<Figures> synthesised(const Machine& machine) {
  const auto& machines = table().at("machine");
  const auto found = machines.find(rtl_key(machine));
  return found == machines.end() ? std::nullopt : std::optional(found->second.at(0));
}

double Cost::area() const {
  return std::round(figures[kGates] + kGatesPerBit * figures[kMemoryBits]);
}

Cost estimated_cost(const Machine& machine) {
  return {estimate(machine), slowest_part(machine).second};
}

Cost cost_of(const Machine& machine) {
  const std::optional<Figures> figures = synthesised(machine);
  return figures ? Cost{*figures} : estimated_cost(machine);
}

std::vector<Cost> comparable_costs(const std::vector<Machine>& machines) {
  std::vector<Cost> costs(machines.size());
  std::ranges::transform(machines, costs.begin(), cost_of);
  if (std::ranges::any_of(costs, &Cost::is_estimate)) {
    std::ranges::transform(machines, costs.begin(), estimated_cost);
  }
  return costs;
}

std::vector<Machine> synthesised_machines() {
  std::vector<Machine> machines;
  for (const auto& [key, rows] : table().at("machine")) machines.push_back(machine_with_key(key));
  return machines;
}

}  // namespace grossone::explore
