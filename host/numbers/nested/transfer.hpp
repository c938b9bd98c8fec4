// Moves values between the host and the memory of firmware/nested/operation.cpp.
#pragma once

#include "host/numbers/bounded/answer.hpp"

namespace grossone::nested {

/// Throws calc::Trapped if the operands do not fit the device's table or its digits.
void write_operands(Driver& driver, const Program& program, const Answer& a, const Answer& b);

/// The result, without a status. Throws calc::Trapped if it is too deep or too large to keep.
Answer read_result(Driver& driver, const Program& program);

}  // namespace grossone::nested
