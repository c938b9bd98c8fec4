// calc, diff and taylor where rounding matters: a right value, or word of what was lost.
#include "host/base/text/json.hpp"
#include "host/base/text/rational.hpp"
#include "host/base/text/source.hpp"
#include "host/numbers/calc/calculator.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/table.hpp"

namespace grossone::test {
namespace {

using testing::HasSubstr;
using testing::Not;

/// The rows after the header.
std::vector<Cells> cases(const std::string& file) {
  std::vector<Cells> rows = rows_of(read_bytes(source_dir() / "tests/data" / file, 1 << 20), '\t');
  EXPECT_GT(rows.size(), 10);
  rows.erase(rows.begin());
  return rows;
}

void expect_near(const std::string& found, const std::string& expected, double relative) {
  const mpq_class value = parse_decimal(expected).value();
  EXPECT_TRUE(abs(parse_decimal(found).value() - value) <= relative * abs(value))
      << found << " is not " << expected;
}

std::string last_value(const Process& run) { return rows_of(run.out).back().at(1); }

Process diff(const std::string& function, const std::string& x, const std::string& order,
             const std::string& machine = "default") {
  return run_grossone({"diff", function, "--at", "x=" + x, "--order", order, "--machine", machine});
}

/// y' = function, so that order j + 1 of y is the function's order j.
Process taylor(const std::string& function, const std::string& x, int order, Cells words = {}) {
  words.insert(words.begin(), {"taylor", "-e", "dy/dx=" + function, "--from", x, "--order",
                               std::to_string(order + 1)});
  return run_grossone(words);
}

TEST(Rounding, HardDerivativesAreRight) {
  for (const Cells& row : cases("derivative-cases.tsv")) {
    SCOPED_TRACE(row[0]);
    expect_near(last_value(diff(row[1], row[2], row[3])), row[4], 1e-9);
    expect_near(last_value(taylor(row[1], row[2], std::stoi(row[3]))), row[4], 1e-9);
  }
}

TEST(Rounding, WellConditionedDerivativesRaiseNoAlarm) {
  for (const auto& [machine, relative] :
       {std::pair{"small", 2e-6}, {"default", 3e-13}, {"quad", 1e-27}}) {
    for (const Cells& row : cases("function-derivatives.tsv")) {
      SCOPED_TRACE(row[0] + " on " + machine);
      const Process run = diff(row[0], row[1], "6", machine);
      EXPECT_EQ(run.err, "");
      const std::vector<Cells> found = rows_of(run.out);
      for (int j = 0; j <= 6; ++j) expect_near(found.at(j + 1).at(1), row[j + 2], relative);
    }
  }
}

using Bounds = EngineTest;

// Here no wider digit stands by, so the firmware's bounds alone answer for the errors.
TEST_P(Bounds, CoverTheErrorOfEveryFunction) {
  const Machine machine = named_machine("small");
  const std::unique_ptr<Device> device = make_device(GetParam(), machine);
  Driver driver(*device);
  for (const Cells& row : cases("function-derivatives.tsv")) {
    grossone::Calculator calculator(driver, {machine});
    calculator.assign("x", calculator.evaluate(row[1]));
    const auto column = calculator.derivatives(row[0], "x", 6).columns.at(0);
    for (int j = 0; j <= 6; ++j) {
      const auto& [value, bound] = column.at(j);
      // The product with j! rounds once more.
      const mpq_class allowed = bound + scaled(abs(value), -precision(machine.format));
      EXPECT_TRUE(abs(value - parse_decimal(row[j + 2]).value()) <= allowed) << row[0] << " " << j;
    }
  }
}

ON_EVERY_ENGINE(Bounds);

TEST(Rounding, LostDigitsAreNamedWithTheirOrder) {
  for (const auto& [run, warning] : std::initializer_list<std::pair<Process, const char*>>{
           // Order j is off by about 1e-34 j!/x^(j + 1), even in binary128.
           {diff("(exp(x)-1)/x", "1e-7", "3"), "lost to rounding from order 3 on: up to 12 of 16"},
           {taylor("(exp(x)-1)/x", "1e-7", 3), "y: digits are lost to rounding from order 4 on"},
           {diff("exp(x)", "-800", "1"), "lost to underflow from order 0 on"},
           {diff("tanh(x)", "1e5", "1"), "lost to underflow from order 1 on"}}) {
    EXPECT_EQ(run.status, 0) << warning;
    EXPECT_THAT(run.err, HasSubstr(warning));
  }
}

TEST(Rounding, ADerivativeWithNoDigitLeftIsNotPrinted) {
  for (const auto& [run, order] : std::initializer_list<std::pair<Process, std::size_t>>{
           {diff("(exp(x)-1)/x", "1e-12", "3"), 2},
           {taylor("(exp(x)-1)/x", "1e-12", 3), 3},
           {diff("exp(x)/(1+exp(x))", "100", "1"), 1},
           {diff("sinh(x)+sin(x)-2*x", "1e-9", "0"), 0}}) {
    EXPECT_EQ(run.status, 1);
    EXPECT_EQ(rows_of(run.out).size(), order + 1);  // with the header
    EXPECT_THAT(run.err, HasSubstr("no digit of the derivative of order " + std::to_string(order)));
  }
  EXPECT_EQ(diff("cos(x)", "pi", "5").status, 0);
}

TEST(Rounding, AComparisonIsTrueOrUndecidedButNeverWrong) {
  for (const char* machine : {"default", "quad"}) {
    for (const Cells& row : cases("comparisons.tsv")) {
      const Process run = run_grossone({"calc", row[0], "--machine", machine});
      const bool is_open = run.out.starts_with("undecided") || run.status == 1;
      EXPECT_TRUE(run.out == "true\n" || (is_open && row[1] == "undecided"))
          << row[0] << " on " << machine << ": " << run.out << run.err;
    }
  }
  EXPECT_THAT(run_grossone({"calc", "tanh(50) < 1", "--format", "json"}).out,
              HasSubstr(R"("truth": null, "horizon": null)"));
  EXPECT_EQ(run_grossone({"calc", "G^0.50000000000000001 > sqrt(G)"}).out, "true\n");
}

TEST(Rounding, ALongerStepKeepsCoefficientsFromUnderflow) {
  const Process run = diff("2^x", "-16300", "40", "quad");
  EXPECT_EQ(run.err, "");
  expect_near(last_value(run), "6.983756987763238340525014623268911e-4914",
              1e-22);  // 2^-16300 ln(2)^40
}

TEST(Rounding, EverySchemeOfTaylorIsChecked) {
  // The tenth derivative of sin(x)/x at 0.1, which binary64 alone makes 2.837.
  for (const Cells& words : {Cells{"--scheme", "euler"}, {"--backward"}, {"--error-control"}}) {
    const Process run = taylor("sin(x)/x", "0.1", 10, words);
    EXPECT_EQ(run.err, "") << words[0];
    expect_near(last_value(run), "-0.090524753220567008", 1e-9);
  }
  // y = t/3, where each order of y feeds back into itself.
  const Process fed = run_grossone({"taylor", "-e", "y'=1-2*y/t", "--order", "2"});
  expect_near(rows_of(fed.out).at(2).at(1), "0.333333333333333333", 1e-15);
  EXPECT_EQ(fed.err, "");

  const Process pole =
      run_grossone({"taylor", "-e", "y'=1/sin(y)", "-e", "y(0)=pi", "--order", "1"});
  EXPECT_EQ(pole.status, 1);
  EXPECT_THAT(pole.err, HasSubstr("pole"));
  const Process blurred = taylor("sin(x)", "1e60", 1);
  EXPECT_EQ(blurred.status, 1);
  EXPECT_THAT(blurred.err, HasSubstr("no digit of its value is known"));
}

TEST(Rounding, ResidueNeverLeadsAResult) {
  for (const auto& [machine, relative] :
       {std::pair{"small", 2e-6}, {"default", 3e-13}, {"quad", 1e-14}}) {
    for (const Cells& row : cases("leading-terms.tsv")) {
      SCOPED_TRACE(row[0] + " on " + machine);
      const Process run = run_grossone({"calc", row[1], "--machine", machine, "--format", "json"});
      ASSERT_EQ(run.status, 0) << run.err;
      const Json terms = parse_json(run.out, "calc").at("terms");
      ASSERT_EQ(terms.empty(), row[2] == "0");
      if (terms.empty()) continue;
      expect_near(terms[0].at("digit"), row[2], relative);
      EXPECT_EQ(terms[0].at("power"), row[3]);
    }
  }
}

TEST(Rounding, CalcSaysWhatItTookAsZeroOrLost) {
  for (const auto& [expression, out, err] :
       std::initializer_list<std::tuple<const char*, const char*, const char*>>{
           {"(G/49)*49 - G", "0\n", "the digit at G^1 is within its rounding error"},
           {"sin(pi + G^-1) < 0", "true\n", "taken as zero"},
           {"0.1 + 0.2 == 0.3", "true\n", "taken as zero)"},
           {"1 + 1e-40 - 1", "0\n", "it may be a true digit"},
           {"sign(1 - tanh(50))", "", "undecided"},
           {"if(sin(pi) > 0)then(1)else(2)", "2\n", "taken as zero"},
           {"exp(-800)*G + 1", "1\n", "the digit at G^1 is too small for binary64"},
           {"1/(2^-400 + G^-1) - 2^400 + 2^800*G^-1", "",
            "too large for the digit format binary64"},
           {"1/sin(pi)", "", "division by zero (a digit within its rounding error"},
           {"sqrt(1 - (1 + 1e-20))", "", "negative"},
           {"cos((1e40 + 1) - 1e40)", "", "no digit of its value is known"},
           {"mod(1e60, 3)", "", "no digit of its value is known"}}) {
    const Process run = run_grossone({"calc", expression});
    EXPECT_EQ(run.out, out) << expression;
    EXPECT_EQ(run.status, *out == '\0' ? 1 : 0) << expression;
    EXPECT_THAT(run.err, HasSubstr(err)) << expression;
  }
  EXPECT_THAT(run_grossone({"calc", "1e-30*G + 1"}).err, Not(HasSubstr("zero")));
  EXPECT_EQ(run_grossone({"calc", "1 + 1e-20 > 1"}).out, "true\n");
}

TEST(Rounding, ASeriesEndsWhereItsDigitsAreLostOrTooLarge) {
  const Process lost = run_grossone({"calc", "(exp(x) - 1)/x", "--let", "x=1e-9 + G^-1"});
  EXPECT_THAT(lost.out, testing::EndsWith("*G^-2 + O(G^-3)\n"));
  EXPECT_THAT(lost.err, HasSubstr("the term at G^-2 may have lost"));
  const Process large = run_grossone({"calc", "1/(1e-120 + G^-1)"});
  EXPECT_EQ(large.out, "1e+120 - 1e+240*G^-1 + O(G^-2)\n");
  EXPECT_THAT(large.err, HasSubstr("the terms end at G^-2"));
}

TEST(Rounding, VariablesKeepTheirBoundsAndTheirWiderDigits) {
  const Process run =
      run_grossone({"calc", "--let", "a=0.1+0.2"},
                   "(a - 0.3)*G + 1\nb = 1 + 2^-70\n(b - 1)*2^70\nG/49\nans*49 - G\n");
  const Cells lines = split(run.out, '\n');
  EXPECT_THAT(lines, testing::ElementsAre("1", "1", testing::EndsWith("*G"), "0"));
}

}  // namespace
}  // namespace grossone::test
