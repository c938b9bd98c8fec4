// Functional coverage: instruction x operand shapes x trap, and the events that are hard to reach.
#pragma once

#include <map>
#include <set>

#include "host/tools/verify/hazards.hpp"
#include "host/tools/verify/lockstep.hpp"

namespace grossone::verify {

/// The bins of every machine, by name, as in "mul full horizon power_overflow". A record's
/// shape is zero, horizon (nothing but one), short or full, and the last two may have "+O".
const std::set<std::string>& instruction_bins();

class Coverage {
 public:
  explicit Coverage(const Machine& machine) : machine_(machine), hazards_(machine) {}

  void sample(const Retirement& retired, const Shadow& before);
  /// The bins that were hit. One that `instruction_bins` lacks was thought impossible, and is a
  /// failure.
  [[nodiscard]] std::set<std::string> hit() const;

 private:
  Machine machine_;
  Hazards hazards_;
  std::set<std::array<std::uint8_t, 4>> crosses_;
  std::set<std::pair<Opcode, int>> events_;
  std::optional<Retirement> branch_;
  std::uint8_t last_written_ = 0;
  bool was_inexact_ = false;
};

}  // namespace grossone::verify
