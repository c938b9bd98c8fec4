// One numbered program of a regression. It follows from the seed and its number alone, so any
// process on any host can run it.
#pragma once

#include <set>

#include "emu/device.hpp"
#include "host/device/asm/program.hpp"

namespace grossone::verify {

struct Campaign {
  std::uint64_t seed = 1;
  /// Programs take these in turn.
  std::vector<Machine> machines;
  /// How the user named the machine, for the command that replays a failure; empty for all three.
  std::string machine_argument;
  std::string rtl_library;
  /// Where a failure's files go; empty for no shrinking and no files.
  std::string failure_folder;
};

struct Verdict {
  std::uint64_t number = 0;
  std::string machine;
  /// "random", "bus", "firmware" or "digits".
  std::string kind;
  std::uint64_t instructions = 0;
  std::uint64_t cycles = 0;
  std::set<std::string> bins;
  /// Empty if the engines agree. Otherwise the divergence, the files and the command that replays
  /// it.
  std::string failure;
};

const Machine& machine_for(const Campaign& campaign, std::uint64_t number);

/// Runs program `number` on the three engines; or `given` in its place, under the same conditions.
Verdict check(const Campaign& campaign, std::uint64_t number,
              const std::optional<Program>& given = std::nullopt);

}  // namespace grossone::verify
