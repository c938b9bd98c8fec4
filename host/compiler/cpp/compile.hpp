// Device C++ to a program. docs/programming.md describes the language.
#pragma once

#include <functional>
#include <set>

#include "host/device/asm/assembler.hpp"

namespace grossone {

struct DebugVariable;
namespace compiler {
class Linkage;
}

struct CompileOptions {
  enum class Goal : std::uint8_t {
    speed,  ///< or size, if the program would not fit otherwise
    size,
    debugging,  ///< every variable stays in memory, and every function is called
  };
  Goal goal = Goal::speed;
  Includes includes = Includes::firmware;
  /// The source is an ODE method, for firmware/method.hpp. Its own constants are never replaced.
  bool is_method = false;
  /// New values for the `constexpr` integers with these names, outside functions.
  std::map<std::string, std::int64_t, std::less<>> constants{};
  /// For compile_firmware: the same for `constexpr` arrays of `int`.
  std::map<std::string, std::vector<int>, std::less<>> tables{};
  /// `extern "C"` functions that are left out, unless something calls them.
  std::set<std::string, std::less<>> unneeded{};
  /// Is linked with the program. Each side finds the other's `extern "C"` names.
  SourceFile assembly{};
  /// Adds routines and data that the program declares, once it has been lowered.
  std::function<void(compiler::Linkage&)> generate{};
  /// The `extern "C"` arrays of Records with these names lie in the registers
  /// from that one on. Each loop whose counter indexes one is unrolled.
  std::map<std::string, int, std::less<>> registers{};
  /// Receives the variables, for Goal::debugging.
  std::vector<DebugVariable>* variables = nullptr;
};

/// Throws InputError with file, line and column: a CapacityError if the program does not fit the
/// machine.
Program compile(SourceFile source, const Machine& machine, const CompileOptions& options = {});

/// The same for a program of firmware/, which was parsed with the project.
Program compile_firmware(std::string_view file, const Machine& machine,
                         const CompileOptions& options);

}  // namespace grossone
