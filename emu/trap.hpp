// Why an instruction did not complete.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace grossone {

enum class Trap : std::uint8_t {
  none,
  illegal_instruction,
  bad_address,
  stack_overflow,
  stack_underflow,
  // A handler set by `guard` receives the causes from here on.
  division_by_zero,
  digit_overflow,
  power_overflow,
  horizon,
  domain,
  software,
};

struct TrapInfo {
  std::string_view name;
  std::string_view meaning;
};

/// Indexed by cause.
inline constexpr std::array<TrapInfo, 11> kTraps{{
    {"none", "no trap"},
    {"illegal_instruction", "illegal instruction"},
    {"bad_address", "address outside the memory or the program"},
    {"stack_overflow", "call stack overflow"},
    {"stack_underflow", "return with an empty call stack"},
    {"division_by_zero", "division by zero"},
    {"digit_overflow", "a number is too large for the digit format"},
    {"power_overflow", "a grosspower is out of range"},
    {"horizon", "the answer depends on terms beyond a horizon"},
    {"domain", "an operand is outside the instruction's domain"},
    {"software", "the program reported a failure"},
}};

constexpr const TrapInfo& info(Trap trap) { return kTraps.at(static_cast<std::size_t>(trap)); }
constexpr bool catchable(Trap trap) { return trap >= Trap::division_by_zero; }

}  // namespace grossone
