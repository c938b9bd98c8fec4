// The error of a program that is too large for its machine.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "emu/error.hpp"

namespace grossone {

/// A memory that is too small.
struct Shortage {
  /// Its key in a machine file: "program_words", "data_records" or "data_words".
  std::string knob;
  int available = 0;
  /// The least value of the knob that holds the whole program. Empty if no machine does.
  std::optional<int> needed;
  /// How much of it the program would fill.
  std::int64_t used = 0;
};

class CapacityError : public InputError {
 public:
  CapacityError(const std::string& message, std::vector<Shortage> shortages)
      : InputError(message), shortages_(std::move(shortages)) {}

  [[nodiscard]] const std::vector<Shortage>& shortages() const { return shortages_; }

 private:
  std::vector<Shortage> shortages_;
};

/// "needs more than the 512 data records of machine 'small'", and what to do about it.
std::string shortage_text(const std::vector<Shortage>& shortages, const std::string& machine_name);

}  // namespace grossone
