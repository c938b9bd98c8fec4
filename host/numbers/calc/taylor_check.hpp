// `taylor`: the scheme's derivatives, checked against an expansion on bounded numbers.
#pragma once

#include "host/numbers/calc/widening.hpp"
#include "host/solver/solver.hpp"

namespace grossone::calc {

/// `plain` is what the job of prepare_taylor gave at the site. Returns it if it is right; otherwise
/// the values that wider digits give, with warnings of any digits that are still lost.
Table check_taylor(const Model& model, const TaylorOptions& options, const Site& site, Table plain);

}  // namespace grossone::calc
