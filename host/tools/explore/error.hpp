// How far a run is from its reference.
#pragma once

#include "host/tools/explore/measure.hpp"

namespace grossone::explore {

/// The largest error of a state at the end, or of a digit that was output, each against its own
/// size. Empty if either run failed.
std::optional<double> relative_error(const Measurement& run, const Measurement& reference,
                                     const mpq_class& least_size);

}  // namespace grossone::explore
