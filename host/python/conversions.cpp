#include "host/python/conversions.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>
#include <cstring>
#include <utility>

#include "emu/error.hpp"
#include "host/base/text/numeral.hpp"

namespace grossone::python {

Bits digit_of(Format format, double value) {
  if (format == Format::binary64 && std::isfinite(value))
    return std::bit_cast<std::uint64_t>(value);
  if (const auto digit = parse_digit(format, fmt::format("{}", value))) return *digit;
  throw InputError(fmt::format("{} is not in the range of {}", value, name_of(format)));
}

std::vector<Bits> digits_of(Format format, const Floats& values) {
  std::vector<Bits> digits(values.size());
  for (std::size_t i = 0; i < digits.size(); ++i) digits[i] = digit_of(format, values(i));
  return digits;
}

Table table_of(std::vector<double> values, std::size_t columns) {
  auto* kept = new std::vector<double>(std::move(values));
  const nb::capsule owner(
      kept, [](void* vector) noexcept { delete static_cast<std::vector<double>*>(vector); });
  return {kept->data(), {kept->size() / columns, columns}, owner};
}

// Each term is its digit and its power. A digit of 0 ends the record, with the horizon as its
// power.
constexpr std::size_t kPackedTerm = sizeof(Bits) + sizeof(Power);

std::string pack(std::span<const Record> records) {
  std::string bytes;
  const auto append = [&](const Term& term) {
    bytes.append(reinterpret_cast<const char*>(&term.digit), sizeof term.digit);
    bytes.append(reinterpret_cast<const char*>(&term.power), sizeof term.power);
  };
  for (const Record& record : records) {
    for (const Term& term : record.terms) append(term);
    append({0, record.horizon});
  }
  return bytes;
}

std::vector<Record> unpack(const nb::bytes& bytes) {
  std::vector<Record> records;
  std::vector<Term> terms;
  for (std::size_t at = 0; at + kPackedTerm <= bytes.size(); at += kPackedTerm) {
    Term term;
    std::memcpy(&term.digit, bytes.c_str() + at, sizeof term.digit);
    std::memcpy(&term.power, bytes.c_str() + at + sizeof term.digit, sizeof term.power);
    if (term.digit != 0) {
      terms.push_back(term);
    } else {
      records.push_back({std::exchange(terms, {}), term.power});
    }
  }
  return records;
}

}  // namespace grossone::python
