// Area and clock of a machine, from the synthesis results in costs.tsv.
#pragma once

#include <array>
#include <optional>
#include <vector>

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

/// A 180 nm SRAM cell is taken as 4.7 um^2, and osu018's NAND is 24.
inline constexpr double kGatesPerBit = 0.2;
/// The most that estimates are off, as shares. A test holds the model to them.
inline constexpr double kPathError = 0.15;
inline constexpr double kGatesError = 0.1;

struct Cost {
  Figures figures{};
  /// Empty if the figures are synthesised. Otherwise the part whose delay is the estimated path,
  /// as "4-bit divider".
  std::string slowest_part;

  [[nodiscard]] bool is_estimate() const { return !slowest_part.empty(); }
  [[nodiscard]] std::string_view source() const {
    return is_estimate() ? "estimated" : "synthesised";
  }
  /// The logic and the memories, in gates.
  [[nodiscard]] double area() const;
};
Cost estimated_cost(const Machine& machine);
/// The best that is known of one machine.
Cost cost_of(const Machine& machine);
/// From one source, so that they can be compared: synthesised only if every machine is.
std::vector<Cost> comparable_costs(const std::vector<Machine>& machines);

/// The machines that were synthesised whole, each named by its RTL key.
std::vector<Machine> synthesised_machines();

}  // namespace grossone::explore
