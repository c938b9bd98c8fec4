// Operands for the boundary cases of the digit units.
#pragma once

#include "host/tools/verify/digit_cases.hpp"
#include "host/tools/verify/random.hpp"

namespace grossone::verify {

/// Operands that are this case of `digit_cases`, and whose result does not overflow. Whatever the
/// case leaves open is random: signs, exponents and the other bits.
Operands operands_for(Random& random, Format format, Operation operation, const DigitCase& wanted);

}  // namespace grossone::verify
