#include "host/numbers/number/linalg.hpp"

#include <random>

#include "host/numbers/number/calculus.hpp"
#include "tests/support/harness.hpp"

namespace grossone {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

/// The first three digits of a * b - c are at most 1e-10.
void expect_product(const NumberRows& a, const NumberRows& b, const NumberRows& c) {
  for (std::size_t i = 0; i < c.size(); ++i) {
    for (std::size_t j = 0; j < c[i].size(); ++j) {
      Number gap = -c[i][j];
      for (std::size_t k = 0; k < b.size(); ++k) gap += a[i][k] * b[k][j];
      EXPECT_LT(abs(denoise(gap, 1e-10)), pow(G, -2.5)) << i << " " << j << ": " << gap;
    }
  }
}

NumberRows random_rows(std::size_t rows, std::size_t columns) {
  static std::mt19937 random(1);
  std::uniform_real_distribution digit(-1.0, 1.0);
  NumberRows a(rows, std::vector<Number>(columns));
  for (std::vector<Number>& row : a) {
    for (Number& x : row) x = digit(random) + digit(random) / 100 / G;
  }
  return a;
}

class LinalgOnEngine : public test::EngineTest {};
ON_EVERY_ENGINE(LinalgOnEngine);

TEST_P(LinalgOnEngine, OneNewtonStepSolvesTheExactPenalty) {
  const auto f = [](const std::vector<Number>& v) {
    return v[0] * v[0] / 2 + v[1] * v[1] / 6 + G / 2 * pow(v[0] + v[1] - 1, 2);
  };
  const NumberRows curvature = hessian(f, {0, 0});
  const std::vector<Number> slope = gradient(f, {0, 0});
  const NumberScope scope(GetParam());
  const std::vector<Number> step = linalg::solve(curvature, slope);
  EXPECT_GT(scope.instructions(), 0);
  expect_product({{1 + 4 * G}}, {{-step[0], -step[1]}}, {{G, 3 * G}});
}

TEST(Linalg, FactorsAndSolutionsMultiplyBack) {
  const NumberScope scope({.terms = 4});
  for (const std::size_t n : {1, 2, 7, 12}) {
    const NumberRows a = random_rows(n, n);
    const NumberRows b = random_rows(n, 9);
    expect_product(a, linalg::solve_columns(a, b), b);
    expect_product(linalg::inv(a), b, linalg::solve_columns(a, b));
    const auto [rows, lower, upper] = linalg::lu(a);
    NumberRows ordered;
    NumberRows symmetric = a;
    for (std::size_t i = 0; i < n; ++i) {
      ordered.push_back(a.at(rows.at(i)));
      for (std::size_t j = 0; j < i; ++j) {
        EXPECT_LE(abs(lower[i][j].leading_term()), 1);
        EXPECT_TRUE(upper[i][j].is_zero() && lower[j][i].is_zero());
        symmetric[j][i] = symmetric[i][j];
      }
      symmetric[i][i] += n + 1;
    }
    expect_product(lower, upper, ordered);
    const NumberRows root = linalg::cholesky(symmetric);
    NumberRows transposed = root;
    for (std::size_t k = 0; k < n * n; ++k) transposed[k / n][k % n] = root[k % n][k / n];
    expect_product(root, transposed, symmetric);
  }
}

TEST(Linalg, ResidueIsNoPivot) {
  NumberRows a{{0.1, 0.2, 0.3}, {0.4, 0.5, 0.6}, {0.7, 0.8, 0.9}};
  EXPECT_EQ(linalg::det(a), 0);
  EXPECT_THAT([&] { linalg::inv(a); }, ThrowsMessage<NumberError>(HasSubstr("singular")));
  for (std::size_t i = 0; i < 3; ++i) a[i][i] += 1 / G;
  // The characteristic polynomial.
  EXPECT_EQ(denoise(linalg::det(a) - (-0.18 + 1.5 / G + 1 / G / G) / G, 1e-13), 0);
  EXPECT_NEAR(static_cast<double>(linalg::inv(a)[1][1].digit(1)), 2.0 / 3, 1e-14);
  EXPECT_EQ(linalg::det({{1, 1}, {1, Number::exactly(1 + 0x1p-52)}}), Number::exactly(0x1p-52));
}

TEST(Linalg, ExactEntriesGiveExactAnswersWhereTheyCan) {
  EXPECT_EQ(linalg::det({{1, G}, {G, 1}}).text(), "-G^2 + 1");
  EXPECT_EQ(linalg::det({{G + 1, 1}, {1, G}}).text(), "G^2 + G - 1");
  EXPECT_EQ(linalg::det({}), 1);
  EXPECT_THAT(linalg::cholesky({{4, 2}, {2, 1 + 1 / G / G}}),
              ElementsAre(ElementsAre(2, 0), ElementsAre(1, 1 / G)));
  EXPECT_EQ(linalg::inv({{1 - 1e15 / G}})[0][0].digit(-1), 1e15);
  EXPECT_EQ(diff([](auto x) { return linalg::det({{x, 1}, {2, x}}); }, 3), 6);
}

TEST(Linalg, NamesWhatItCannotDo) {
  EXPECT_THROW(linalg::det({{1, 2}}), InputError);
  EXPECT_THROW(linalg::solve({{1}}, {1, 2}), InputError);
  EXPECT_THROW(linalg::det({{pow(2, G)}}), InputError);
  EXPECT_THROW(linalg::inv({{big_o(1 / G)}}), Undecided);
  EXPECT_THAT(
      [] {
        linalg::cholesky({{1, 1}, {1, 1 - 1 / G}});
      },
      ThrowsMessage<NumberError>(HasSubstr("positive definite")));
  EXPECT_EQ(linalg::det({{2}}), 2);
}

TEST(Linalg, AProgramOfOnesOwnIncludesIt) {
  const test::ScratchDir scratch;
  const std::string program = scratch.write("own.cpp", R"(constexpr int kMatrixSize = 2;
#include <grossone/matrix.hpp>
using namespace grossone::kernel;
int main() {
  Matrix a = {{0, 2}, {G, 1}};
  Vector b = {4, G + 2};
  solve(a, b);
  out(b[0]);
  out(b[1]);
})");
  for (const char* machine : {"small", "default"}) {
    const test::Process run = test::run_grossone({"run", program, "--machine", machine});
    EXPECT_EQ(run.out, "1\n2\n") << run.err;
  }
}

}  // namespace
}  // namespace grossone
