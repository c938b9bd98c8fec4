// Derivatives at the least cost that gets them right: on the user's machine, or with wider digits.
#pragma once

#include "host/numbers/bounded/accuracy.hpp"

namespace grossone::calc {

/// One computation of the derivatives, with the infinitesimal step `step`/G.
using Attempt = std::function<Estimates(Driver& driver, const Site& site, int step)>;

/// Tries `driver`, which is the site's device; if that leaves doubt, binary128 digits; and if even
/// those underflow, a longer step. Throws Trapped if the last machine does.
Estimates widen_until_sound(Driver& driver, const Site& site, const Attempt& attempt);

}  // namespace grossone::calc
