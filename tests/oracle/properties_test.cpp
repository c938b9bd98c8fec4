// Each engine against the oracle: lockstep would miss a mistake that all three share.
#include <fmt/core.h>
#include <rapidcheck.h>

#include "host/device/asm/assembler.hpp"
#include "tests/oracle/series.hpp"
#include "tests/oracle/series_forms.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

using oracle::Horizon;
using oracle::Series;
using oracle::Terms;

int between(int low, int high) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

enum class Digits : std::uint8_t { small, any, tiny };

class Properties : public testing::TestWithParam<std::tuple<Engine, const char*>> {
 protected:
  Properties() {
    driver_.load(assemble({"operations.s", R"(
        add r3, r1, r2
        sub r3, r1, r2
        mul r3, r1, r2
        div r3, r1, r2
        quo r3, r1, r2, 4
        rem r3, r1, r2, 4
        cmp x1, r1, r2)"},
                          machine_));
  }
  enum Operation : std::uint8_t { kAdd, kSub, kMul, kDiv, kQuo, kRem, kCmp };

  /// Small digits are 1, 2 and their negatives: sums and products are exact, and often cancel.
  [[nodiscard]] Bits digit(Digits kind) const {
    const int fraction_bits = ieee_.precision - 1;
    Bits field = static_cast<Bits>(ieee_.emax) + between(0, 1);
    Bits fraction = 0;
    if (kind != Digits::small) {
      for (int i = 0; i < 7; ++i) fraction = fraction << 16 | between(0, 0xffff);
      fraction = fraction % (Bits{1} << fraction_bits) | 1;
    }
    if (kind == Digits::tiny) field = between(0, 2);
    return static_cast<Bits>(between(0, 1)) << (ieee_.bits - 1) | field << fraction_bits | fraction;
  }

  [[nodiscard]] Record record(Digits kind, int least_terms = 0) const {
    Record result;
    const Power step = kPowerUnit / between(1, 2);
    Power power = between(-2, 2) * step;
    const int most = between(0, 3) == 0 ? machine_.length : 4;
    for (int left = between(0, 4) == 0 ? most : between(least_terms, most); left > 0; --left) {
      result.terms.push_back({digit(kind), power});
      power -= step * (between(0, 3) == 0 ? 2 : 1);
    }
    if (between(0, 2) == 0) result.horizon = power;
    return result;
  }

  [[nodiscard]] Record dense_record(Digits kind) const {
    Record result;
    for (int j = 0; j < machine_.length; ++j) {
      if (between(0, 9) != 0) result.terms.push_back({digit(kind), -j * kPowerUnit});
    }
    return result;
  }

  /// Also checks the normal form, so every property does.
  [[nodiscard]] Series series(const Record& record) const {
    Series result{{}, record.horizon == kNoHorizon ? Horizon() : record.horizon};
    RC_ASSERT(std::ssize(record.terms) <= machine_.length);
    for (const Term& term : record.terms) {
      if (!result.terms.empty()) RC_ASSERT(term.power < result.terms.rbegin()->first);
      RC_ASSERT(term.power > record.horizon);
      const mpq_class value = ieee_.value(term.digit);
      RC_ASSERT(static_cast<bool>(value != 0 && ieee_.round(value) == value));
      result.terms[term.power] = value;
    }
    return result;
  }

  Series apply(Operation operation, const Record& a, const Record& b) {
    driver_.set_record(1, a);
    driver_.set_record(2, b);
    driver_.write(Register::flags, 0);
    driver_.write(Register::pc, operation);
    RC_LOG() << testing::PrintToString(a) << " and " << testing::PrintToString(b) << '\n';
    const Stop stop = driver_.run({.max_instructions = 1});
    RC_PRE(operation != kDiv || stop.trap != Trap::digit_overflow);  // a long quotient can grow
    RC_ASSERT(stop.reason == Stop::Reason::budget);
    return series(driver_.record(3));
  }
  bool inexact() { return driver_.read(Register::flags) != 0; }

  /// Terms that a horizon hides, which the result may not depend on.
  static Terms completed(const Series& known) {
    Terms terms = known.terms;
    if (known.horizon) terms[*known.horizon] = between(1, 9);
    return terms;
  }

  template <class Property>
  static void check(Property property) {
    const auto result = rc::detail::checkTestable(property);
    std::ostringstream message;
    rc::detail::printResultMessage(result, message);
    EXPECT_TRUE(result.template is<rc::detail::SuccessResult>()) << message.str();
  }

  Machine machine_ = named_machine(std::get<1>(GetParam()));
  oracle::Ieee ieee_{width(machine_.format)};
  std::unique_ptr<Device> device_ = make_device(std::get<0>(GetParam()), machine_);
  Driver driver_{*device_};
};

TEST_P(Properties, TermsAboveTheHorizonAreThoseOfTheUntruncatedResult) {
  check([&] {
    const Record a = record(Digits::small);
    const Record b = record(Digits::small);
    const Terms x = completed(series(a));
    const Terms y = completed(series(b));
    for (const auto& [operation, whole] :
         {std::pair{kAdd, oracle::sum(x, y)}, std::pair{kSub, oracle::sum(x, y, -1)},
          std::pair{kMul, oracle::product(x, y)}}) {
      const Series result = apply(operation, a, b);
      RC_ASSERT(!inexact());
      RC_ASSERT(static_cast<bool>(result.terms == oracle::above(whole, result.horizon)));
    }
  });
}

TEST_P(Properties, DividendIsQuotientTimesDivisorPlusRemainder) {
  check([&] {
    const Record a = record(Digits::small);
    const Record b = record(Digits::small, 1);
    const Terms x = completed(series(a));
    const Terms y = completed(series(b));
    const Series quotient = apply(kQuo, a, b);
    const Series remainder = apply(kRem, a, b);
    RC_ASSERT(!inexact() && !quotient.horizon);
    const Terms rest = oracle::sum(x, oracle::product(quotient.terms, y), -1);
    RC_ASSERT(static_cast<bool>(remainder.terms == oracle::above(rest, remainder.horizon)));

    // What a whole quotient leaves over is of the size that its horizon says.
    const Series whole = apply(kDiv, a, b);
    if (inexact()) return;
    const Terms error = oracle::sum(x, oracle::product(whole.terms, y), -1);
    RC_ASSERT(oracle::above(error, oracle::operator+(whole.horizon, y.begin()->first)).empty());
  });
}

TEST_P(Properties, OrderIsTheSignOfTheDifference) {
  check([&] {
    const Record a = record(Digits::any);
    Record b = record(Digits::any);
    if (between(0, 1) == 0) {
      b = a;
      if (!b.terms.empty()) b.terms.back().digit ^= static_cast<Bits>(between(0, 1)) << 1;
    }
    const Series difference = apply(kSub, a, b);
    apply(kCmp, a, b);
    const int expected = !difference.terms.empty() ? sgn(difference.terms.begin()->second)
                         : difference.horizon      ? 2
                                                   : 0;
    RC_ASSERT(driver_.integer(1) == expected);
  });
}

TEST_P(Properties, EveryRoundingAndHorizonIsTheDocumentedOne) {
  check([&] {
    const Record a = record(static_cast<Digits>(between(0, 2)));
    const Record b = record(static_cast<Digits>(between(0, 1)), 1);
    const auto operation = static_cast<Operation>(between(kAdd, kDiv));
    const Series result = apply(operation, a, b);
    oracle::Rounding unit{ieee_, static_cast<std::size_t>(machine_.length)};
    const Series expected = operation == kMul ? unit.multiply(series(a), series(b))
                            : operation == kDiv
                                ? unit.divide(series(a), series(b))
                                : unit.add(series(a), series(b), operation == kAdd ? 1 : -1);
    RC_ASSERT(static_cast<bool>(result == expected));
    RC_ASSERT(inexact() == unit.inexact);
  });
}

// The digits of a series are kept as exact rationals, and each operation is rounded by MPFR.
TEST_P(Properties, SeriesInstructionsRoundInTheDocumentedOrder) {
  check([&] {
    const int n = between(0, machine_.length - 1);
    const auto kind = static_cast<Digits>(between(0, 2));
    std::array<Record, 2> records{dense_record(kind), dense_record(std::min(kind, Digits::any))};
    if (between(0, 3) == 0) records[0] = record(kind);
    std::array<oracle::Digits, 3> memory;
    memory[0] = oracle::digits_of(series(records[0]).terms, machine_.length, kPowerUnit);
    memory[1] = oracle::digits_of(series(records[1]).terms, machine_.length, kPowerUnit);
    memory[2].resize(memory[0].size());

    const std::string name = *rc::gen::elementOf(oracle::kSeriesForms);
    const int d = between(0, 2);
    const int b = between(0, 3) == 0 ? 0 : 1;
    const int flag = between(0, 1);
    const std::string text = fmt::format(
        "degree LENGTH - 1\nsput r1, 0\nsput r2, 1\ndegree {0}\nsetflags {1}\n{2} {3}, 0{4}\n"
        "sdigit r4, {3}\ndegree LENGTH - 1\nsget r3, {3}\nhalt",
        n, flag, name, d, name == "smag" ? "" : fmt::format(", {}", b));
    RC_LOG() << text << '\n';
    driver_.load(assemble({"form.s", text}, machine_));
    driver_.set_record(1, records[0]);
    driver_.set_record(2, records[1]);
    RC_ASSERT(driver_.run().reason == Stop::Reason::halted);

    oracle::SeriesRounding unit{ieee_};
    memory.at(d).at(name == "sinner" ? 0 : n) = unit.apply(name, memory[0], memory.at(b), n);
    RC_ASSERT(static_cast<bool>(series(driver_.record(3)) ==
                                Series{oracle::terms_of(memory.at(d), kPowerUnit)}));
    RC_ASSERT(static_cast<bool>(series(driver_.record(4)) ==
                                Series{oracle::terms_of({memory.at(d).at(n)}, kPowerUnit)}));
    RC_ASSERT(inexact() == (flag != 0 || unit.inexact));
  });
}

INSTANTIATE_TEST_SUITE_P(Engines, Properties,
                         testing::Combine(testing::ValuesIn(engines()),
                                          testing::Values("small", "default", "quad")));

}  // namespace
}  // namespace grossone::test
