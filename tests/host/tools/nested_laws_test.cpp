// Nested values against the laws of an ordered field, and against SymPy's limits.
#include <fmt/core.h>

#include <random>
#include <regex>

#include "host/base/text/numeral.hpp"
#include "host/base/text/source.hpp"
#include "host/numbers/calc/widening_calculator.hpp"
#include "host/numbers/nested/notation.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/table.hpp"

namespace grossone::test {
namespace {

/// `calc` with records of 12 terms, which keeps the series short.
class Desk {
 public:
  Answer operator()(const std::string& text) { return calculator_.evaluate(text); }

  std::string text(const std::string& expression) {
    return nested::value_text((*this)(expression), machine_.format);
  }

  void let(const std::string& name, const std::string& expression) {
    (*this)(expression);
    calculator_.name_last_answer(name);
  }

  /// "<", "==", ">", or "?" if a horizon hides it.
  std::string order(const std::string& left, const std::string& right) {
    let("difference", fmt::format("({}) - ({})", left, right));
    const nested::Listing listing = nested::list_terms((*this)("difference"), machine_.format, 1);
    if (listing.terms.empty()) return listing.horizon ? "?" : "==";
    return is_negative(machine_.format, listing.terms[0].digit) ? "<" : ">";
  }

 private:
  Machine machine_{.length = 12};
  calc::SpareDevice device_{machine_};
  calc::WideningCalculator calculator_{device_.driver(), {machine_, {}}};
};

/// Sums of up to two terms. Many of the scales are equal, though written differently.
class RandomValues {
 public:
  std::string next() {
    std::string text = term();
    if (random_() % 3 != 0) text += " + " + term();
    return text;
  }

 private:
  std::string pick(const Cells& choices) { return choices.at(random_() % choices.size()); }

  std::string term() {
    static const Cells kDigits{"1", "-1", "2", "0.1", "-0.3", "1/3", "7"};
    static const Cells kScales{"1",        "1",        "G",          "G^-1",     "G^(1/3)",
                               "log(G)",   "1/log(G)", "2^G",        "3^G",      "6^G",
                               "4^(G/2)",  "(2/3)^G",  "0.1^G",      "10^G",     "G^G",
                               "G^-G",     "2^(2^G)",  "G^(G^G)",    "G^log(G)", "log(log(G))",
                               "2^log(G)", "exp(G^2)", "exp(-G^0.5)"};
    std::string text = pick(kDigits);
    for (int i = 0; i < 2; ++i) text += "*" + pick(kScales);
    return text;
  }

  std::mt19937 random_{16};
};

/// Runs `check` on random values a, b and c, none of which is zero.
template <class Check>
void for_random_values(int usual_count, Check check) {
  const char* factor = std::getenv("GROSSONE_NESTED_ROUNDS");
  Desk desk;
  RandomValues values;
  for (int i = 0; i < usual_count * (factor == nullptr ? 1 : std::stoi(factor)); ++i) {
    std::string trace;
    for (const char* name : {"a", "b", "c"}) {
      std::string value = values.next();
      while (desk.text(value) == "0") value = values.next();
      desk.let(name, value);
      trace += fmt::format("{} = {}\n", name, value);
    }
    SCOPED_TRACE(trace);
    check(desk);
  }
}

TEST(NestedLaws, SumsAndProductsAreExact) {
  for_random_values(8, [](Desk& desk) {
    EXPECT_TRUE(desk("a + b == b + a & (a + b) + c == a + (b + c) & a + b - b == a").holds());
    EXPECT_TRUE(desk("a*b == b*a & (a*b)*c == a*(b*c) & a*(b + c) == a*b + a*c").holds());
    EXPECT_TRUE(desk("a*b/b == a & (a + b)*(a - b) == a^2 - b^2").holds());
  });
}

TEST(NestedLaws, TheOrderIsTotalAndKeptBySumsAndProducts) {
  for_random_values(8, [](Desk& desk) {
    const std::string order = desk.order("a", "b");
    EXPECT_TRUE(desk("(a < b) + (a == b) + (a > b) == 1 & (a < b) == (b > a) & a*a > 0").holds());
    EXPECT_EQ(desk.order("a + c", "b + c"), order);
    EXPECT_EQ(desk.order("a*abs(c)", "b*abs(c)"), order);
    EXPECT_TRUE(desk("(a <= b)*(b <= c) <= (a <= c)").holds());
  });
}

// Every term above the horizon must cancel, and the horizon must lie below the first term.
TEST(NestedLaws, SeriesAgreeDownToTheirHorizon) {
  for_random_values(5, [](Desk& desk) {
    for (const char* one : {"a*(1/a)", "(a/b + c/b)*b/(a + c)", "exp(log(abs(a)))/abs(a)",
                            "sqrt(abs(a))^2/abs(a)", "abs(a*b)^0.3/abs(a)^0.3/abs(b)^0.3"}) {
      EXPECT_THAT(desk.text(one),
                  testing::MatchesRegex(R"((1|1\.0{14}[0-9]+|0\.9{14}[0-9]+)( \+ O\(.*\))?)"))
          << one;
    }
  });
}

TEST(NestedLaws, TextReadsBackToTheSameValue) {
  for_random_values(8, [](Desk& desk) {
    const std::string text = desk.text("a*b + c");
    EXPECT_EQ(desk.text(text), text);
    // A power that is written to its last figure may be another one.
    const std::regex long_power(R"(G\^-?\d+\.\d{20})");
    const Answer same = desk(fmt::format("abs(({})/(a*b + c) - 1) < 1e-15", text));
    EXPECT_TRUE(same.holds() || (same.is_lost && std::regex_search(text, long_power))) << text;
  });
}

/// Whether the limit of the quotient is SymPy's; empty if a horizon hides it.
std::optional<bool> has_limit(Desk& desk, const std::string& quotient, const std::string& limit) {
  const Answer answer = desk(
      limit == "0"             ? fmt::format("abs({}) < 1e-300", quotient)
      : limit.ends_with("inf") ? fmt::format("{}({}) > 1e300", limit[0] == '-' ? "-" : "", quotient)
                               : fmt::format("abs(({})/({}) - 1) < 1e-12", quotient, limit));
  return answer.undecided() ? std::nullopt : std::optional(answer.holds());
}

TEST(NestedOracle, OrderingsAndLimitsAreSympys) {
  const char* other = std::getenv("GROSSONE_ORDERINGS");
  std::vector<Cells> rows = rows_of(
      read_text(other != nullptr ? other : source_dir() / "tests/data/nested-orderings.tsv"), '\t');
  rows.erase(rows.begin());
  Desk desk;
  std::size_t decided = 0;
  for (const Cells& row : rows) {
    SCOPED_TRACE(row.at(0) + "  against  " + row.at(1));
    try {
      desk.let("left", row[0]);
      desk.let("right", row[1]);
      const std::string order = desk.order("left", "right");
      if (order != "?") {
        EXPECT_EQ(order, row.at(2));
        ++decided;
      }
      EXPECT_NE(has_limit(desk, "left/right", row.at(3)), false) << row[3];
    } catch (const RunError& error) {
      EXPECT_THAT(error.what(), testing::HasSubstr("horizon"));
    }
  }
  fmt::print("{} of {} orderings were decided\n", decided, rows.size());
  EXPECT_GT(decided, rows.size() * 3 / 4);
}

}  // namespace
}  // namespace grossone::test
