#include "host/compiler/cpp/tree.hpp"

#include <fmt/core.h>

#include <bit>

#include "host/base/text/numeral.hpp"

namespace grossone::cpp {

std::array<std::pair<std::string_view, int>, 5> properties_of(const Machine& machine) {
  const Format format = machine.format;
  return {{{"kLength", machine.length},
           {"kDigitBits", width(format)},
           {"kPrecision", precision(format)},
           {"kMinExponent", min_exponent(format)},
           {"kMaxExponent", max_exponent(format)}}};
}

Record decimal_record(const Expr& literal, Format format) {
  const std::string text = fmt::format("{}", std::bit_cast<double>(literal.value));
  if (const std::optional<Bits> digit = parse_digit(format, text))
    return finite_record(format, *digit);
  throw Fault{literal.token, fmt::format("this is outside the range of {}", name_of(format))};
}

}  // namespace grossone::cpp
