#include "host/numbers/number/number.hpp"

#include <cfenv>
#include <cmath>
#include <numbers>
#include <random>
#include <thread>

#include "host/numbers/number/calculus.hpp"
#include "tests/support/harness.hpp"

namespace grossone {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

double real(const Number& x) { return static_cast<double>(x); }

void expect_digits(const Number& y, std::initializer_list<double> digits) {
  double power = 0;
  for (const double digit : digits) {
    EXPECT_NEAR(real(y.digit(power)), digit, 2e-15 * std::abs(digit)) << y << " at " << power;
    --power;
  }
}

class NumberOnEngine : public test::EngineTest {};
ON_EVERY_ENGINE(NumberOnEngine);

TEST_P(NumberOnEngine, TheDeviceComputesOnEveryMachine) {
  for (const char* machine : {"small", "default", "quad"}) {
    const NumberScope scope(GetParam(), named_machine(machine));
    EXPECT_EQ(((G + 1) * (G - 1)).text(), "G^2 - 1");
    EXPECT_GT(scope.instructions(), 0);
    EXPECT_EQ(scope.cycles() > 0, GetParam() != Engine::fast);
    EXPECT_EQ(((G + 1) / (G - 1)).truncated(3).text(), "1 + 2*G^-1 + 2*G^-2 + O(G^-3)");
    EXPECT_EQ(exp(1 / G + big_o(pow(G, -3))).text(), "1 + G^-1 + 0.5*G^-2 + O(G^-3)");
    EXPECT_EQ(((Number(0.1) + 0.2 - 0.3) * G + 1).text(), "1");
    EXPECT_EQ(pow(G, 1.0 / 3).text(), "G^(1/3)");
    EXPECT_THROW(G / 0, NumberError);
    EXPECT_LT(1e30, G);
    const std::uint64_t before = scope.cycles();
    EXPECT_EQ(pow(sin(1 / G), 3).leading_term().text(), "G^-3");
    EXPECT_EQ(scope.cycles() > before, GetParam() != Engine::fast);
  }
}

TEST_P(NumberOnEngine, TheDeviceComputesNestedValues) {
  const NumberScope scope(GetParam());
  const Number tower = pow(G, G);
  const std::uint64_t before = scope.instructions();
  EXPECT_THROW(sin(tower), NumberError);
  EXPECT_EQ(((tower - 1) * (tower + 1)).text(), "G^(2*G) - 1");
  EXPECT_GT(scope.instructions(), before + 1000);
  EXPECT_EQ(pow(2, G + 1), 2 * pow(2, G));
}

TEST(Number, OrdersNestedValues) {
  for (const char* machine : {"small", "default", "quad"}) {
    const NumberScope scope(named_machine(machine));
    const Number two = pow(2, G);
    const Number own = pow(G, G);
    const std::vector<Number> rising{
        pow(8.0 / 9, G), 1 / G,         1,       pow(G, 1 / G), 2,           log(log(G)),
        log(G),          2 * G * G + 2, two - 1, two,           two + 1,     cosh(G),
        pow(10, G),      own - 1,       own,     own + 1,       pow(2, two), pow(G, own)};
    for (std::size_t i = 1; i < rising.size(); ++i) EXPECT_LT(rising[i - 1], rising[i]) << machine;
    EXPECT_EQ(log2(two), G);
    EXPECT_EQ(log1p(two - 1), G * log(Number(2)));
    EXPECT_EQ(sqrt(pow(4, G)), two);
    EXPECT_FALSE((own / pow(G, G - 1)).is_nested());
    EXPECT_THROW(static_cast<void>(two + big_o(G) > two), Undecided);
    EXPECT_THROW(exp(G + big_o(1)), Undecided);
  }
}

TEST(Number, ALostPartNeverDecidesAnInfinitePower) {
  const Number wide = [] {
    const NumberScope scope(named_machine("quad"));
    return Number(1) + 1e-20;
  }();
  for (const Number& base : {Number(1) + 1e-20, Number("1.00000000000000000001"), wide,
                             (Number(1) + 1e-10) * (Number(1) - 1e-10)}) {
    EXPECT_THAT([&] { return pow(base, G); }, ThrowsMessage<NumberError>(HasSubstr("rounding")));
  }
  EXPECT_EQ(pow(Number(0.1) * 10, G), 1);
}

TEST(Number, ANestedValueComesApartIntoTerms) {
  const Number x("3*2^G - 0.1*G + log(G) + 5 + O(1/log(G))");
  const std::vector<NumberTerm> terms = x.terms();
  ASSERT_EQ(terms.size(), 4);
  EXPECT_EQ(terms[0].digit, 3);
  EXPECT_EQ(terms[0].unit, pow(2, G));
  for (const NumberTerm& term : terms) EXPECT_EQ(pow(G, term.power), term.unit);
  EXPECT_EQ(x.leading_term(), 3 * pow(2, G));
  EXPECT_EQ(x.horizon(), 1 / log(G));
  EXPECT_EQ(real(x.digit(1)), -0.1);
  EXPECT_EQ(x.digit(2), 0);
  EXPECT_EQ(x.finite_part(), 5);
  EXPECT_THROW(static_cast<void>(x.digit(-0.5)), Undecided);
  EXPECT_EQ(x.truncated(2).text(), "3*2^G - 0.1*G + O(log(G))");
  EXPECT_LT(x.error_bound(), 1e-16 * G);
  EXPECT_TRUE(x.is_infinite() && (1 / log(G)).is_infinitesimal());
  EXPECT_THROW(real(1 + pow(2, -G)), NumberError);
  EXPECT_EQ(real(3 + big_o(pow(2, -G))), 3);
}

TEST(Number, GivesWhatCalcGives) {
  const Number x = 0.75 + 1 / G;
  const std::vector<std::pair<Number, std::string>> cases{
      {sqrt(G + 1), "sqrt(G + 1)"},         {atan(G), "atan(G)"},
      {mod(G + 7.5, 2), "mod(G + 7.5, 2)"}, {floor(3 - 1 / G), "flr(3 - 1/G)"},
      {exp(x), "exp(0.75 + 1/G)"},          {log(x), "log(0.75 + 1/G)"},
      {x * x / 3, "(0.75 + 1/G)^2/3"},      {max(x, 0.75), "max(0.75 + 1/G, 0.75)"}};
  for (const auto& [number, text] : cases) {
    const Number difference = number - Number(text);
    EXPECT_THAT(difference.terms(), testing::IsEmpty()) << text << ": " << difference;
  }
}

TEST(Number, FunctionsHaveTheirValuesAndSlopes) {
  const double a = 0.3;
  const Number x = a + 1 / G;
  expect_digits(sin(x), {std::sin(a), std::cos(a), -std::sin(a) / 2});
  expect_digits(cos(x), {std::cos(a), -std::sin(a)});
  expect_digits(tan(x), {std::tan(a), 1 / std::pow(std::cos(a), 2)});
  expect_digits(asin(x), {std::asin(a), 1 / std::sqrt(1 - a * a)});
  expect_digits(acos(x), {std::acos(a), -1 / std::sqrt(1 - a * a)});
  expect_digits(atan2(x, -1), {std::atan2(a, -1), -1 / (1 + a * a)});
  expect_digits(sinh(x), {std::sinh(a), std::cosh(a)});
  expect_digits(cosh(x), {std::cosh(a), std::sinh(a)});
  expect_digits(tanh(x), {std::tanh(a), 1 / std::pow(std::cosh(a), 2)});
  expect_digits(asinh(-x), {-std::asinh(a), -1 / std::sqrt(1 + a * a)});
  expect_digits(acosh(x + 1), {std::acosh(a + 1), 1 / std::sqrt(a * (a + 2))});
  expect_digits(atanh(x), {std::atanh(a), 1 / (1 - a * a)});
  expect_digits(log2(x), {std::log2(a), 1 / (a * std::numbers::ln2)});
  expect_digits(log10(x), {std::log10(a), 1 / (a * std::numbers::ln10)});
  expect_digits(cbrt(-x), {-std::cbrt(a), -std::cbrt(a) / (3 * a)});
  expect_digits(hypot(x, 0.4), {0.5, 0.6});
  expect_digits(hypot(3e200, Number(4e200)), {5e200});
  expect_digits(log1p(1e-30 + 1 / G), {1e-30, 1, -0.5});
  expect_digits(expm1(1e-30 + 1 / G), {1e-30, 1, 0.5});
  expect_digits(asinh(Number(1e-30)), {1e-30});
  expect_digits(pow(1 + 1 / G, G), {std::numbers::e, -std::numbers::e / 2});
  EXPECT_EQ(real(Number::pi()), std::numbers::pi);
}

TEST(Number, WholePartsHeedInfinitesimals) {
  EXPECT_EQ(floor(3 - 1 / G), 2);
  EXPECT_EQ(ceil(3 + 1 / G), 4);
  EXPECT_EQ(trunc(-3 + 1 / G), -2);
  EXPECT_EQ(rint(Number(2.5)), 2);
  EXPECT_EQ(rint(Number(-3.5)), -4);
  EXPECT_EQ(rint(2.5 + 1 / G), 3);
  EXPECT_EQ(floor(Number(0.7) / 0.1), 7);
}

TEST(Number, AnUndecidedComparisonThrows) {
  const Number third = 1 / (G - 1);
  EXPECT_EQ(compare(third * (G - 1), 1), Order::undecided);
  EXPECT_THAT([&] { return third * (G - 1) == 1; },
              ThrowsMessage<Undecided>(HasSubstr("O(G^-32)")));
  EXPECT_THROW(static_cast<void>(third < third), Undecided);
  EXPECT_THROW(static_cast<void>(third.digit(-33)), Undecided);
  EXPECT_GT(third, 1 / G);
}

TEST(Number, ResidueDecidesNothingAndSmallDigitsStay) {
  const Number residue = Number(0.1) + 0.2 - 0.3;
  EXPECT_EQ(residue, 0);
  EXPECT_LT(residue, 1 / G);
  EXPECT_THAT(residue.remarks(), ElementsAre(HasSubstr("taken as zero")));
  EXPECT_THROW(1 / residue, NumberError);
  EXPECT_EQ(((Number(1e6) + 0.1 - 1e6 - 0.1) * G + 1).text(), "1");
  EXPECT_EQ(((1000.1 + 1 / G - 1000 - 0.1) * G).text(), "1");
  EXPECT_TRUE((1e-30 * G + 1).is_infinite());
  EXPECT_EQ(real(((1 + 0.1 / G) * (1 + 0.1 / G) - 1 + 1e-20).finite_part()), 1e-20);
  EXPECT_LT(Number(0.3), Number(std::nextafter(0.3, 1)));
  EXPECT_EQ(Number(INT64_C(9007199254740991)) - INT64_C(9007199254740990), 1);
}

TEST(Number, BoundsDoNotSwallowALongComputation) {
  // They would grow by |cos| + |sin| in each turn.
  Number x = 1;
  Number y = 1 / G;
  for (int i = 0; i < 1000; ++i) std::tie(x, y) = std::pair{0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y};
  const double angle = 1000 * std::atan2(0.8, 0.6);
  EXPECT_NEAR(real(x.digit(0)), std::cos(angle), 1e-12);
  EXPECT_NEAR(real(x.digit(-1)), -std::sin(angle), 1e-12);
  EXPECT_THAT(x.remarks(), Contains(HasSubstr("capped")));
  EXPECT_EQ(denoise(x * x + y * y - 1 - pow(G, -2), 1e-12), 0);
  EXPECT_GT(x + 4e-15, x);
  EXPECT_THAT((x / 49 * 49 - x).terms(), testing::IsEmpty());
}

/// A random chain of steps, of the kinds that make bounds grow, and that cancel.
template <class Real>
std::array<Real, 3> wander(unsigned seed, int steps, Real x, Real y) {
  std::mt19937 random(seed);
  Real carry = 0;
  for (int i = 0; i < steps; ++i) {
    const double c = std::uniform_real_distribution(0.1, 0.9)(random);
    const double s = std::sqrt(1 - c * c);
    const unsigned kind = random() % 4;
    if (kind == 0) {  // a compensated sum
      const Real term = 1e-9 * y - carry;
      const Real sum = x + term;
      carry = (sum - x) - term;
      x = sum;
    } else if (kind == 1) {
      y = ((y + 1e-12 * c) - y) / (1e-12 * c) * y;
    } else if (kind == 2) {
      x = x / (0.5 + (x * x + y * y) / 2);
    } else {
      std::tie(x, y) = std::pair<Real, Real>{c * x - s * y, s * x + c * y};
    }
  }
  return {x, y, carry};
}

TEST(Number, OrdinaryNumbersKeepTheDigitsOfDoubles) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const int steps = seed % 3 == 0 ? 1000 : static_cast<int>(seed);
    const std::array<double, 3> plain = wander<double>(seed, steps, 0.8, 0.3);
    const std::array<Number, 3> found = wander<Number>(seed, steps, 0.8, 0.3);
    EXPECT_EQ(real(found[0]), plain[0]) << seed;
    EXPECT_EQ(real(found[1]), plain[1]) << seed;
    if (steps < 20) continue;
    EXPECT_EQ(real(found[2]), plain[2]) << seed;
    EXPECT_LT(found[0], std::nextafter(plain[0], 2)) << seed;
  }
}

TEST(Number, AConvergenceTableKeepsItsLastRows) {
  // The classical method on y' = y has the error e h^4/120 at 1, to first order.
  for (const Number& start : {Number(1), 1 + 1 / G}) {
    for (const int steps : {64, 256, 512}) {
      const double h = 1.0 / steps;
      Number y = start;
      for (int i = 0; i < steps; ++i) y += h * (y + h / 2 * (y + h / 3 * (y + h / 4 * y)));
      const double expected = std::numbers::e * std::pow(h, 4) / 120;
      EXPECT_NEAR(real((std::numbers::e * start - y).finite_part()), expected, expected / 20);
    }
  }
  const Number difference = (sin(Number(1) + 1e-5) - sin(Number(1) - 1e-5)) / 2e-5;
  EXPECT_NEAR(real(difference - cos(Number(1))), -std::cos(1) * 1e-10 / 6, 6e-12);
}

TEST(Number, OneCancellationDoesNotMakeResidueOfTheNext) {
  Number y = 0.3 - 0.7 / G;
  for (int i = 0; i < 2; ++i) {
    EXPECT_GT(y + y * 1e-11, y);
    y = ((y + y * 1e-11) - y) / 1e-11;
  }
  EXPECT_NEAR(real(y.digit(0)), 0.3, 1e-4);
  EXPECT_NEAR(real(y.digit(-1)), -0.7, 1e-4);
}

TEST(Number, ResidueOfALongComputationDecidesNothingThatASoundDigitCan) {
  Number sum;
  for (int i = 0; i < 100; ++i) sum += 0.1;
  EXPECT_NE(sum, 10);  // as with doubles
  EXPECT_EQ(((sum - 10) * G + 1).text(), "1");
  const Number led = sum + 1 / G - 10;
  EXPECT_LT(real(led.finite_part()), 0);
  EXPECT_GT(led, 0);
  EXPECT_EQ((1 / led).leading_term(), G);
}

TEST(Number, NewtonsMethodReachesFullPrecision) {
  // For x + y + (G/2)(x^2 + y^2 - 2)^2, by Cramer's rule.
  const auto solution = [](bool drops_horizon) {
    Number x = -1.2;
    Number y = -1.2;
    for (int i = 0; i < 60; ++i) {
      const Number c = x * x + y * y - 2;
      const Number gx = 1 + 2 * G * x * c;
      const Number gy = 1 + 2 * G * y * c;
      const Number xx = 2 * G * (c + 2 * x * x);
      const Number yy = 2 * G * (c + 2 * y * y);
      const Number xy = 4 * G * x * y;
      x -= (yy * gx - xy * gy) / (xx * yy - xy * xy);
      y -= (xx * gy - xy * gx) / (xx * yy - xy * xy);
      if (drops_horizon) std::tie(x, y) = std::pair{x.without_horizon(), y.without_horizon()};
    }
    return x;
  };
  expect_digits(solution(true), {-1, -1.0 / 8, 3.0 / 128, -1.0 / 128});
  EXPECT_THAT([&] { solution(false); }, ThrowsMessage<Undecided>(HasSubstr("without_horizon")));
}

TEST(Number, ALateTermThatOverflowsBecomesAHorizon) {
  const Number series = 1 / (1 - 1e12 / G);
  expect_digits(series, {1, 1e12, 1e24});
  EXPECT_EQ(series.horizon(), pow(G, -26));
  EXPECT_THAT(series.remarks(), Contains(HasSubstr("too large")));
  expect_digits(exp(1e15 / G), {1, 1e15, 5e29});
  expect_digits(pow(1 + 1e200 / G, 3), {1, 3e200});
  EXPECT_EQ((1 / (1 - 1e12 / pow(2, G))).leading_term(), 1);
  EXPECT_THROW((1e200 + 1 / G) * 1e200, NumberError);
  EXPECT_THROW(1e200 * pow(2, G) * 1e200, NumberError);
}

TEST(Number, ALostPartLeavesAComparisonUndecided) {
  const Number nearly = tanh(Number(50));
  EXPECT_THAT([&] { return nearly < 1; }, ThrowsMessage<Undecided>(HasSubstr("rounding")));
  EXPECT_EQ(compare((1 - nearly) * G, 1), Order::undecided);
  EXPECT_EQ(compare(pow(G, nearly), G), Order::undecided);
  EXPECT_EQ(compare(exp(Number(-800)) * G, 1), Order::undecided);
  EXPECT_EQ(compare((Number(1) + 1e-20) * G, G), Order::undecided);
  EXPECT_THROW(pow(cosh(Number(50)), G), NumberError);
  EXPECT_GT(nearly, 0.5);
  EXPECT_EQ(Number(1) + 1e-20, 1);
  EXPECT_EQ(G / 49 * 49, G);
  EXPECT_LT(pow(G, 3), pow(G, std::numbers::pi));
  EXPECT_EQ(log2(Number(5e-324)), -1074);
}

TEST_P(NumberOnEngine, AScopeSetsTheTermsAndTheZeroing) {
  const NumberScope outer(GetParam());
  for (const int terms : {1, 2, 3, 5}) {
    const NumberScope scope({.terms = terms});
    EXPECT_EQ((1 / (1 - 1 / G)).horizon(), pow(G, -terms));
    EXPECT_EQ(exp(1 / G).terms().size(), terms);
    EXPECT_EQ(scope.cycles() > 0, GetParam() != Engine::fast);
  }
  EXPECT_THROW(NumberScope({.terms = 0}), InputError);
  const NumberScope bare({.zeroing = false});
  const Number led = (Number(0.1) + 0.2 - 0.3) * G + 1;
  EXPECT_EQ(real(led.digit(1)), 0.1 + 0.2 - 0.3);
  EXPECT_EQ(floor(Number(0.7) / 0.1), std::floor(0.7 / 0.1));
  EXPECT_EQ(denoise(led, 1e-15).text(), "1");
  EXPECT_THROW(denoise(led, 1 / G), InputError);
}

TEST(Number, ComesApartIntoTerms) {
  const Number x("14.3G^56.2 5.4G^0 + O(G^-2)");
  const std::vector<NumberTerm> terms = x.terms();
  ASSERT_EQ(terms.size(), 2);
  EXPECT_EQ(real(terms[0].digit), 14.3);
  EXPECT_EQ(real(terms[0].power), 56.2);
  EXPECT_EQ(terms[0].digit * terms[0].unit, x.leading_term());
  EXPECT_EQ(x.horizon(), pow(G, -2));
  EXPECT_EQ(G.horizon(), std::nullopt);
  EXPECT_EQ(x.digit(-1), 0);
  EXPECT_THROW(real(x), NumberError);
  EXPECT_THROW(real(1 + 1 / G), NumberError);
}

TEST(Number, ReadsBackItsText) {
  for (const Number& x : {G, Number(), Number(-0.1), exp(0.3 + 1 / G), sqrt(G) / 3,
                          pow(G, pow(3, G)) / 7 - log(log(G)), tanh(G)}) {
    EXPECT_EQ(Number(x.text()).text(), x.text());
    const Number copy = Number::deserialize(x.serialize());
    EXPECT_EQ(copy.text(), x.text());
    EXPECT_EQ(copy.error_bound().text(), x.error_bound().text());
  }
  for (const char* text : {"", "1 +", "x", "G < 1"}) EXPECT_THROW(Number{text}, InputError) << text;
  EXPECT_THROW(Number{NAN}, InputError);
  const std::string whole = (G / 3).serialize();
  EXPECT_THROW(Number::deserialize(whole.substr(0, whole.rfind(' '))), InputError);
  EXPECT_THROW(Number::deserialize(whole + " 1"), InputError);
}

TEST(Number, MovesBetweenMachines) {
  const Number series = 1 / (1 - 1 / G);
  Number third;
  {
    const NumberScope scope(named_machine("quad"));
    third = 1.0 / 3 * G;
    EXPECT_THAT((Number(0.1) * 1).text(), "0.1");
  }
  EXPECT_THAT(third.text(), testing::StartsWith("0.333333333333333333333333333333333"));
  EXPECT_EQ((third * 1).text(), "0.3333333333333333*G");
  const NumberScope scope(named_machine("small"));
  EXPECT_EQ((series + 0).horizon(), pow(G, -8));
  EXPECT_THROW(Number(1e100) * 1, NumberError);
  const NumberScope cramped(Machine{.name = "cramped", .program_words = 64, .data_records = 16});
  EXPECT_EQ((G + 1) * (G - 1), G * G - 1);
}

TEST(Number, SurvivesTrapsAndMoreValuesThanTheDeviceHolds) {
  for (int i = 0; i < 100; ++i) EXPECT_THROW(log(-1 - 1 / G), NumberError);
  std::vector<Number> values(3000);
  for (int i = 0; i < 3000; ++i) values[i] = i + G;
  for (int step : {768, 1, 769}) {
    for (int i = 0; i + step < 3000; ++i) ASSERT_EQ(real(values[i + step] - values[i]), step);
  }
}

TEST(Number, KeepsToItsOwnRounding) {
  std::fesetround(FE_UPWARD);
  const Number third = Number(1) / 3;
  const int mode = std::fegetround();
  std::fesetround(FE_TONEAREST);
  EXPECT_EQ(mode, FE_UPWARD);
  EXPECT_EQ(real(third), 1.0 / 3);
}

TEST(Number, ThreadsShareValuesAndNotScopes) {
  const Number shared = G + 1;
  std::vector<std::string> sums(4);
  std::vector<std::thread> threads;
  for (std::size_t k = 0; k < sums.size(); ++k) {
    threads.emplace_back([&, k] {
      const NumberScope scope(named_machine(k % 2 == 0 ? "small" : "default"));
      Number sum;
      for (int i = 1; i <= 2000; ++i) sum += shared * i;
      sums[k] = (sum / 2001000 / 3).text();
    });
  }
  for (std::thread& thread : threads) thread.join();
  const char* narrow = "0.33333334*G + 0.33333334";
  const char* wide = "0.3333333333333333*G + 0.3333333333333333";
  EXPECT_THAT(sums, ElementsAre(narrow, wide, narrow, wide));
}

TEST(Calculus, FindsDerivativesAndCoefficients) {
  EXPECT_EQ(diff([](auto x) { return (x + 1) / (x - 1); }, 3, 4), 1.5);
  EXPECT_NEAR(real(diff([](auto x) { return sin(x) / x; }, 0, 2)), -1.0 / 3, 1e-16);
  EXPECT_NEAR(real(diff([](auto x) { return exp(2 * x); }, 0, 31)), 0x1p31, 1e-4);
  EXPECT_EQ(diff([](auto x) { return x < 1 ? x * x : 2 * x - 1; }, 1), 2);
  EXPECT_EQ(diff([](auto x) { return sin(std::numbers::pi * x); }, 1, 2), 0);
  EXPECT_EQ(diff([](auto x) { return pow(x, 1.5); }, 0), 0);
  EXPECT_EQ(diff([](auto x) { return x * x * log(x); }, 0), 0);
  EXPECT_EQ(diff([](auto x) { return exp(-1 / (x * x)) + x * x; }, 0, 2), 2);
  EXPECT_EQ(diff([](auto x) { return x + x * x * sin(1 / x); }, 0), 1);
  EXPECT_EQ(diff([](auto x) { return pow(x, std::numbers::pi); }, 0, 3), 0);
  EXPECT_THAT(taylor([](auto x) { return log(x); }, 1, 3), ElementsAre(0, 1, -0.5, 1.0 / 3));
}

TEST(Calculus, WidensWhereDigitsCancel) {
  // The third derivative of (e^x - 1)/x is 1/4 + x/5 + x^2/12 + ...
  const auto f = [](auto x) { return (exp(x) - 1) / x; };
  EXPECT_NEAR(real(diff(f, 1e-5, 3)), 0.25 + 1e-5 / 5 + 1e-10 / 12, 1e-12);
  EXPECT_THAT([&] { diff(f, 1e-9, 3); },
              ThrowsMessage<AccuracyError>(HasSubstr("digits are lost")));
  EXPECT_EQ(real(diff([](auto x) { return abs(x + 1e-20 - 1); }, 1)), 1);
  EXPECT_NEAR(real(diff([](auto x) { return exp(x) / exp(x - 1) * x; }, 800)), std::numbers::e,
              1e-15);
}

TEST(Calculus, NamesWhatHasNoAnswer) {
  const auto kink = [](const Number& x) { return abs(x); };
  EXPECT_THAT([&] { diff(kink, 0); }, ThrowsMessage<NumberError>(HasSubstr("choose a side")));
  EXPECT_EQ(diff(kink, 0, 1, Side::left), -1);
  EXPECT_THROW(diff([](auto x) { return sqrt(x); }, 0), NumberError);
  EXPECT_THROW(diff([](auto x) { return x * log(x); }, 0), NumberError);
  EXPECT_THROW(diff([](auto x) { return x / log(x); }, 0, 2), NumberError);
  EXPECT_THROW(diff([](auto x) { return pow(x, 3) * sin(1 / x); }, 0, 2), NumberError);
  EXPECT_THROW(diff([](auto x) { return 1 / x; }, 0), NumberError);
  EXPECT_THROW(diff([](auto x) { return std::sin(real(x)); }, 1), NumberError);
  EXPECT_THROW(diff(kink, 1, 32), InputError);
  EXPECT_THROW(limit([](auto x) { return x + 1 / G; }, 1), InputError);
}

TEST(Calculus, TakesGrossoneInTheFunctionAndThePoint) {
  EXPECT_EQ(diff([](auto x) { return x * x / G + G * x; }, 3 * G), G + 6);
  EXPECT_EQ(diff([](auto x) { return x + 1 / G; }, 1), 1);
  EXPECT_EQ(diff([](auto x) { return pow(2, x); }, G), log(Number(2)) * pow(2, G));
  EXPECT_THAT(taylor([](auto x) { return pow(x, 3) / G; }, G, 4),
              ElementsAre(G * G, 3 * G, 3, 1 / G, 0));
  EXPECT_EQ(diff([](auto x) { return x * diff([&](auto y) { return x * y; }, 1); }, 3), 6);
  expect_digits(diff([](auto x) { return asinh(x); }, 0.75 + 1 / G), {0.8, -0.384});
  const auto kink = [](const Number& x) { return abs(x - G) + abs(G - x); };
  EXPECT_THAT([&] { diff(kink, G); }, ThrowsMessage<NumberError>(HasSubstr("choose a side")));
  EXPECT_EQ(diff(kink, G, 1, Side::left), -2);
  EXPECT_THROW(diff([](auto x) { return G * floor(x); }, 1), NumberError);
  EXPECT_THROW(diff([](auto x) { return x < G ? x : 0; }, G), NumberError);
  EXPECT_THROW(diff([](auto x) { return x.leading_term(); }, G), NumberError);
  EXPECT_THROW(diff([](auto x) { return G * x + real(x); }, 1), NumberError);
}

Number heron(const Number& x, Number root) {
  while (abs(root * root - x) > 1e-12) root = (root + x / root) / 2;
  return root;
}

TEST(Calculus, RefusesALoopThatStopsTooSoon) {
  const auto from_itself = [](const Number& x) { return heron(x, x); };
  const auto from_tangent = [](const Number& x) { return heron(x, (1 + x) / 2); };
  const auto by_halves = [](const Number& x) {
    Number low = 0;
    for (int halvings = 0; halvings < 47; ++halvings) {
      const double step = std::ldexp(1.0, -halvings);
      low += pow(low + step, 2) < x ? step : 0;
    }
    return low;
  };
  EXPECT_THAT([&] { diff(from_itself, 1); }, ThrowsMessage<AccuracyError>(HasSubstr("loop")));
  EXPECT_THROW(diff(from_itself, 1.001, 4), AccuracyError);
  EXPECT_THROW(diff(from_tangent, 1, 2), AccuracyError);
  EXPECT_THROW(diff(by_halves, 2), AccuracyError);
  EXPECT_THROW(diff([&](auto x) { return G * from_itself(x); }, 1), AccuracyError);
  EXPECT_THROW(limit([&](auto x) { return (from_itself(1 + x) - 1) / x; }, 0), AccuracyError);
  EXPECT_THROW(gradient([&](auto& x) { return from_itself(x[0] * x[1]); }, {1, 1}), AccuracyError);
  EXPECT_EQ(diff(from_tangent, 1), 0.5);
  EXPECT_NEAR(real(diff(from_itself, 9, 2)), -1.0 / 108, 1e-13);
  // True kinks and dead zones beside the point raise no alarm.
  const auto huber = [](auto x) { return abs(x) < 1e-3 ? x * x / 2 : 1e-3 * (abs(x) - 5e-4); };
  EXPECT_EQ(diff([&](auto x) { return huber(x) + exp(x); }, 0, 2), 2);
  EXPECT_EQ(diff([](auto x) { return x < 1e-6 ? x : 3 * x - 2e-6; }, 0), 1);
  EXPECT_EQ(diff([](auto x) { return abs(x) < 1e-3 ? 0 : x - 1e-3 * sign(x); }, 0), 0);
}

TEST(Calculus, FindsGradientsJacobiansAndHessians) {
  using Point = std::vector<Number>;
  const auto f = [](const Point& x) { return G * x[0] * x[0] * exp(x[1]) + pow(max(0, -x[1]), 3); };
  EXPECT_THAT(gradient(f, {3, 0}), ElementsAre(6 * G, 9 * G));
  EXPECT_THAT(hessian(f, {3, 0}),
              ElementsAre(ElementsAre(2 * G, 6 * G), ElementsAre(6 * G, 9 * G)));
  EXPECT_EQ(jacobian([&](const Point& x) { return gradient(f, x); }, {3, 0}), hessian(f, {3, 0}));
  EXPECT_THAT(jacobian(
                  [](const Point& x) {
                    return Point{x[0] * x[1], 7, x[1]};
                  },
                  {G, 1 / G}),
              ElementsAre(ElementsAre(1 / G, G), ElementsAre(0, 0), ElementsAre(0, 1)));
  EXPECT_THAT(gradient([](const Point& x) { return x[0] < 1 ? x[0] * x[0] : 2 * x[0] - 1; }, {1}),
              ElementsAre(2));
  EXPECT_THROW(gradient([](const Point& x) { return abs(x[0]); }, {0}), NumberError);
  EXPECT_THROW(gradient(f, {}), InputError);
}

TEST(Calculus, FindsLimits) {
  EXPECT_EQ(limit([](auto x) { return (1 - cos(x)) / (x * x); }, 0), 0.5);
  EXPECT_EQ(limit([](auto x) { return sqrt(x * x + x) - x; }, G), 0.5);
  EXPECT_EQ(limit([](auto x) { return sqrt(x * x + x) / x; }, -G), -1);
  EXPECT_EQ(limit([](auto x) { return pow(1 + 1 / x, x); }, G), std::numbers::e);
  EXPECT_EQ(limit([](auto x) { return (pow(1 + x, 1.0 / 3) - 1 - x / 3) / (x * x); }, 0), -1.0 / 9);
  EXPECT_EQ(limit([](auto x) { return (sin(tan(x)) - tan(sin(x))) / pow(x, 7); }, 0), -1.0 / 30);
  EXPECT_EQ(limit([](auto x) { return -1 / (x * x); }, 0), -G);
  EXPECT_EQ(limit([](auto x) { return 1 / x; }, 0, Side::right), G);
  EXPECT_EQ(limit([](auto x) { return pow(x, x); }, 0), 1);
  EXPECT_EQ(limit([](auto x) { return log(x); }, 0), -G);
  EXPECT_EQ(limit([](auto x) { return pow(x, 100) / exp(x); }, G), 0);
  EXPECT_EQ(limit([](auto x) { return pow(pow(2, x) + pow(3, x), 1 / x); }, G), 3);
  EXPECT_EQ(limit([](auto x) { return (x + sin(x)) / floor(x); }, G), 1);
  EXPECT_THROW(limit([](auto x) { return 1 / x; }, 0), NumberError);
  EXPECT_THROW(limit([](auto x) { return sin(x); }, G), NumberError);
  EXPECT_THROW(limit([](auto x) { return x - floor(x); }, G), NumberError);
  EXPECT_THROW(limit([](auto x) { return pow(-1, x); }, G), NumberError);
  EXPECT_THROW(limit([](auto x) { return (x + 1e-40 + 1 - 1) / x; }, 0), AccuracyError);
}

}  // namespace
}  // namespace grossone
