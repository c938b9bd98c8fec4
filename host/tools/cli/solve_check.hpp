// The report of `solve --check`.
#pragma once

#include "host/solver/accuracy.hpp"

namespace grossone::cli {

/// On standard error.
void print_accuracy(const Accuracy& accuracy);

}  // namespace grossone::cli
