// The infinitesimal parts of the maths library's results.
#include "host/numbers/calc/calculator.hpp"
#include "tests/firmware/math/rig.hpp"

namespace grossone::test {
namespace {

/// The Taylor coefficients of f(a(h), b(h)) at 0, from differences of MPFR's values at a tiny step.
std::vector<mpq_class> coefficients(const Function& f, Format format, const Record& a,
                                    const Record& b, int count) {
  constexpr long kStepBits = 150;
  const auto at = [&](const Record& series, const mpq_class& h) {
    mpq_class sum;
    for (int j = 3; j >= 0; --j)
      sum = sum * h + digit_value(format, series.digit_at(-j * kPowerUnit));
    return sum;
  };
  std::vector<mpq_class> values;
  for (int i = 0; i < count; ++i) {
    const mpq_class h = scaled(i, -kStepBits);
    values.push_back(f(at(a, h), at(b, h), kStepBits * (count + 2)).value_or(0));
  }
  std::vector<mpq_class> found;
  for (int j = 1; j <= count; ++j) {
    found.push_back(values[0]);
    for (int i = 0; i + j < count; ++i)
      values[i] = scaled(values[i + 1] - values[i], kStepBits) / j;
  }
  return found;
}

class Series : public testing::TestWithParam<Function> {};
INSTANTIATE_TEST_SUITE_P(Functions, Series, testing::ValuesIn(functions()),
                         testing::PrintToStringParamName());

TEST_P(Series, MatchDifferencesOfMpfrDownToTheirHorizon) {
  for (const char* name : {"small", "default", "quad"}) {
    const Machine machine = named_machine(name);
    const Record a = literal("0.625 + G^-1/4 - G^-2/8 + G^-3/16 + O(G^-7)", machine);
    const Record b = literal("1.5 - G^-1/2 + G^-3", machine);
    const Reply answer = Rig(GetParam().name, machine).call(a, b);
    ASSERT_EQ(answer.cause, "");
    EXPECT_EQ(answer.value.horizon, GetParam().name == "floor" ? kNoHorizon : a.horizon);
    const std::vector<mpq_class> expected = coefficients(GetParam(), machine.format, a, b, 7);
    for (int j = 0; j < 7; ++j) {
      const mpq_class error =
          digit_value(machine.format, answer.value.digit_at(-j * kPowerUnit)) - expected[j];
      EXPECT_LT(mpq_class(scaled(abs(error), precision(machine.format))).get_d(), 16)
          << name << ", order " << j;
    }
  }
}

TEST_P(Series, WorkGrowsAsTheSquareOfTheLength) {
  const auto products = [](int length) {
    const Machine machine = machine_with(Format::binary64, length);
    Rig rig(GetParam().name, machine, Engine::cycle);
    const Record a = literal("sum(j, 0, LENGTH - 1, G^-j/(j + 2)^2) + O(G^-LENGTH)", machine);
    EXPECT_EQ(rig.call(a, literal("sum(j, 0, LENGTH - 1, G^-j/(j + 3))", machine)).cause, "");
    return static_cast<double>(rig.driver().counter(kProductCounter));
  };
  // Twice the length is four times the work, and would be eight.
  EXPECT_LE(products(64), 4.6 * products(32));
}

using Library = EngineTest;

TEST_P(Library, InfiniteAndFractionalArguments) {
  const Machine machine;
  const std::unique_ptr<Device> device = make_device(GetParam(), machine);
  Driver driver(*device);
  grossone::Calculator calculator(driver, {machine});
  for (const auto& [expression, expected] :
       std::initializer_list<std::pair<const char*, const char*>>{
           {"sqrt(4*G^2 + 4*G + 1)", "2G + 1"},
           {"(8*G)^(1/3)", "2G^(1/3)"},
           {"sqrt(G + 1) + O(G^-2)", "G^0.5 + G^-0.5/2 - G^-1.5/8 + O(G^-2)"},
           {"atan(-G) + O(G^-4)", "-pi/2 + G^-1 - G^-3/3 + O(G^-4)"},
           {"exp(G^-0.5) + O(G^-1.5)", "1 + G^-0.5 + G^-1/2 + O(G^-1.5)"},
           {"log(1 + G^-1 + O(G^-3))", "G^-1 - G^-2/2 + O(G^-3)"},
           {"cos(G^-1 + O(G^-2))", "1 - G^-2/2 + O(G^-3)"},
           {"sqrt(G^-2 + O(G^-3))", "G^-1 + O(G^-2)"},
           {"abs(-G + 1)", "G - 1"},
           {"sign(-G^-9)", "-1"},
           {"flr(2 - G^-1)", "1"},
           {"flr(G + 0.5)", "G"},
           {"mod(3 - G^-1, 3)", "3 - G^-1"},
           {"min(G, G - 1)", "G - 1"},
           {"max(G^-1, G^-2)", "G^-1"},
           {"atan2(0, -G)", "pi"}}) {
    EXPECT_EQ(calculator.evaluate(expression).value, literal(expected)) << expression;
  }
}

ON_EVERY_ENGINE(Library);

}  // namespace
}  // namespace grossone::test
