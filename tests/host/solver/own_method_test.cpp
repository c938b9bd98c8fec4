// Methods that are written against firmware/method.hpp: the user's, and Euler-Maclaurin.
#include <fmt/core.h>

#include <cmath>

#include "host/base/text/source.hpp"
#include "tests/host/solver/solving.hpp"

namespace grossone::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr const char* kSwing = "q' = p\np' = -sin(q)\nq(0) = 1\naux e = p^2/2 - cos(q) + cos(1)";
/// q(10), from Jacobi's elliptic functions.
constexpr double kSwingAtTen = -0.99894981462385065;

SolveOptions own_method(const std::string& body) {
  return {.method = Method::file,
          .method_file = {{"own.cpp",
                           "#include <grossone/method.hpp>\n"
                           "using namespace grossone::kernel;\n" +
                               body}}};
}

SolveOptions midpoint_rule() {
  return {
      .method = Method::file,
      .method_file = {{"midpoint.cpp", read_text(source_dir() / "host/examples/midpoint.cpp")}}};
}

OdeSettings in_steps(const std::string& step, const std::string& to) {
  return {.to = to, .constants = {{"step", step}}};
}

class OwnMethodOnEngine : public EngineTest {};

// For y' = -3y, a step multiplies by (1 - 3h/2)/(1 + 3h/2).
TEST_P(OwnMethodOnEngine, TheMidpointRuleIsAPadeApproximant) {
  const Solution solution = solve("y' = -3*y\ny(0) = 1", in_steps("0.25", "0.5"), midpoint_rule(),
                                  {GetParam(), Machine{}});
  EXPECT_NEAR(solution.last(), 25.0 / 121, 1e-15);
}

ON_EVERY_ENGINE(OwnMethodOnEngine);

TEST(OwnMethod, TheMidpointRuleHasOrderTwo) {
  const auto error = [](const char* step) {
    return solve(kSwing, in_steps(step, "10"), midpoint_rule()).last() - kSwingAtTen;
  };
  EXPECT_NEAR(error("0.01") / error("0.005"), 4, 0.01);
}

TEST(OwnMethod, KeepsItsOwnNamesAndItsPast) {
  // The solver has a kStages and a `point` too, and `weight` is an instruction.
  const SolveOptions adams = own_method(R"(
    constexpr int kStages = 2;
    const Record weight[kStages] = {1.5, -0.5};
    Vector point;
    void step(const Record& t, const Record& h, Vector& y) {
      Vector slope;
      f(t, y, slope);
      y[0] += h * (weight[0] * slope[0] + weight[kStages - 1] * point[0]);
      point[0] = slope[0];
    })");
  // The slopes are 0, 1, 2 and 3.
  EXPECT_EQ(solve("y' = t", in_steps("1", "4"), adams).last(), 1.5 * 6 - 0.5 * 3);
}

TEST(OwnMethod, HasSeriesInBothDirections) {
  SolveOptions options = own_method(R"(void step(Record t, Record h, Vector& y) {
    Vector series;
    taylor(t, y, series);
    y[0] = eval(series[0], h);
  })");
  options.order = 20;
  for (const double to : {1, -1}) {
    EXPECT_NEAR(
        solve("y' = t*y\ny(0) = 1", in_steps("0.25", fmt::format("{}", to)), options).last(),
        std::exp(0.5), 1e-15);
  }
}

TEST(OwnMethod, TheJacobianHasARowForEachEquation) {
  const Solution solution =
      solve("a' = a*b^2\nb' = t + 7*a\na(0) = 2\nb(0) = 3", in_steps("1", "1"),
            own_method(R"(void step(Record t, Record, Vector& y) {
              Matrix j;
              jacobian(t, y, j);
              y[0] = 100 * j[0][0] + j[0][1];
              y[1] = 100 * j[1][0] + j[1][1];
            })"));
  EXPECT_EQ(solution.last(1), 912);
  EXPECT_EQ(solution.last(2), 700);
}

TEST(OwnMethod, RowsLieOnACubicUnlessItHasItsOwn) {
  const std::string exact = "void step(Record t, Record h, Vector& y) { y[0] = pow(t + h, 3); }\n";
  OdeSettings settings = in_steps("2", "2");
  settings.every = "0.5";
  EXPECT_EQ(solve("y' = 3*t^2", settings, own_method(exact)).at(3, 1), 3.375);
  const std::string row =
      "void row(const Span& span, Record u, Vector& y) { y[0] = u * span.end[0]; }";
  EXPECT_EQ(solve("y' = 3*t^2", settings, own_method(exact + row)).at(3, 1), 6);
}

TEST(OwnMethod, MistakesAreNamed) {
  const auto run_with = [](const std::string& body) {
    return solve("y' = 1", in_steps("0.5", "2"), own_method(body)).result.failure_text();
  };
  EXPECT_THAT([&] { run_with("int main() {}"); },
              ThrowsMessage<InputError>(AllOf(HasSubstr("own.cpp"), HasSubstr("void step("))));
  EXPECT_THAT(run_with("void step(Record t, Record, Vector& y) {\n y[0] = 1 / (t - 1); }"),
              AllOf(HasSubstr("t = 1"), HasSubstr("division by zero"), HasSubstr("own.cpp:4")));
  EXPECT_THAT(run_with("void step(Record, Record, Vector& y) { y[0] = 1 + 1 / G; }"),
              HasSubstr("infinitesimal part"));
}

TEST(EulerMaclaurin, HasThePublishedErrors) {
  for (const auto& [steps, error] : {std::pair{400, 1.69e-10}, {800, 1.06e-11}, {1600, 6.6e-13}}) {
    const Solution solution = solve(kSwing, in_steps(fmt::format("10/{}", steps), "10"),
                                    {.method = Method::euler_maclaurin});
    EXPECT_NEAR(solution.last() - kSwingAtTen, error, error / 100);
  }
}

// For y' = zy, a step of 1 multiplies by P(z)/P(-z), where P(z) = 1 + z/2 + the sum of
// B[2k] z^2k/(2k)!. That series tends to z/(1 - exp(-z)).
TEST(EulerMaclaurin, EachOrderHasItsRationalFunction) {
  const auto factor = [](int order, const std::string& z) {
    return solve("y' = " + z + "*y\ny(0) = 1", in_steps("1", "1"),
                 {.method = Method::euler_maclaurin, .order = order})
        .last();
  };
  EXPECT_NEAR(factor(2, "-1"), 1.0 / 3, 1e-15);
  EXPECT_NEAR(factor(4, "-1"), 7.0 / 19, 1e-15);
  EXPECT_NEAR(factor(4, "-1e6"), (1 - 5e5 + 1e12 / 12) / (1 + 5e5 + 1e12 / 12), 1e-15);
  EXPECT_NEAR(factor(6, "-1"), 419.0 / 1139, 1e-15);
  for (int order = 8; order <= 22; order += 2) {
    // The terms that are left out alternate, and start at about 2 (z/2pi)^order.
    const double ratio = 3 / (2 * M_PI);
    const double rest = 2 * std::pow(ratio, order) / (1 + ratio * ratio);
    const double expected = rest * std::pow(1 - std::exp(-3), 2) / 3;
    EXPECT_NEAR(std::abs(factor(order, "-3") - std::exp(-3)), expected, expected / 50) << order;
  }
  EXPECT_THAT([&] { factor(5, "1"); }, ThrowsMessage<InputError>(HasSubstr("even order")));
}

TEST(EulerMaclaurin, TheEnergyDoesNotDrift) {
  const auto growth = [](Method method) {
    const Solution solution = solve(kSwing, in_steps("0.25", "1000"), {.method = method});
    std::array<double, 2> largest{};
    for (std::size_t row = 0; row < solution.rows.size(); ++row) {
      double& so_far = largest.at(row <= 400 ? 0 : 1);
      so_far = std::max(so_far, std::abs(solution.at(row, 3)));
    }
    return largest[1] / largest[0];
  };
  EXPECT_LT(growth(Method::euler_maclaurin), 1.01);
  EXPECT_GT(growth(Method::rk4), 9);
}

}  // namespace
}  // namespace grossone::test
