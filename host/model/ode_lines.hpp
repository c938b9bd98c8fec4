// An .ode file as statements: comments dropped, continued lines joined, arrays written out.
#pragma once

#include <functional>
#include <optional>

#include "host/model/tokens.hpp"

namespace grossone::model {

inline constexpr std::size_t kMaxStatementBytes = std::size_t{1} << 20;
inline constexpr std::size_t kMaxExpandedBytes = std::size_t{16} << 20;
inline constexpr std::int64_t kMaxArrayLength = 100'000;

struct LineHooks {
  /// With whether the line has a range of its own. False ends the file.
  std::function<bool(const PlacedText&, bool)> on_statement;
  std::function<void(const Fault&)> on_warning;
  /// Unless it throws, the reading goes on with the next line.
  std::function<void(const Fault&)> on_fault;
  /// The value of a name in an array index, if it is a parameter given as a whole number.
  std::function<std::optional<std::int64_t>(const std::string&)> whole_number;
};

/// `text` starts at place 0. Throws Fault.
void read_statements(std::string_view text, const LineHooks& hooks);

/// Of a decimal that is a whole number small enough to be an index.
std::optional<std::int64_t> index_value(const std::string& decimal);

}  // namespace grossone::model
