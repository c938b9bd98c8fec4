// Coverage of the digit units' boundary cases, from the operands of the instructions that retire.
#pragma once

#include <map>
#include <set>

#include "host/tools/verify/digit_sweep.hpp"
#include "host/tools/verify/lockstep.hpp"

namespace grossone::verify {

/// The names of a machine's routes, as in "binary64 div" or "binary128 add in sdot 0+4".
std::set<std::string> route_names(const Machine& machine);
/// A bin for each shift and distance, as in "binary128 add: borrow 100". None for an unknown name.
std::set<std::string> digit_bins(const std::string& route);

/// An operation counts only if a fault in it would show: it is its instruction's only one, the flag
/// is clear before it, and its digit retires, at once or by the next instruction.
class DigitCoverage {
 public:
  explicit DigitCoverage(const Machine& machine) : machine_(machine), routes_(routes_of(machine)) {}

  void sample(const Retirement& retired, const Shadow& before);
  /// The bins whose cases have all been seen.
  [[nodiscard]] std::set<std::string> hit() const;

 private:
  struct Sighting {
    Route route;
    Operands operands;
  };

  [[nodiscard]] std::optional<Sighting> in_dot(Addresses series) const;
  void note(const Sighting& sighting);

  Machine machine_;
  std::vector<Route> routes_;
  /// By the route's place in `routes_`.
  std::set<std::pair<std::size_t, DigitCase>> seen_;
  /// The digits that `sput` wrote, for as long as nothing else writes the series.
  std::map<std::int64_t, std::vector<Bits>> series_;
  /// Of the instruction before, with the series that holds its digit.
  std::optional<std::pair<std::int64_t, Sighting>> unread_;
  std::int64_t degree_ = 0;
  std::uint64_t cycle_ = 0;
  bool inexact_ = false;
};

}  // namespace grossone::verify
