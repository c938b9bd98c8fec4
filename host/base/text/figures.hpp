// Exact values as decimals, whatever the program's locale.
#pragma once

#include <gmpxx.h>

#include <string>

namespace grossone {

/// Rounded to so many significant figures, in the form of printf's %g.
std::string figures_text(const mpq_class& value, int figures);

}  // namespace grossone
