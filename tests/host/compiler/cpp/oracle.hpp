// Runs device C++ both ways: through g++, and through the machine's own compiler.
#pragma once

#include "host/compiler/cpp/compile.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {

inline constexpr std::array kGoals{CompileOptions::Goal::speed, CompileOptions::Goal::size,
                                   CompileOptions::Goal::debugging};

/// What each program prints under g++, which compiles them all at once. Each `main` must catch its
/// traps, and have no `return`.
std::vector<std::string> host_outputs(const std::vector<std::string>& programs,
                                      const std::string& machine = "default");

struct Printed {
  /// As `grossone run` prints it, and then the cause if the program did not halt.
  std::string text;
  std::uint64_t cycles = 0;
};

Printed device_output(const Program& program, const Machine& machine = {},
                      Engine engine = Engine::fast);

/// What the program prints on `fast`, or else the compiler's refusal.
std::string output_of(const std::string& text, const Machine& machine = {},
                      CompileOptions::Goal goal = {});
/// What g++ finds wrong in it.
std::string host_errors(const std::string& text);

/// The text behind the two lines that every program starts with.
std::string with_prelude(std::string_view text);

}  // namespace grossone::test
