// The table of knobs as C++.
#pragma once

#include <array>

#include "emu/machine.hpp"

namespace grossone {

inline constexpr std::array<std::string_view, 4> kMachineNames{"small", "default", "quad", "fpga"};

enum class KnobValues : std::uint8_t { whole, binary };

struct KnobInfo {
  /// Null for the digit format, whose value is its width in bits.
  int Machine::*field;
  /// The key in a machine file.
  std::string_view name;
  std::string_view rtl_parameter;
  KnobValues values;
  int lowest;
  int highest;
  /// In the order of kMachineNames.
  std::array<int, kMachineNames.size()> named;
  std::string_view decides;
  std::string_view meaning;

  [[nodiscard]] int get(const Machine& machine) const {
    return field != nullptr ? machine.*field : width(machine.format);
  }
  void set(Machine& machine, int value) const {
    if (field != nullptr) {
      machine.*field = value;
    } else {
      machine.format = static_cast<Format>(value);
    }
  }
};

#define KNOB_ROW(field, name, rtl, values, low, high, a, b, c, d, decides, meaning) \
  {field, #name, #rtl, KnobValues::values, low, high, {a, b, c, d}, #decides, meaning},
inline constexpr auto kKnobTable = std::to_array<KnobInfo>({
#define FORMAT_KNOB(...) KNOB_ROW(nullptr, __VA_ARGS__)
#define KNOB(name, ...) KNOB_ROW(&Machine::name, name, __VA_ARGS__)
#include "emu/knobs.def"
});
#undef KNOB_ROW

/// The inverse of rtl_key. The machine has the key as its name.
Machine machine_with_key(const std::string& key);

}  // namespace grossone
