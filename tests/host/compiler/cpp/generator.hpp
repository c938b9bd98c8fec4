// Random programs in device C++, for which the C++ standard allows only one output.
#pragma once

#include <cstdint>
#include <string>

namespace grossone::test {

/// The same seed gives the same text. Its `main` catches every trap, and has no `return`.
std::string random_program(std::uint64_t seed);

}  // namespace grossone::test
