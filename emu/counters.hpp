// The performance counters, in the order that `read_counter` numbers them.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace grossone {

struct CounterInfo {
  std::string_view name;
  std::string_view meaning;
};

/// The fast engine keeps the first, and reads the others as zero.
inline constexpr auto kCounters = std::to_array<CounterInfo>({
    {"instructions", "instructions retired, those that trapped included"},
    {"cycles", "cycles spent running, without those spent waiting for room in the output queue"},
});

inline constexpr std::size_t kInstructionCounter = 0;
inline constexpr std::size_t kCycleCounter = 1;

using Counters = std::array<std::uint64_t, kCounters.size()>;

}  // namespace grossone
