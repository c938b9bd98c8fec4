// Digits, powers and records as text. Conversion is the only arithmetic that the host does.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "emu/format.hpp"

namespace grossone {

/// The mark of an empty cell. No device holds these bits. Its text is empty, and its double a NaN.
constexpr Bits no_value(Format format) { return sign_bit(format) - 1; }

/// The digit nearest to a decimal such as "-1.5e3". Empty if the text is no decimal or overflows.
std::optional<Bits> parse_digit(Format format, std::string_view text);

/// The record with this digit at the power 0.
inline Record finite_record(Format format, Bits digit) {
  return is_zero(format, digit) ? Record{} : Record{{{digit, 0}}};
}

/// Whole numbers as the digits of G^first, G^(first - 1) and so on. This is how the firmware's
/// tables pack several into a record.
Record whole_record(Format format, std::initializer_list<long> digits, int first = 0);

/// The shortest decimal that reads back to the same digit.
std::string digit_text(Format format, Bits digit);
/// Rounded to at most this many significant digits, for people to read.
std::string digit_text(Format format, Bits digit, int significant);

/// For plots and messages; rounds a binary128 digit.
double to_double(Format format, Bits digit);

/// A decimal where that is exact ("56.2"), otherwise a fraction ("-1/3").
std::string power_text(Power power);

/// As "2*G^3 - 0.5 + G^(-1/3) + O(G^-2)", which the assembler and the calculator read back.
std::string record_text(Format format, const Record& record, std::string_view grossone = "G");

/// The members of a JSON object, as strings so that no reader rounds them:
/// "terms": [{"digit": "1.5", "power": "-1/3"}], "horizon": null
std::string record_json_members(Format format, const Record& record);

}  // namespace grossone
