// Terms that divide by zero, and would vanish with any tiny divisor: a stimulus whose size and
// period are both left at 0, or 1/(1 + (k/dose)^n) without a dose. XPPAUT puts such a divisor in.
// Also roots that are zero throughout a run, such as a body's distance from itself.
#pragma once

#include "host/model/model.hpp"

namespace grossone::model {

/// Puts 0 in the place of each, and adds a warning for each line that divides by zero.
void drop_idle_terms(Model& model, std::vector<std::string>& warnings);

}  // namespace grossone::model
