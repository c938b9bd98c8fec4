// The variables of a C++ program, as they are where it has stopped.
#pragma once

#include "host/tools/debug/subject.hpp"

namespace grossone {

/// A variable, or a member or an element of one. Everything here throws InputError.
class VariablePart {
 public:
  /// For a path such as `s.y[2]` or `a[k]`. Empty if no variable in reach has its first name.
  static std::optional<VariablePart> find(Driver& driver, const Subject& subject,
                                          std::string_view path);

  /// An array or a struct is written as C++ would initialise it.
  [[nodiscard]] std::string read() const;
  void write(const std::string& text) const;

 private:
  VariablePart(Driver& driver, const DebugVariable& variable);

  [[nodiscard]] VariablePart member(std::string_view name) const;
  [[nodiscard]] VariablePart element(std::int64_t index) const;
  [[nodiscard]] std::int64_t integer() const;
  /// Of a scalar.
  [[nodiscard]] std::uint32_t address() const;

  Driver* driver_;
  const DebugType* type_;
  DebugCells address_;
  std::optional<std::int64_t> constant_;
};

/// Where the program stands in its own source, and then the calls that led there.
std::vector<std::uint32_t> present_frames(Driver& driver, const Program& program);

/// The names of the variables of the function in which it stands.
std::vector<std::string> local_names(Driver& driver, const Subject& subject);

}  // namespace grossone
