// Record arithmetic through instructions, against results worked out by hand.
#include <fmt/core.h>

#include "host/base/text/numeral.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

class Arithmetic : public EngineTest {
 protected:
  /// Runs `code` with a in r1 and b in r2, and queues r3.
  static Outcome run(const std::string& code, const std::string& a, const std::string& b = "0",
                     const Machine& machine = {}) {
    return run_assembly(fmt::format("ld r1, ={}\nld r2, ={}\n{}\nout r3\nhalt", a, b, code),
                        GetParam(), machine);
  }

  static Record result(const std::string& code, const std::string& a, const std::string& b = "0") {
    const Outcome outcome = run(code, a, b);
    EXPECT_EQ(outcome.stop.trap, Trap::none) << code;
    return outcome.records.empty() ? Record{} : outcome.records[0];
  }
};

TEST_P(Arithmetic, ProductOfExample2) {
  const Record product = result("mul r3, r2, r1", "14.3G^56.2 5.4G^0", "6.23G^3 1.5G^-4.1");
  const std::vector<std::pair<double, std::string>> expected{
      {89.089, "59.2"}, {21.45, "52.1"}, {33.642, "3"}, {8.1, "-4.1"}};
  ASSERT_EQ(product.terms.size(), expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    EXPECT_DOUBLE_EQ(to_double(Format::binary64, product.terms[i].digit), expected[i].first);
    EXPECT_EQ(power_text(product.terms[i].power), expected[i].second);
  }
  EXPECT_TRUE(product.exact());
}

TEST_P(Arithmetic, LongDivision) {
  const std::string b = "5G^3 + 7";
  EXPECT_EQ(result("div r3, r1, r2", "-10G^3 + 16 + 42G^-3", b), literal("-2 + 6G^-3"));
  EXPECT_EQ(result("quo r3, r1, r2, 2", "-10G^3 + 16 + 40G^-3", b), literal("-2 + 6G^-3"));
  EXPECT_EQ(result("rem r3, r1, r2, 2", "-10G^3 + 16 + 40G^-3", b), literal("-2G^-3"));
}

TEST_P(Arithmetic, DecimalPowersCancel) {
  EXPECT_EQ(result("mul r3, r1, r2\nld r4, =G^0.3\nsub r3, r3, r4", "G^0.1", "G^0.2"), Record{});
}

TEST_P(Arithmetic, GeometricSeriesEndsWithAHorizon) {
  for (const char* name : {"small", "default", "quad"}) {
    const Machine machine = named_machine(name);
    const Outcome outcome = run("div r3, r1, r2", "1", "1 - G^-1", machine);
    EXPECT_THAT(outcome.records, testing::ElementsAre(literal(
                                     "sum(j, 0, LENGTH - 1, G^-j) + O(G^-LENGTH)", machine)));
    EXPECT_FALSE(outcome.inexact);
  }
}

TEST_P(Arithmetic, Horizons) {
  EXPECT_EQ(result("add r3, r1, r2", "1 + O(G^-2)", "G + G^-2 + G^-3"), literal("G + 1 + O(G^-2)"));
  EXPECT_EQ(result("mul r3, r1, r2", "G + O(G^-1)", "2 + G^-3"), literal("2G + O(G^-1)"));
  EXPECT_EQ(result("mul r3, r1, r2", "0", "O(G)"), Record{});
  EXPECT_EQ(result("div r3, r1, r2", "1", "G^-1 + O(G^-3)"), literal("G + O(G^-1)"));
  EXPECT_EQ(result("add r3, r1, r2", "sum(j, 0, 31, G^-j)", "G^-40"),
            literal("sum(j, 0, 31, G^-j) + O(G^-40)"));
}

TEST_P(Arithmetic, ComparisonHasFourOutcomes) {
  const auto compare = [](const std::string& a, const std::string& b) {
    return run("cmp x1, r1, r2\niout x1", a, b).integers.at(0);
  };
  EXPECT_EQ(compare("G - 1", "G"), -1);
  EXPECT_EQ(compare("G^-1", "G^-1"), 0);
  EXPECT_EQ(compare("G^-2", "-1e300"), 1);
  EXPECT_EQ(compare("1 + O(G^-1)", "1 + G^-1"), 2);
}

TEST_P(Arithmetic, TermwiseInstructions) {
  const std::string a = "2 - 3G^-1 + 6G^-3 + O(G^-4)";
  EXPECT_EQ(result("weight r3, r1", a), literal("3G^-1 - 18G^-3 + O(G^-4)"));
  EXPECT_EQ(result("tail r3, r1\nunweight r3, r3", a), literal("3G^-1 - 2G^-3 + O(G^-4)"));
  EXPECT_EQ(result("eval r3, r1, r2", a, "0.5"), literal("1.25"));
  EXPECT_EQ(result("mag r3, r1\nshift r3, r3, UNIT", a), literal("2G + 3 + 6G^-2 + O(G^-3)"));
  EXPECT_EQ(result("trunc r3, r1, -3*UNIT\nexact r3, r3", a), literal("2 - 3G^-1"));
  EXPECT_EQ(result("digit r3, r1, -UNIT\nscale r3, r3, -2", a), literal("-0.75"));
  EXPECT_EQ(result("head r3, r1\nmac r3, r2, r2", a, "1 + G"), literal("G^2 + 2G + 3"));
}

// The weight 1/3 is rounded, though the digit then divides by it exactly.
TEST_P(Arithmetic, ARoundedWeightSetsInexact) {
  const Outcome outcome =
      run_assembly("ld r1, =G^(1/3)/3\nunweight r1, r1\nout r1\nhalt", GetParam());
  EXPECT_THAT(outcome.records, testing::ElementsAre(literal("G^(1/3)")));
  EXPECT_TRUE(outcome.inexact);
}

TEST_P(Arithmetic, OnlyRoundingSetsInexact) {
  EXPECT_FALSE(run("div r3, r1, r2", "3", "4").inexact);
  EXPECT_TRUE(run("div r3, r1, r2", "1", "3").inexact);
  EXPECT_FALSE(run("add r3, r1, r2", "1", "2^-52").inexact);
  EXPECT_TRUE(run("add r3, r1, r2", "1", "2^-53").inexact);
  EXPECT_FALSE(run("mul r3, r1, r2", "2^-1000", "2^-74").inexact);
  EXPECT_TRUE(run("mul r3, r1, r2", "2^-1000", "2^-75").inexact);
}

ON_EVERY_ENGINE(Arithmetic);

}  // namespace
}  // namespace grossone::test
