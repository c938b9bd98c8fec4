// Numbers as the text that people read and write.
#include <ostream>

#include "host/base/text/rational.hpp"
#include "host/base/text/source.hpp"
#include "host/numbers/calc/widening_calculator.hpp"
#include "host/numbers/nested/notation.hpp"
#include "host/numbers/number/station.hpp"

namespace grossone {
namespace {

using number::Access;

/// A decimal, or one divided by another, which needs no device.
std::optional<mpq_class> plain_ratio(std::string_view text) {
  const std::size_t slash = text.find('/');
  std::optional<mpq_class> top = parse_decimal(text.substr(0, slash));
  if (!top || slash == std::string_view::npos) return top;
  // `parse_decimal` clamps an exponent that is far out of range, which a quotient would bring back.
  if (text.find_first_of("eE") != std::string_view::npos) return std::nullopt;
  const std::optional<mpq_class> bottom = parse_decimal(text.substr(slash + 1));
  if (!bottom || *bottom == 0) return std::nullopt;
  return *top / *bottom;
}

number::Value rounded(const mpq_class& exact) {
  number::Value value = number::nearest_value(exact, number::machine_in_use().format);
  calc::Status& status = value.answer.status;
  status.swallowed = status.rounded && calc::loses_tail({exact, 0}, value.format);
  return value;
}

/// `calc` resets its device, so it gets one of its own.
number::Value calculated(std::string_view text) {
  const number::Station& station = number::station_in_use();
  calc::SpareDevice device(station.machine(), station.site().engine);
  calc::WideningCalculator calculator(device.driver(), station.site());
  try {
    Answer answer = calculator.evaluate(decode_text(std::string(text), "expression"));
    if (answer.is_comparison) throw InputError("a comparison is not a number");
    return {.answer = std::move(answer), .format = station.machine().format};
  } catch (const calc::Trapped& trap) {
    number::raise(trap);
  } catch (const RunError& error) {
    throw NumberError(error.what(), Trap::software);
  }
}

}  // namespace

Number::Number(std::string_view text) {
  const std::optional<mpq_class> ratio = plain_ratio(text);
  *this = Access::make(ratio ? rounded(*ratio) : calculated(text));
}

std::string Number::text() const {
  const number::SharedValue value = Access::value(*this);
  return nested::value_text(value->answer, value->format);
}

std::ostream& operator<<(std::ostream& out, const Number& a) { return out << a.text(); }

}  // namespace grossone
