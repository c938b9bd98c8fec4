// A register or a cell of memory, by the name that a user gives it.
#pragma once

#include "host/tools/debug/variable.hpp"

namespace grossone {

/// Empty unless the whole text is one.
std::optional<std::uint32_t> whole_number(std::string_view text);

/// A value as a user types it. These throw InputError.
Record given_record(Driver& driver, const std::string& text);
std::int64_t given_integer(const std::string& text);

/// Everything here throws InputError for a name or a value that makes no sense.
class Location {
 public:
  /// `name` is a variable, a data label with an optional +N, or like r3, x5, mem[7] or
  /// word[2]. A variable hides a register of the same name; %x1 is always the register.
  Location(Driver& driver, const Subject& subject, const std::string& name);

  /// As text that `write` reads back.
  [[nodiscard]] std::string read() const;
  void write(const std::string& text) const;

 private:
  enum class Kind : std::uint8_t { record, integer, word };

  Driver* driver_;
  /// If it is set, the rest means nothing.
  std::optional<VariablePart> part_;
  Kind kind_ = Kind::record;
  /// As the driver takes it for this kind.
  std::uint32_t index_ = 0;
};

}  // namespace grossone
