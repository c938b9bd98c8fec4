#include "host/numbers/number/calculus.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/text/rational.hpp"
#include "host/numbers/nested/notation.hpp"
#include "host/numbers/number/neighbours.hpp"
#include "host/numbers/number/station.hpp"
#include "host/numbers/number/tape.hpp"

namespace grossone {
namespace {

using calc::Estimate;
using number::Access;
using number::Value;
using Column = std::vector<Estimate>;

constexpr const char* kOscillates =
    "a part of the function oscillates without end here, and hides the answer";

/// What is wanted of a function near a point.
struct Question {
  const NumberFunction& f;
  Number at;
  int order;
  Side side;
  /// Reads the answer from the function's value at `at` + direction/G. Throws Undecided if it needs
  /// more terms.
  std::function<Column(const Value& y, int direction)> read;
  const char* disagreement;
};

struct Finding {
  Column column;
  calc::Status status;
  bool coarse = false;
  std::uint64_t path = 0;
};

Estimate estimate_of(const Number& number) {
  const number::SharedValue value = Access::value(number);
  return value->answer.estimate(value->format, 0);
}

/// The argument, known to `reach` powers past the order, or else exactly.
Number variable(const Question& question, int direction, std::optional<int> reach) {
  const bool is_far = question.at.is_infinite();
  Value x = *Access::value(is_far ? direction * -G : question.at + direction / G);
  if (reach) {
    const Power horizon = ((is_far ? 1 : 0) - question.order - *reach) * kPowerUnit;
    std::erase_if(x.answer.value.terms, [&](const Term& term) { return term.power <= horizon; });
    x.answer.value.horizon = horizon;
  }
  x.history.variable = x.serial.get();
  return Access::make(std::move(x));
}

// Terms past the order are not wanted, and might overflow. So the function first works to that
// order alone, and goes deeper only if a division or a root has cost it some.
Finding from_side(const Question& question, int direction) {
  const int length = number::machine_in_use().length;
  for (int reach = 1;; reach *= 2) {
    const bool is_last = reach > length;
    try {
      const Number x = variable(question, direction, is_last ? std::nullopt : std::optional(reach));
      const number::StatusWatch watch;
      const Value y = Access::converted(question.f(x), number::machine_in_use());
      number::require_own_operand(y.history, y.is_ordinary(), Access::held(x)->history.variable);
      const std::uint64_t path = watch.path();
      Finding finding{question.read(y, direction), y.answer.status, y.history.coarse, path};
      finding.status |= watch.status();
      return finding;
    } catch (const Undecided&) {
      if (is_last) throw;
    }
  }
}

Finding from_chosen_sides(const Question& question) {
  if (question.side != Side::both) return from_side(question, question.side == Side::left ? -1 : 1);
  std::vector<Finding> sides;
  calc::Status status;
  for (const int direction : {-1, 1}) {
    const number::StatusWatch watch;
    try {
      status |= sides.emplace_back(from_side(question, direction)).status;
    } catch (const NumberError& error) {
      if (error.trap() != Trap::domain || (direction == 1 && sides.empty())) throw;
      status |= watch.status();
    }
  }
  Finding finding{sides.back().column, status, sides.front().coarse || sides.back().coarse,
                  sides.back().path};
  for (std::size_t j = 0; j < finding.column.size(); ++j) {
    Estimate& right = finding.column[j];
    const Estimate& left = sides.front().column[j];
    const mpq_class gap = abs(left.value - right.value);
    if (gap > 2 * (left.bound + right.bound)) {
      throw NumberError(question.disagreement, Trap::software);
    }
    right.bound = std::max(right.bound, left.bound);
  }
  return finding;
}

/// On the machine in use, and if that leaves doubt, with binary128 digits.
Finding settle(const Question& question) {
  const Machine& machine = number::machine_in_use();
  const Machine wide = named_machine("quad");
  if (machine.format == wide.format && machine.length == wide.length) {
    return from_chosen_sides(question);
  }
  try {
    Finding own = from_chosen_sides(question);
    if (calc::is_sound({{own.column}, own.status}, machine.format)) return own;
  } catch (const NumberError&) {  // NOLINT(bugprone-empty-catch)
    // It may have overflowed on the way, or taken a small divisor for zero.
  }
  number::station_in_use().site().notify_of_wider_digits();
  const NumberScope scope(NumberOptions{Engine::fast, wide, wide.length});
  return from_chosen_sides(question);
}

/// Rounds to the machine in use, and says what is lost from entry `first` on.
calc::Table judge(Finding finding, std::size_t first) {
  const Format format = number::machine_in_use().format;
  for (std::size_t j = 0; j < finding.column.size(); ++j) {
    Estimate& estimate = finding.column[j];
    // Wider digits cannot sharpen a zero that comes of a double, as in sin(3.141592653589793).
    if (estimate.value == 0 && finding.coarse) {
      estimate.bound = scaled(estimate.bound, calc::sound_bits(format) - precision(format));
    }
    // The others only give a scale by which to judge a zero.
    if (j >= first) continue;
    const bool is_fit =
        estimate.holds(calc::enough_bits(format)) &&
        std::abs(estimate.value == 0 ? 0 : binary_exponent(estimate.value)) < -min_exponent(format);
    estimate = {is_fit ? estimate.value : 0, 0};
  }
  return calc::tabulate({{finding.column}, finding.status}, format);
}

Number as_number(const Estimate& estimate) {
  return Access::make(
      number::nearest_value(estimate.value, number::machine_in_use().format, estimate.bound));
}

/// Residue above the finite part is taken for a true zero. Returns its largest bound.
mpq_class commit_above(const Value& y, Power power) {
  mpq_class largest = 0;
  for (const Term& bound : y.answer.bounds.terms) {
    if (bound.power <= power) break;
    number::StatusWatch::report({.assumed = true});
    largest = std::max(largest, digit_value(y.format, bound.digit));
  }
  return largest;
}

[[noreturn]] void refuse_series() {
  throw NumberError(
      "the function has no derivatives to this order here: it has a pole, a logarithm or a "
      "fractional power",
      Trap::software);
}

/// Down to the power `last`, each term must be one of a Taylor series.
void require_series(const Value& y, Power last) {
  const auto is_regular = [](Power power) { return power <= 0 && power % kPowerUnit == 0; };
  for (const Term& term : y.answer.value.terms) {
    if (term.power >= last && !is_regular(term.power)) refuse_series();
  }
  for (const nested::Term& term : y.answer.nested) {
    const std::optional<Power> power = nested::power_of(*term.scale);
    if (term.is_horizon() || (power && is_regular(*power))) continue;
    if (y.unit(term) >= pow(G, last / kPowerUnit)) refuse_series();
    break;
  }
}

/// Theorem 2: the digit at G^-j is direction^j / j! times the j-th derivative.
Column read_series(const Value& y, int direction, int order, bool derivatives) {
  require_series(y, -order * kPowerUnit);
  // x^3*sin(1/x) is smaller than x^2 near 0, and yet has no second derivative there.
  if (y.history.oscillates && order > 1) throw NumberError(kOscillates, Trap::software);
  if (!y.knows(-order * kPowerUnit)) {
    throw Undecided(
        y.history.oscillates
            ? kOscillates
            : "a divisor or a root in the function leaves too few terms for this derivative");
  }
  commit_above(y, 0);
  Column column;
  Number factor = 1;
  for (int j = 0; j <= order; ++j) {
    if (j > 0) factor *= direction * (derivatives ? j : 1);
    column.push_back(estimate_of(y.digit(-j * kPowerUnit) * factor));
  }
  return column;
}

/// The sign of the infinite part, and if that is zero, the finite part.
Column read_limit(const Value& y, int /*direction*/) {
  const Record& record = y.answer.value;
  if (!record.terms.empty() && record.lead() > 0) {
    const int sign = is_negative(y.format, record.terms[0].digit) ? -1 : 1;
    return {{sign, commit_above(y, record.lead())}, {}};
  }
  if (const nested::Sum& sum = y.answer.nested;
      !sum.empty() && !sum[0].is_horizon() && sum[0].scale->size() > 0) {
    return {{sgn(sum[0].digit.value), 0}, {}};
  }
  if (!y.knows(0)) {
    throw Undecided(y.history.oscillates
                        ? kOscillates
                        : "the terms of the function cancel as far as a record reaches");
  }
  return {{0, commit_above(y, 0)}, estimate_of(y.digit(0))};
}

void require_ordinary_point(const Number& at) {
  const number::SharedValue point = Access::value(at);
  if (point->history.variable != 0) number::refuse_foreign_operand();
  if (!point->is_ordinary()) throw InputError("the point must be a finite number, with no G in it");
}

/// From the function's value infinitely near the point. Only the orders from `first` on must hold.
number::Expansion by_series(const NumberFunction& f, Number at, int first, int order, Side side,
                            bool derivatives) {
  require_ordinary_point(at);
  // A double that stands for no short decimal or fraction is the point itself.
  const std::optional<double> literal = Access::literal(at);
  if (literal && Access::converted(at, named_machine("quad")).history.coarse) {
    at = Number::exactly(*literal);
  }
  const Finding finding = settle(
      {f, at, order, side,
       [&](const Value& y, int direction) { return read_series(y, direction, order, derivatives); },
       number::kSidesDiffer});
  const calc::Table table = judge(finding, first);
  if (!table.failure.empty()) throw NumberError(table.failure, Trap::digit_overflow);
  std::vector<Number> values;
  for (int j = 0; j <= order; ++j) {
    const bool fits =
        nearest_digit(number::machine_in_use().format, finding.column[j].value).has_value();
    values.push_back(fits ? as_number(finding.column[j]) : Number());
  }
  if (table.warnings.empty()) return {values, finding.path};
  throw AccuracyError(table.warnings[0], {values.begin() + first, values.end()});
}

/// The same from a record of its operations, which works with G in the function and in the point.
number::Expansion by_chain_rule(const NumberFunction& f, const Number& at, int order, Side side,
                                bool derivatives) {
  const number::Tape tape([&](const auto& x) { return std::vector{f(x[0])}; }, {at});
  std::vector<number::Tape::Partial> partials;
  for (int j = 0; j <= order; ++j) partials.push_back({0, std::vector<std::uint32_t>(j)});
  std::vector<Number> values = tape.values(partials, side);
  Number factorial = 1;
  for (int j = 2; j <= order && !derivatives; ++j) values[j] /= factorial *= j;
  return {values, tape.path()};
}

number::Expansion expansion(const NumberFunction& f, const Number& at, int first, int order,
                            Side side, bool derivatives) {
  if (!number::Tape::is_any_recording() && Access::value(at)->is_ordinary()) {
    const std::uint64_t before = number::foreign_operands();
    try {
      return by_series(f, at, first, order, side, derivatives);
    } catch (const std::exception&) {
      if (number::foreign_operands() == before) throw;
    }
  }
  return by_chain_rule(f, at, order, side, derivatives);
}

bool is_inner(const Number& at) {
  return number::Tape::is_any_recording() || Access::history(at).variable != 0;
}

/// The orders from 0 on.
std::vector<Number> series(const NumberFunction& f, const Number& at, int order, Side side,
                           bool derivatives) {
  const Machine machine = number::setting_in_use().machine;
  if (order < 0 || order >= machine.length) {
    throw InputError(
        fmt::format("the order must be from 0 to {}: a record of machine '{}' holds {} terms",
                    machine.length - 1, machine.name, machine.length));
  }
  number::Expansion found = expansion(f, at, derivatives ? order : 0, order, side, derivatives);
  // Inside another derivative, the outer one makes the check.
  if (found.path == 0 || is_inner(at)) return found.derivatives;
  number::Expansion own = found;
  Number factorial = 1;
  for (int j = 2; j <= order && !derivatives; ++j) own.derivatives[j] *= factorial *= j;
  number::check_with_neighbours(own, 1, at, [&](const Number& x) {
    const int top = std::min(order + 2, machine.length - 1);
    return expansion(f, x, top + 1, top, Side::right, true);
  });
  return found.derivatives;
}

Number limit_of(const Finding& finding) {
  const Estimate& infinite = finding.column[0];
  return infinite.value == 0 ? as_number(finding.column[1]) : sgn(infinite.value) * G;
}

Finding find_limit(const NumberFunction& f, const Number& at, Side side) {
  return settle({f, at, 0, side, read_limit,
                 "the limits from the left and from the right differ: choose a side"});
}

}  // namespace

Number diff(const NumberFunction& f, const Number& at, int order, Side side) {
  return series(f, at, order, side, true).back();
}

std::vector<Number> taylor(const NumberFunction& f, const Number& at, int order, Side side) {
  return series(f, at, order, side, false);
}

Number limit(const NumberFunction& f, const Number& at, Side side) {
  if (at.is_infinite()) {
    if (Access::value(at)->history.variable != 0) number::refuse_foreign_operand();
    side = at > 0 ? Side::left : Side::right;
  } else {
    require_ordinary_point(at);
  }
  if (number::Tape::is_any_recording()) number::refuse_foreign_operand();
  const Finding finding = find_limit(f, at, side);
  const Estimate& infinite = finding.column[0];
  Number value = limit_of(finding);
  if (infinite.value == 0 && !at.is_infinite()) {
    number::check_with_neighbours({{value}, finding.path}, 0, at, [&](const Number& x) {
      const Finding there = find_limit(f, x, Side::right);
      return number::Expansion{{limit_of(there)}, there.path};
    });
  }
  if (judge(finding, 0).warnings.empty()) return value;
  const mpq_class& bound = finding.column[1].bound;
  const Format format = number::machine_in_use().format;
  throw AccuracyError(
      infinite.bound == 0 && !finding.column[1].holds(calc::enough_bits(format))
          ? "digits of the limit are lost to rounding: it may be off by " + calc::size_text(bound)
          : "a quantity that is lost in rounding was taken as zero; if it is not, the limit may be "
            "another",
      {value});
}

}  // namespace grossone
