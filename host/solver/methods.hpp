// The methods of `solve`, as methods.def lists them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace grossone {

enum class Method : std::uint8_t {
#define METHOD(identifier, ...) identifier,
#include "host/solver/methods.def"
#undef METHOD
};

inline constexpr auto kMethodNames = std::to_array<std::string_view>({
#define METHOD(identifier, name, ...) name,
#include "host/solver/methods.def"
#undef METHOD
});

/// How derivatives are found: Theorem 1's Euler steps and differences, or Picard iteration.
enum class Scheme : std::uint8_t { euler, picard };

struct MethodInfo {
  enum Takes : std::uint8_t {
    kNothing = 0,
    kTolerance = 1,  ///< the step adapts, so --step may be left out
    kWeight = 2,
    kEvents = 4,
    kImplicit = 8,  ///< implicit steps
  };

  Method method;
  std::string_view name;
  std::string_view firmware;
  std::vector<std::pair<std::string_view, int>> constants;
  /// Empty if --order chooses it.
  std::optional<int> order;
  /// The default. Empty if the method needs no derivatives.
  std::optional<Scheme> scheme;
  int options;
  std::string_view help;

  [[nodiscard]] bool takes(Takes option) const { return (options & option) != 0; }
};

const MethodInfo& info(Method method);
/// The names of the methods that take this, as "a, b or c".
std::string methods_that_take(MethodInfo::Takes option);

/// These throw InputError. Any name of a file in device C++ gives Method::file.
Method parse_method(std::string_view name);
Scheme parse_scheme(std::string_view name);

}  // namespace grossone
