// The paper's methods on every engine, against values worked out in exact rationals.
#include <fmt/core.h>

#include <cmath>

#include "emu/error.hpp"
#include "tests/host/solver/solving.hpp"

namespace grossone::test {
namespace {

using testing::HasSubstr;

constexpr const char* kExample3 = "dy/dx = x - y\ny(0) = 1";

class Methods : public EngineTest {
 protected:
  static Where here(const char* machine = "default") {
    return {GetParam(), named_machine(machine)};
  }
  static Solution fifths(Method method, OdeSettings settings = {}) {
    settings.to = "1";
    settings.constants["step"] = "0.2";
    return solve(kExample3, settings, {.method = method}, here());
  }
};

TEST_P(Methods, Example3TermForTerm) {
  const Solution solution = derivatives(kExample3, {.order = 4, .show_work = true}, here());
  std::vector<Record> expected;
  for (const char* terms :
       {"1 - G^-1", "-G^-1", "1 - 2G^-1 + 2G^-2", "2G^-2", "1 - 3G^-1 + 6G^-2 - 2G^-3", "-2G^-3",
        "1 - 4G^-1 + 12G^-2 - 8G^-3 + 2G^-4", "2G^-4"}) {
    expected.push_back(literal(std::string(terms) + " + O(G^-5)"));
  }
  EXPECT_EQ(solution.work, expected);
  EXPECT_EQ(solution.result.f_evaluations, 4);
}

TEST_P(Methods, Table1) {
  for (const Scheme scheme : {Scheme::euler, Scheme::picard}) {
    for (int order = 2; order <= 8; ++order) {
      const Solution solution = solve(kExample3, {.to = "1", .constants = {{"step", "1"}}},
                                      {.scheme = scheme, .order = order}, here());
      const mpq_class expected = closed_form(fmt::format("sum(j, 2, {}, 2*(-1)^j/fact(j))", order));
      EXPECT_LT(error_of(solution.exact(1, 1), expected), 3e-16) << order;
      EXPECT_EQ(solution.result.f_evaluations, order);
      EXPECT_EQ(solution.result.steps, 1);
    }
  }
}

TEST_P(Methods, DerivativesOfYSquaredAreFactorials) {
  for (const TaylorOptions& options : std::initializer_list<TaylorOptions>{
           {.order = 7, .scheme = Scheme::euler},
           {.order = 7, .scheme = Scheme::picard},
           {.order = 7, .backward = true},
           {.order = 7, .scheme = Scheme::picard, .backward = true}}) {
    for (const char* machine : {"small", "default", "quad"}) {
      const Solution solution = derivatives("y' = y^2\ny(0) = 1", options, here(machine));
      ASSERT_EQ(solution.rows.size(), 8);
      for (int k = 0; k <= 7; ++k) EXPECT_EQ(solution.at(k, 0), std::tgamma(k + 1)) << machine;
    }
  }
}

TEST_P(Methods, BackwardStepsSeeTheLeftOfAKink) {
  EXPECT_EQ(derivatives("y' = abs(t)", {.order = 2}, here()).at(2, 0), 1);
  EXPECT_EQ(derivatives("y' = abs(t)", {.order = 2, .backward = true}, here()).at(2, 0), -1);
}

// For this linear problem each method multiplies y - x + 1 by its stability polynomial at -h.
TEST_P(Methods, Baselines) {
  for (const auto& [method, stages] : {std::pair{Method::euler, 1},
                                       {Method::heun, 2},
                                       {Method::method_1_0, 2},
                                       {Method::rk4, 4}}) {
    const Solution solution = fifths(method);
    ASSERT_EQ(solution.rows.size(), 6);
    EXPECT_EQ(solution.at(3, 0), 0.6);
    EXPECT_LT(error_of(solution.exact(5, 1),
                       closed_form(fmt::format("2*sum(j, 0, {}, (-0.2)^j/fact(j))^5", stages))),
              1e-15);
    EXPECT_EQ(solution.result.f_evaluations, 5 * stages);
  }
}

TEST_P(Methods, Correctors) {
  const Solution summed = fifths(Method::method_1_1);
  EXPECT_NEAR(summed.at(1, 1), 0.8392, 1e-15);
  EXPECT_NEAR(summed.at(4, 1), 0.701809, 5e-7);
  EXPECT_NEAR(summed.last(), 0.738683, 5e-7);
  EXPECT_EQ(summed.result.f_evaluations, 12);
  const Solution fresh = fifths(Method::method_1_2);
  EXPECT_NEAR(fresh.last(), 0.739672963, 5e-10);
  EXPECT_EQ(fresh.result.f_evaluations, 20);
  EXPECT_NEAR(fifths(Method::method_1_3).last(), 0.739730880, 5e-10);
  EXPECT_EQ(fifths(Method::method_1_2, {.constants = {{"weight", "1"}}}).rows,
            fifths(Method::method_1_0).rows);
}

TEST_P(Methods, TheLastPointIsExpandedBackwards) {
  const Solution solution =
      solve("y' = if(t>1)then(1/0)else(2*t)", {.to = "1", .constants = {{"step", "0.5"}}},
            {.method = Method::method_1_1}, here());
  EXPECT_EQ(solution.result.failure_text(), "");
  EXPECT_EQ(solution.last(), 1);
}

TEST_P(Methods, RowsInsideFixedStepsKeepTheOrder) {
  for (const auto& [method, allowed] :
       {std::pair{Method::rk4, 1e-4}, {Method::heun, 6e-3}, {Method::method_1_1, 4e-3}}) {
    const Solution solution = fifths(method, {.every = "0.05"});
    ASSERT_EQ(solution.rows.size(), 21);
    for (std::size_t row = 0; row <= 20; ++row) {
      const double x = solution.at(row, 0);
      EXPECT_NEAR(solution.at(row, 1), x - 1 + 2 * std::exp(-x), allowed) << x;
    }
  }
}

TEST_P(Methods, AdvanceGivesThePolynomialsDerivatives) {
  const Solution solution = derivatives(kExample3, {.order = 4}, here(), "0.2");
  const std::array expected{"1 - 0.2 + 0.2^2 - 0.2^3/3 + 0.2^4/12", "-1 + 0.4 - 0.2^2 + 0.2^3/3",
                            "1.64", "-1.6", "2"};
  for (std::size_t k = 0; k < expected.size(); ++k) {
    EXPECT_LT(error_of(solution.exact(k, 0), closed_form(expected.at(k))), 5e-16) << k;
  }
}

TEST_P(Methods, ErrorControlMendsTheFirstEvaluationOnly) {
  // With the time one step ahead, y'' = 1 - y' comes out as 3; the next difference holds the -1.
  const Solution skewed =
      derivatives(kExample3, {.order = 3, .error_control = true, .skew_time = true}, here());
  EXPECT_EQ(skewed.at(2, 1), 3);
  EXPECT_EQ(skewed.at(2, 2), -1);
  EXPECT_EQ(skewed.at(2, 0), 2);
  EXPECT_EQ(skewed.at(3, 0), -2);

  const Solution biased =
      derivatives("dy/dx = x - y + 0.25\ny(0) = 1", {.order = 3, .error_control = true}, here());
  for (std::size_t k = 0; k <= 3; ++k) EXPECT_EQ(biased.at(k, 2), 0);
  EXPECT_EQ(biased.at(1, 0), -0.75);
}

TEST_P(Methods, NoSpoiledDigitIsShown) {
  // (exp(t) - 1)/t costs an order, and the 8 terms of `small` have just one to spare.
  const Solution enough = derivatives("y' = (exp(t) - 1)/t", {.order = 7}, here("small"));
  ASSERT_EQ(enough.rows.size(), 8);
  for (int k = 1; k <= 7; ++k) EXPECT_NEAR(enough.at(k, 0), 1.0 / k, 1e-6);
  const Solution lacking = derivatives("y' = (exp(t) - 1 - t)/t^2", {.order = 7}, here("small"));
  EXPECT_THAT(lacking.rows, testing::IsEmpty());
  EXPECT_THAT(lacking.result.failure_text(), HasSubstr("loses more orders"));
  EXPECT_THAT(derivatives("y' = sqrt(t)", {.order = 2}, here()).result.failure_text(),
              HasSubstr("no Taylor series"));
}

ON_EVERY_ENGINE(Methods);

TEST(Requests, BadOnesAreRefused) {
  const OdeSettings step{.constants = {{"step", "0.1"}}};
  EXPECT_THROW(solve(kExample3, {}, {.order = 32}), InputError);
  EXPECT_THROW(solve(kExample3, {}, {.tolerance = "0"}), InputError);
  EXPECT_THROW(solve(kExample3, {}, {.method = Method::rk4}), InputError);
  EXPECT_THROW(solve(kExample3, step, {.method = Method::rk4, .order = 5}), InputError);
  EXPECT_THROW(solve(kExample3, {.constants = {{"step", "0"}}}), InputError);
  EXPECT_THROW(solve(kExample3, {.every = "1e-30"}), InputError);
  EXPECT_THROW(solve("y' = 1e999", {}), InputError);
  EXPECT_THROW(solve("y' = 1\nglobal 1 y-1 {y=0}", step, {.method = Method::heun}), InputError);
  EXPECT_THROW(solve("y[1..200]' = 1", {}, {}, {.machine = named_machine("small")}), InputError);
}

}  // namespace
}  // namespace grossone::test
