// Nested values in calc, as a user meets them.
#include "host/numbers/evaluator/evaluator.hpp"
#include "host/numbers/nested/notation.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/table.hpp"

namespace grossone::test {
namespace {

using testing::HasSubstr;
using Cases = std::vector<std::pair<std::string, std::string>>;
using Nested = EngineTest;

/// Types every expression at one prompt, and expects its answer.
void expect_answers(const Cases& cases, Cells options = {}) {
  std::string input;
  for (const auto& [expression, answer] : cases) input += expression + "\n";
  options.insert(options.begin(), "calc");
  const Process run = run_grossone(options, input);
  const Cells lines = split(run.out, '\n');
  ASSERT_EQ(lines.size(), cases.size()) << run.err;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    EXPECT_EQ(lines[i], cases[i].second) << cases[i].first;
  }
}

void expect_true(const Cells& comparisons, const Cells& options = {}) {
  Cases cases;
  for (const std::string& comparison : comparisons) cases.emplace_back(comparison, "true");
  expect_answers(cases, options);
}

// Without the twin, so every digit is the engine's own.
TEST_P(Nested, EveryEngineGivesTheSameBits) {
  const auto work = [](Engine engine) {
    const Machine machine;
    calc::Evaluator arithmetic({.machine = machine, .engine = engine});
    const auto plain = [](const char* text) { return Answer{.value = literal(text)}; };
    const Answer tower = arithmetic.apply(Op::power, plain("G"),
                                          arithmetic.apply(Op::power, plain("2"), plain("G + 1")));
    const Answer sum = arithmetic.apply(Op::add, tower, arithmetic.apply(Op::log, plain("G")));
    EXPECT_EQ(calc::order_in(arithmetic.apply(Op::order, sum, tower), machine.format),
              Order::greater);
    EXPECT_THROW(arithmetic.apply(Op::sin, sum), RunError);
    const Answer square = arithmetic.apply(Op::multiply, sum, sum);
    EXPECT_EQ(nested::value_text(arithmetic.apply(Op::divide, square, sum), machine.format),
              "G^(2*2^G) + log(G)");
    const Answer root = arithmetic.apply(Op::power, plain("G"), plain("G^-1 + O(G^-5)"));
    std::vector<mpq_class> digits;
    for (const nested::Term& term : root.nested) {
      digits.insert(digits.end(), {term.digit.value, term.digit.bound});
    }
    return digits;
  };
  const std::vector<mpq_class> digits = work(GetParam());
  EXPECT_EQ(digits.size(), 2 * 7);
  EXPECT_EQ(digits, work(Engine::fast));
}

ON_EVERY_ENGINE(Nested);

TEST(NestedCalc, EqualValuesAreEqualAndSmallDifferencesStay) {
  for (const char* machine : {"small", "default", "quad"}) {
    expect_true({"2G^2 + 2 < 2^G - 1 < 2^G < 2^G + 1 < 10^G < G^G - 1 < G^G < G^G + 1",
                 "2^(G+1) == 2*2^G",
                 "4^G == 2^(2*G)",
                 "6^G == 2^G*3^G",
                 "(8/9)^G*9^G == 8^G",
                 "exp(G*log(G)) == G^G",
                 "(G^G - 1)*(G^G + 1) == G^(2*G) - 1",
                 "log(2^G)/G == log(2)",
                 "2^(2^(G+1)) == (2^(2^G))^2",
                 "(2^G*G^0.1)^3*G^-0.3 == 8^G",
                 "2^log(G) == exp(log(2)*log(G))",
                 "cosh(G)^2 - sinh(G)^2 == 1",
                 "6^G - 1 < 2^G*3^G < 6^G + 1",
                 "2^((0.1 + 0.2 - 0.3)*G) == 1",
                 "2.0000001^G > 2^G*G^1000",
                 "(2 + 1e-20)^G > 2^G > (2 - 1e-20)^G",
                 "(1 + 1e-20)^G > G^1000",
                 "2^G + 1e-20*2^G > 2^G",
                 "1 < G^(G^-1) < 2",
                 "1e30 < log(log(G)) < log(G) < G^0.0001",
                 "0 < (8/9)^G < G^-1000",
                 "2^(2^G) < G^(2^G) < 2^(G^G) < G^(G^G)",
                 "-1 < tanh(-G) < 0 < tanh(G) < 1"},
                {"--machine", machine});
  }
}

TEST(NestedCalc, ValuesAreWrittenAsPeopleWriteThem) {
  Cases cases{{"2^(G + 3) - 1", "8*2^G - 1"},
              {"G^(G^G)", "G^(G^G)"},
              {"2^(2^G)", "2^(2^G)"},
              {"8^G/9^G", "(8/9)^G"},
              {"1/2^G", "2^-G"},
              {"20^G/27^G", "(20/27)^G"},
              {"1e10^G", "10^(10*G)"},
              {"sqrt(2^G)", "2^(G/2)"},
              {"pi^G", "pi^G"},
              {"G*G^G", "G^(G + 1)"},
              {"2^(G^2)*2^G", "2^(G^2 + G)"},
              {"log(G^G)", "G*log(G)"},
              {"log(G)^G", "log(G)^G"},
              {"2^log(G)", "2^log(G)"},
              {"exp(log(G)/11)", "G^(1/11)"},
              {"G^pi*G^-3*G^3", "G^pi"},
              {"(G^(1/11))^11", "G"},
              {"G^2000000*G^2000000", "G^4000000"},
              {"sinh(G)", "0.5*exp(G) - 0.5*exp(-G)"},
              {"(-2)^(G + 1)", "-2*2^G"},
              {"(G^(2*G) - 1)/(G^G - 1)", "G^G + 1"},
              {"(1 + 1e-20)^G", "1.00000000000000000001^G"},
              {"((1 + sqrt(5))/2)^G", "1.618033988749894848204586834365638^G"},
              {"2^G*G^(1/3)/2^G", "G^(1/3)"},
              {"log10(10^G)", "G"},
              {"max(2^G, G^100) + min(log(G), 5)", "2^G + 5"},
              {"floor(G - 2^-G) + mod(5 + 2^-G, 2)", "G + 2^-G"},
              {"if(2^G > G)then(log(G))else(1/0)", "log(G)"}};
  for (const auto& [expression, answer] : Cases(cases)) cases.emplace_back(answer, answer);
  expect_answers(cases);
}

TEST(NestedCalc, SeriesHaveTheirKnownTerms) {
  expect_answers({{"G^(G^-1)", "1 + G^-1*log(G) + 0.5*G^-2*log(G)^2 + O(G^-3*log(G)^3)"},
                  {"log(G + 1)", "log(G) + G^-1 - 0.5*G^-2 + O(G^-3)"},
                  {"1/(2^G - 1)", "2^-G + 4^-G + 8^-G + O(16^-G)"},
                  {"sqrt(4^G + 1)", "2^G + 0.5*2^-G - 0.125*8^-G + O(32^-G)"},
                  {"tanh(G)", "1 - 2*exp(-2*G) + 2*exp(-4*G) + O(exp(-6*G))"},
                  {"cos(3*2^-G)", "1 - 4.5*4^-G + 3.375*16^-G + O(64^-G)"},
                  {"3*(pi - atan2(2^-G, -1))", "3*2^-G - 8^-G + 0.6*32^-G + O(128^-G)"},
                  {"45*tan(pi/2 - 2^-G)", "45*2^G - 15*2^-G - 8^-G + O(32^-G)"}},
                 {"--terms", "3"});
  expect_true(
      {"2^-G < acos(1 - 4^-G/2) < 2^-G + 8^-G", "2^-G < asin(4^-G/2 - 1) + pi/2 < 2^-G + 8^-G"},
      {"--machine", "small"});
}

TEST(NestedCalc, AHorizonHidesEverySpoiledTerm) {
  expect_answers({{"1/(1 - 1/G) + 2^-G == 1/(1 - 1/G)", "undecided: the sides differ by O(G^-32)"},
                  {"(2^G + O(G))*(3^G + 1)", "6^G + O(3^G*G)"},
                  {"G^(1 + O(G^-1))", "G + O(log(G))"},
                  {"2^(G + O(G^-2))", "2^G + O(2^G*G^-2)"},
                  {"log(2^G + O(1)) - log(2^G)", "O(2^-G)"},
                  {"max(2^G + O(G), 2^G + 1)", "2^G + O(G)"},
                  {"2^G + O(log(G)) > 2^G + 1", "undecided: the sides differ by O(log(G))"},
                  {"2^(G - 20000) > 0", "undecided: the sides differ by O(2^G)"},
                  {"(1 + 1e-40)*2^G > 2^G", "undecided: the sides differ by O(2^G)"}});
}

TEST(NestedCalc, VariablesAndJson) {
  EXPECT_EQ(run_grossone({"calc", "--let", "a=2^G"}, "b = a^2\nb + a\nans/a\nvars\n").out,
            "4^G + 2^G\n2^G + 1\na = 2^G\nans = 2^G + 1\nb = 4^G\n");
  expect_answers(
      {{"3*G^G - 1 + O(2^-G)",
        R"json({"nested": "3*G^G - 1 + O(2^-G)", "terms": [{"digit": "3", "scale": "G^G"}, )json"
        R"({"digit": "-1", "scale": "1"}], "horizon": "2^-G", "inexact": true})"},
       {"G^G/G^(G - 1)",
        R"({"terms": [{"digit": "1", "power": "1"}], "horizon": null, "inexact": false})"},
       {"O(G^G) > 1", R"({"truth": null, "horizon": "G^G", "inexact": false})"}},
      {"--format", "json"});
  EXPECT_EQ(run_grossone({"diff", "a*x", "--let", "a=2^G", "--at", "x=1"}).out,
            "order,derivative\n0,2^G\n1,2^G\n");
}

TEST(NestedCalc, RefusalsNameTheirCause) {
  const Cases cases{{"sin(2^G)", "infinite number"},
                    {"exp(G + O(1))", "horizon at or above its finite part"},
                    {"(1 + 1/G)^(2^G)", "horizon at or above its finite part"},
                    {"log(-2^G)", "negative"},
                    {"log(2^G - 2^G)", "zero"},
                    {"1/(6^G - 2^G*3^G)", "division by zero"},
                    {"0^(-2^G)", "division by zero"},
                    {"1/O(2^G)", "horizon"},
                    {"(-2^G)^0.5", "not real"},
                    {"(-1)^(2^G)", "whole"},
                    {"floor(log(G))", "whole part"},
                    {"(1e4000*2^G)^2", "too large"},
                    {"asin(1 + 2^-G)", "from -1 to 1"},
                    {"2^(G + 2000)", "too large"},
                    {"2^(G - 2000)", "too small"},
                    {"(1 + 1e-40)^G", "rounding"},
                    {"1.00000000000000000000000000000000000000001^G", "rounding"},
                    {"2^G*exp(1e-40*G)", "rounding"},
                    {"exp(G^2 + G + 1e-40*G)", "rounding"},
                    {"cos(1e-20)^G", "rounding"},
                    {"(1 + 1e-20)^G < exp(1e-20*G)", "rounding"},
                    {"2^2^2^2^2^2^2^2^2^G", "more than 8 deep"},
                    {"log(log(log(log(log(log(log(G)))))))", "more than 6 deep"}};
  std::string input;
  for (const auto& [expression, cause] : cases) input += expression + "\n";
  const Process run = run_grossone({"calc"}, input);
  EXPECT_EQ(run.status, 1);
  EXPECT_EQ(run.out, "");
  const Cells lines = split(run.err, '\n');
  ASSERT_EQ(lines.size(), cases.size()) << run.err;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    EXPECT_THAT(lines[i], HasSubstr(cases[i].second)) << cases[i].first;
  }
}

}  // namespace
}  // namespace grossone::test
