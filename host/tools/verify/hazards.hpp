// Coverage of what one instruction can do to the next, now that they overlap.
#pragma once

#include <set>

#include "host/tools/verify/lockstep.hpp"

namespace grossone::verify {

/// The names of the bins, as in "hazard word write-after-read" or "in flight dot, then branch".
std::set<std::string> hazard_bins();

class Hazards {
 public:
  explicit Hazards(Machine machine) : machine_(std::move(machine)) {}

  void sample(const Retirement& retired, const Shadow& before);
  [[nodiscard]] std::set<std::string> hit() const;

  /// A kind of storage and an address in it.
  using Place = std::pair<int, std::int64_t>;
  struct Accesses {
    std::vector<Place> reads;
    std::vector<Place> writes;
  };

 private:
  Machine machine_;
  std::set<std::pair<int, int>> hazards_;
  std::set<std::pair<int, int>> overlaps_;
  Accesses previous_;
  /// The kind of the instruction before, if it retired ahead of its digit.
  std::optional<int> in_flight_;
  std::uint64_t cycle_ = 0;
  std::int64_t degree_ = 0;
};

}  // namespace grossone::verify
