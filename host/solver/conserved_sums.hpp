// The weighted sums of a model's variables that its equations keep constant. This is structure, and
// is found from exact coefficients.
#pragma once

#include <gmpxx.h>

#include <map>

#include "host/solver/job_builder.hpp"

namespace grossone {

struct ConservedSum {
  /// By variable; none is 0, and the largest is 1 in size.
  std::map<std::uint32_t, mpq_class> weights;
  /// Its value, if the initial values are plain.
  std::optional<mpq_class> total;
};

/// Independent ones, with totals as small as can be found. None holds a variable that an event
/// assigns, or only one variable. A large model may have more than are found.
std::vector<ConservedSum> find_conserved_sums(const Model& model);

/// What firmware/ode/adaptive/sums.hpp asks for.
void define_conserved_sums(JobBuilder& builder, const Model& model, const Machine& machine);

}  // namespace grossone
