// Numbers as text that keeps everything about them.
#include <fmt/format.h>

#include <sstream>

#include "host/numbers/number/value.hpp"

namespace grossone {
namespace {

constexpr std::string_view kSignature = "grossone-number-1";

std::array<bool*, 8> flags_of(number::Value& value) {
  calc::Status& status = value.answer.status;
  return {&status.rounded,   &status.assumed,         &status.absorbed,      &status.underflow,
          &status.swallowed, &value.answer.overflows, &value.history.capped, &value.history.coarse};
}

void write_record(std::string& text, const Record& record) {
  text += fmt::format(" {} {}", record.horizon, record.terms.size());
  for (const Term& term : record.terms) {
    text += fmt::format(" {} {} {}", static_cast<std::uint64_t>(term.digit >> 64),
                        static_cast<std::uint64_t>(term.digit), term.power);
  }
}

/// False unless it is in normal form.
bool read_record(std::istream& in, Format format, Record& record) {
  std::size_t count = 0;
  if (!(in >> record.horizon >> count) || count > kMaxLength) return false;
  for (Power above = kMaxPower + 1; count > 0; --count) {
    std::uint64_t high = 0;
    std::uint64_t low = 0;
    Power power = 0;
    in >> high >> low >> power;
    const Bits digit = Bits{high} << 64 | low;
    if (!in || power >= above || power <= record.horizon || digit >> (width(format) - 1) > 1 ||
        is_zero(format, digit) || !is_finite(format, digit)) {
      return false;
    }
    record.terms.push_back({digit, above = power});
  }
  return record.exact() || power_fits(record.horizon);
}

/// Each term is its digit, its bound and its scale. A scale is its `logs`, its format and its
/// exponent.
void write_sum(std::string& text, const nested::Sum& sum) {
  text += fmt::format(" {}", sum.size());
  for (const auto& [digit, scale] : sum) {
    text += fmt::format(" {} {} {} {}", digit.value.get_str(), digit.bound.get_str(), scale->logs,
                        width(scale->format));
    write_sum(text, scale->exponent);
  }
}

bool read_rational(std::istream& in, mpq_class& value) {
  std::string word;
  if (!(in >> word) || value.set_str(word, 10) != 0 || value.get_den() == 0) return false;
  value.canonicalize();
  return true;
}

bool is_width(int bits) { return bits == 32 || bits == 64 || bits == 128; }

/// The device checks the order of the terms when it first meets them.
bool read_sum(std::istream& in, nested::Sum& sum, int level) {
  constexpr int kMostLevels = 32;
  std::size_t count = 0;
  if (!(in >> count) || count > kMaxLength + 1 || level > kMostLevels) return false;
  for (; count > 0; --count) {
    calc::Estimate digit;
    nested::Scale scale;
    int bits = 0;
    if (!read_rational(in, digit.value) || !read_rational(in, digit.bound) || digit.bound < 0 ||
        !(in >> scale.logs >> bits) || !is_width(bits) || scale.logs < -1 ||
        scale.logs > nested::kLogs || !read_sum(in, scale.exponent, level + 1)) {
      return false;
    }
    const bool is_misplaced = level == 0
                                  ? scale.logs >= 0 || (digit.value == 0 && count > 1)
                                  : digit.value == 0 || (scale.logs < 0 && scale.size() <= 0);
    if (is_misplaced) return false;
    scale.format = static_cast<Format>(bits);
    sum.push_back({digit, std::make_shared<const nested::Scale>(std::move(scale))});
  }
  return true;
}

}  // namespace

std::string Number::serialize() const {
  if (!value_) return fmt::format("{} 0 {} {}", kSignature, static_cast<int>(reading_), literal_);
  number::Value value = *value_;
  std::string text = fmt::format("{} {} {}", kSignature, width(value.format), value.history.depth);
  for (const bool* flag : flags_of(value)) text += *flag ? " 1" : " 0";
  write_record(text, value.answer.value);
  write_record(text, value.answer.bounds);
  write_sum(text, value.answer.nested);
  return text;
}

Number Number::deserialize(std::string_view text) {
  std::istringstream in{std::string(text)};
  in.imbue(std::locale::classic());
  const auto require = [](bool holds) {
    if (!holds) throw InputError("this is not a serialized number");
  };
  std::string signature;
  int bits = 0;
  int detail = 0;
  require(in >> signature >> bits >> detail && signature == kSignature && detail >= 0);
  Number number;
  if (bits == 0) {
    require(detail <= static_cast<int>(Reading::grossone) && in >> number.literal_);
    number.reading_ = static_cast<Reading>(detail);
  } else {
    require(is_width(bits) && detail <= UINT8_MAX);
    number::Value value{.format = static_cast<Format>(bits), .history = {.depth = detail}};
    for (bool* flag : flags_of(value)) in >> *flag;
    require(read_record(in, value.format, value.answer.value) &&
            read_record(in, value.format, value.answer.bounds) &&
            read_sum(in, value.answer.nested, 0));
    number = number::Access::make(std::move(value));
  }
  require(!(in >> signature));
  return number;
}

}  // namespace grossone
