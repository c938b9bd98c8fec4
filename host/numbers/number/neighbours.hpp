// Checks what was found infinitely near a point against the function a finite distance away.
//
// A loop that stops once its finite digit has converged leaves the infinitesimal digits wherever
// they are. Close to the point, its program is then not the function that it computes elsewhere.
#pragma once

#include <functional>

#include "host/numbers/number/number.hpp"

namespace grossone::number {

struct Expansion {
  /// The derivatives from order 0 on.
  std::vector<Number> derivatives;
  /// The branches that the function took, as StatusWatch has them.
  std::uint64_t path = 0;
};

/// Throws AccuracyError if the points around `at` take other branches, and agree on another value
/// for a derivative from order `first` on. `expand` gives a few more orders than `own` has, and
/// may throw where there is no function.
void check_with_neighbours(const Expansion& own, std::size_t first, const Number& at,
                           const std::function<Expansion(const Number&)>& expand);

}  // namespace grossone::number
