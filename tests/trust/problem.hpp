// An input for the solver, with what is known of its answer.
#pragma once

#include <set>

#include "host/api/ode.hpp"

namespace grossone::trust {

/// The values that count as right, both ends included. An empty cell is a NaN, and needs a band of
/// them.
struct Band {
  double low = 0;
  double high = 0;
};

enum class Ending : std::uint8_t { must_finish, may_fail, must_fail };

struct Problem {
  std::string name;
  std::set<std::string> kinds;
  std::vector<std::string> lines;
  /// `from`, `to` and `every` are always set.
  Settings settings;
  Ending ending = Ending::must_finish;
  /// How many a run that finishes must write, at least.
  std::size_t rows = 1;
  /// For the first columns of the row at this time; none if nothing is known there.
  std::function<std::vector<Band>(double time)> expected;
  /// If it is set, the problem is solved as the one member of this --vary.
  std::string vary;
  /// A value outside its band is right too, if the run warns that it may be wrong.
  bool warning_excuses = false;
};

}  // namespace grossone::trust
