#include "host/base/text/numeral.hpp"

#include <fmt/format.h>

#include <bit>
#include <charconv>
#include <cmath>
#include <numeric>

#include "host/base/text/figures.hpp"
#include "host/base/text/rational.hpp"

namespace grossone {
namespace {

constexpr int kMostDecimals = 36;  // always enough for binary128

std::string rounded_text(Format format, Bits digit, int significant) {
  return figures_text(digit_value(format, digit), significant);
}

std::string power_of(std::string_view grossone, Power power) {
  if (power == kPowerUnit) return std::string(grossone);
  const std::string text = power_text(power);
  if (text.find('/') == std::string::npos) return fmt::format("{}^{}", grossone, text);
  return fmt::format("{}^({})", grossone, text);
}

}  // namespace

std::optional<Bits> parse_digit(Format format, std::string_view text) {
  // The usual case needs no rational.
  double quick = 0;
  if (format == Format::binary64 &&
      std::from_chars(text.begin(), text.end(), quick).ptr == text.end() && std::isnormal(quick)) {
    return std::bit_cast<std::uint64_t>(quick);
  }
  const std::optional<mpq_class> value = parse_decimal(text);
  return value ? nearest_digit(format, *value) : std::nullopt;
}

Record whole_record(Format format, std::initializer_list<long> digits, int first) {
  Record record;
  for (const long digit : digits) {
    const Power power = first-- * kPowerUnit;
    if (digit != 0) record.terms.push_back({nearest_digit(format, digit).value_or(0), power});
  }
  return record;
}

double to_double(Format format, Bits digit) {
  if (digit == no_value(format)) return std::numeric_limits<double>::quiet_NaN();
  if (format == Format::binary64) return std::bit_cast<double>(static_cast<std::uint64_t>(digit));
  if (format == Format::binary32) return std::bit_cast<float>(static_cast<std::uint32_t>(digit));
  const std::optional<Bits> rounded = nearest_digit(Format::binary64, digit_value(format, digit));
  if (rounded) return to_double(Format::binary64, *rounded);
  return is_negative(format, digit) ? std::numeric_limits<double>::lowest()
                                    : std::numeric_limits<double>::max();
}

std::string digit_text(Format format, Bits digit) {
  if (digit == no_value(format)) return "";
  if (is_zero(format, digit)) return "0";
  if (format == Format::binary64) return fmt::to_string(to_double(format, digit));
  if (format == Format::binary32) {
    return fmt::to_string(std::bit_cast<float>(static_cast<std::uint32_t>(digit)));
  }
  // Every decimal of 33 digits survives the round trip, so a shorter one shows as trailing zeros.
  // Subnormals have fewer digits to give.
  int significant = biased_exponent(format, digit) == 0 ? 1 : 33;
  for (; significant < kMostDecimals; ++significant) {
    std::string text = rounded_text(format, digit, significant);
    if (parse_digit(format, text) == digit) return text;
  }
  return rounded_text(format, digit, kMostDecimals);
}

std::string digit_text(Format format, Bits digit, int significant) {
  if (is_zero(format, digit)) return "0";
  if (format == Format::binary128) {
    return rounded_text(format, digit, std::min(significant, kMostDecimals));
  }
  return fmt::format("{:.{}g}", to_double(format, digit), significant);
}

std::string power_text(Power power) {
  constexpr Power kDecimalStep = kPowerUnit / 10000;
  if (power % kDecimalStep != 0) {
    const Power common = std::gcd(power, kPowerUnit);
    return fmt::format("{}/{}", power / common, kPowerUnit / common);
  }
  const Power size = std::abs(power);
  std::string text = fmt::format("{}{}.{:04}", power < 0 ? "-" : "", size / kPowerUnit,
                                 size % kPowerUnit / kDecimalStep);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text;
}

std::string record_text(Format format, const Record& record, std::string_view grossone) {
  std::string text;
  for (const Term& term : record.terms) {
    if (is_negative(format, term.digit)) {
      text += text.empty() ? "-" : " - ";
    } else if (!text.empty()) {
      text += " + ";
    }
    const std::string digit = digit_text(format, magnitude(format, term.digit));
    if (term.power == 0) {
      text += digit;
    } else {
      text += (digit == "1" ? "" : digit + "*") + power_of(grossone, term.power);
    }
  }
  if (record.exact()) return text.empty() ? "0" : text;
  return fmt::format("{}{}O({})", text, text.empty() ? "" : " + ",
                     record.horizon == 0 ? "1" : power_of(grossone, record.horizon));
}

std::string record_json_members(Format format, const Record& record) {
  std::string terms;
  for (const Term& term : record.terms) {
    terms += fmt::format(R"({}{{"digit": "{}", "power": "{}"}})", terms.empty() ? "" : ", ",
                         digit_text(format, term.digit), power_text(term.power));
  }
  return fmt::format(R"("terms": [{}], "horizon": {})", terms,
                     record.exact() ? "null" : '"' + power_text(record.horizon) + '"');
}

}  // namespace grossone
