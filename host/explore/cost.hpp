// Area and clock of a machine, from the synthesis results in costs.tsv.
#pragma once

#include <array>
#include <optional>

#include "emu/machine.hpp"

namespace grossone::explore {

/// The first four are for a Xilinx 7-series FPGA, and the rest for the osu018 cells.
inline constexpr std::array<std::string_view, 7> kCostNames{
    "luts", "flip_flops", "dsps", "brams", "gates", "memory_bits", "path_ns"};
enum Figure : std::uint8_t { kLuts, kFlipFlops, kDsps, kBrams, kGates, kMemoryBits, kPathNs };
using Figures = std::array<double, kCostNames.size()>;

/// From synthesised units: a frame, and digit units for each lane.
Figures estimate(const Machine& machine);
/// Empty unless this very machine was synthesised whole.
std::optional<Figures> synthesised(const Machine& machine);

struct Cost {
  Figures figures{};
  /// "synthesised" or "estimated".
  std::string_view source;
};
Cost cost_of(const Machine& machine);

/// The machines that were synthesised whole, each named by its RTL key.
std::vector<Machine> synthesised_machines();

}  // namespace grossone::explore
