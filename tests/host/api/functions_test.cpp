// The derived functions of the table, in each interface, against MPFR.
#include <fstream>
#include <random>

#include "host/numbers/number/calculus.hpp"
#include "host/numbers/number/value.hpp"
#include "tests/firmware/math/rig.hpp"
#include "tests/support/table.hpp"

namespace grossone::test {
namespace {

struct DerivedCase {
  Function oracle;
  Number (*of_numbers)(const Number&, const Number&);
};

void PrintTo(const DerivedCase& entry, std::ostream* out) { *out << entry.oracle.name; }

template <Number (*kFunction)(const Number&)>
Number of_first(const Number& a, const Number& /*b*/) {
  return kFunction(a);
}

std::vector<DerivedCase> derived_cases() {
  return {{{"asinh", mpfr_asinh}, of_first<asinh>},
          {{"acosh", mpfr_acosh}, of_first<acosh>},
          {{"atanh", mpfr_atanh}, of_first<atanh>},
          {{"log2", mpfr_log2}, of_first<log2>},
          {{"log1p", mpfr_log1p}, of_first<log1p>},
          {{"exp2", mpfr_exp2}, of_first<exp2>},
          {{"expm1", mpfr_expm1}, of_first<expm1>},
          {{"cbrt", mpfr_cbrt}, of_first<cbrt>},
          {{"erf", mpfr_erf, nullptr, 2}, of_first<erf>},
          {{"erfc", mpfr_erfc, nullptr, 2}, of_first<erfc>},
          {{"hypot", nullptr, mpfr_hypot}, hypot},
          {{"ceil", mpfr_rint_ceil, nullptr, 0}, of_first<ceil>},
          {{"trunc", mpfr_rint_trunc, nullptr, 0}, of_first<trunc>},
          {{"rint", mpfr_rint_roundeven, nullptr, 0}, of_first<rint>}};
}

/// Digits of both signs: at the ends of the range, beside small and large whole numbers and
/// halves, and at random.
std::vector<mpq_class> awkward_digits(Format format) {
  const int bits = precision(format);
  const mpq_class step = scaled(1, -bits);
  std::vector<mpq_class> sizes{scaled(2 * step, min_exponent(format)),
                               scaled(1 - step, max_exponent(format) + 1)};
  for (const int exponent : {min_exponent(format), -bits, -1, 0, 1, 29, bits - 2, bits - 1, bits}) {
    for (const mpq_class& factor : std::vector<mpq_class>{1 - step, 1, 1 + 2 * step, 1.25, 1.5}) {
      sizes.push_back(scaled(factor, exponent));
    }
  }
  std::mt19937 random(1);  // NOLINT(cert-msc*): a test must repeat
  gmp_randclass fractions(gmp_randinit_default);
  for (int i = 0; i < 90; ++i) {
    const int reach = i % 3 == 0 ? max_exponent(format) - 1 : 4;
    const mpq_class fraction = scaled(mpq_class(fractions.get_z_bits(bits - 1)), 1 - bits);
    sizes.push_back(scaled(1 + fraction, std::uniform_int_distribution(-reach, reach)(random)));
  }
  std::vector<mpq_class> digits{0};
  for (const mpq_class& size : sizes) digits.insert(digits.end(), {size, -size});
  return digits;
}

double ulps_off(Format format, const mpq_class& found, const mpq_class& exact) {
  const long exponent = exact == 0 ? min_exponent(format) : binary_exponent(exact);
  return scaled(abs(found - exact),
                precision(format) - 1 - std::max<long>(exponent, min_exponent(format)))
      .get_d();
}

using DerivedFunctions = testing::TestWithParam<DerivedCase>;
INSTANTIATE_TEST_SUITE_P(Table, DerivedFunctions, testing::ValuesIn(derived_cases()),
                         testing::PrintToStringParamName());

TEST_P(DerivedFunctions, HoldOverTheWholeRangeAsNumbersAndInModels) {
  const Function& oracle = GetParam().oracle;
  for (const char* name : {"small", "default", "quad"}) {
    const Machine machine = named_machine(name);
    const Format format = machine.format;
    const NumberScope scope(machine);
    const std::vector<mpq_class> digits = awkward_digits(format);
    const auto text = [&](const mpq_class& x) {
      return digit_text(format, *nearest_digit(format, x));
    };
    std::string model = "x' = 0\nx(0) = 1\n";
    std::vector<mpq_class> expected;
    for (std::size_t i = 0; i < digits.size(); ++i) {
      const mpq_class& a = digits[i];
      const mpq_class& b = digits[i % 3 == 0 ? i : 7 * i % digits.size()];
      const std::string call = fmt::format("{}(x*({}){})", oracle.name, text(a),
                                           oracle.binary != nullptr ? ", " + text(b) : "");
      SCOPED_TRACE(call + " on " + name);
      const auto on_device = [&] {
        return GetParam().of_numbers(number::Access::make(number::nearest_value(a, format)),
                                     number::Access::make(number::nearest_value(b, format)));
      };
      const std::optional<mpq_class> exact = oracle(a, b, 2 * width(format) + 64);
      if (!exact || !nearest_digit(format, *exact)) {
        EXPECT_THROW(on_device(), NumberError);
        continue;
      }
      const calc::Estimate found = number::Access::value(on_device())->answer.estimate(format, 0);
      // A digit that is within its bound is taken as zero.
      const bool underflows = found.value == 0 && ulps_off(format, 0, *exact) < 32;
      EXPECT_TRUE(underflows || ulps_off(format, found.value, *exact) <= oracle.ulps)
          << ulps_off(format, found.value, *exact);
      if (i % 5 != 0) continue;
      model += fmt::format("aux q{} = {}\n", i, call);
      expected.push_back(*exact);
    }
    const Process run = run_grossone({"solve", "-", "--to", "0", "--machine", name}, model);
    ASSERT_EQ(run.status, 0) << run.err;
    const Cells row = rows_of(run.out).at(1);
    for (std::size_t i = 0; i < expected.size(); ++i) {
      const mpq_class found = digit_value(format, parse_digit(format, row.at(i + 2)).value());
      EXPECT_LE(ulps_off(format, found, expected[i]), oracle.ulps) << name << ", column " << i;
    }
  }
}

TEST(Functions, TakeInfiniteAndInfinitesimalArguments) {
  EXPECT_EQ(asinh(-G).truncated(2).text(), "-log(G) - 0.6931471805599453 + O(G^-2)");
  EXPECT_EQ(atanh(1 - 1 / G).leading_term(), log(G) / 2);
  EXPECT_EQ(hypot(3 * G, -4 * G), 5 * G);
  EXPECT_EQ(cbrt(-8 / pow(G, 3)), -2 / G);
  EXPECT_EQ(cbrt(-pow(8, -G)), -pow(2, -G));
  EXPECT_EQ(expm1(G), exp(G) - 1);
  EXPECT_EQ(log1p(pow(2, -G) - 1), -G * log(Number(2)));
  EXPECT_EQ(rint(G - 0.5), G);
  EXPECT_EQ(rint(2.5 + pow(2, -G)), 3);
  EXPECT_EQ(rint(3 + big_o(1 / G)), 3);
  EXPECT_EQ(trunc(big_o(1 / G)), 0);
  EXPECT_THROW(rint(0.5 + big_o(1 / G)), Undecided);
  const auto tail = [](const Number& x) { return erfc(x) * exp(x * x) * x * sqrt(Number::pi()); };
  EXPECT_EQ(limit([&](const Number& x) { return (tail(x) - 1) * x * x; }, G), -0.5);
  EXPECT_EQ(limit([](const Number& x) { return erf(x); }, -G), -1);
  EXPECT_EQ(limit([](const Number& x) { return erfc(x); }, -G), 2);
  EXPECT_THROW(limit([](const Number& x) { return x - rint(x); }, G), NumberError);
}

TEST(Functions, HaveTheirSeriesAtZero) {
  using testing::ElementsAre;
  EXPECT_THAT(taylor([](auto x) { return asinh(x); }, 0, 3), ElementsAre(0, 1, 0, -1.0 / 6));
  EXPECT_THAT(taylor([](auto x) { return atanh(x); }, 0, 3), ElementsAre(0, 1, 0, 1.0 / 3));
  EXPECT_THAT(taylor([](auto x) { return hypot(x, 1); }, 0, 3), ElementsAre(1, 0, 0.5, 0));
  EXPECT_THAT(taylor([](auto x) { return erf(x) * sqrt(Number::pi()); }, 0, 3),
              ElementsAre(0, 2, 0, -2.0 / 3));
  const Process run = run_grossone({"diff", "asinh(x)+atanh(x)", "--at", "x=0", "--order", "3"});
  EXPECT_EQ(run.out + run.err, "order,derivative\n0,0\n1,2\n2,0\n3,1\n");
}

TEST(Functions, AreNamedInTheirDomainErrors) {
  const auto names = testing::HasSubstr("acosh needs a number from 1 up");
  EXPECT_THAT([] { acosh(1 - 1 / G); }, testing::ThrowsMessage<NumberError>(names));
  EXPECT_THAT(run_grossone({"calc", "acosh(0.5)"}).err, names);
  EXPECT_THAT(run_grossone({"diff", "acosh(x)", "--at", "x=0"}).err, names);
  EXPECT_THAT(run_grossone({"solve", "-e", "y'=acosh(2-t)", "--to", "3"}).err, names);
}

TEST(Functions, GiveWayToAUsersOwnNames) {
  const Process run = run_grossone({"solve", "-", "--to", "0"},
                                   "asinh(u)=7*u\npar log2=3\nceil'=0\nceil(0)=5\nerf=log2+1\n"
                                   "aux q=asinh(erf)+ceil+acosh(1)\n");
  EXPECT_EQ(rows_of(run.out).at(1), (Cells{"0", "5", "33"})) << run.err;
  EXPECT_EQ(run_grossone({"calc", "--let", "log2=8", "log2(log2)"}).out, "3\n");
}

TEST(Functions, CostTheSolverNoSwitch) {
  // An odd integrand over a symmetric interval, and on each path of the solver.
  const auto steps = [](const std::string& slope) {
    const ScratchDir folder;
    const Process run =
        run_grossone({"solve", "-e", "y'=" + slope, "--to", "4", "--stats", folder.path("stats")});
    EXPECT_NEAR(std::stod(rows_of(run.out).back().at(1)), 0, 1e-14) << slope;
    std::ifstream stats(folder.path("stats"));
    std::string word;
    while (stats >> word && word != "\"steps\":") continue;
    int count = 0;
    EXPECT_TRUE(stats >> count);
    return count;
  };
  EXPECT_LE(steps("asinh(t-2)"), steps("log(t-2+sqrt((t-2)^2+1))") + 1);
  EXPECT_LE(steps("atanh(t/4-0.5)"), steps("log((2+t)/(6-t))/2") + 1);
}

TEST(Engines, WorkNeverMovesToFastInSilence) {
  const auto moved = testing::HasSubstr("ran on the engine 'fast', not 'cycle'");
  const auto errors = [](std::vector<std::string> words) {
    words.insert(words.end(), {"--engine", "cycle"});
    return run_grossone(words).err;
  };
  EXPECT_THAT(errors({"calc", "1 + 1e-20 > 1"}), moved);
  EXPECT_THAT(errors({"diff", "(exp(x)-1)/x", "--at", "x=1e-5", "--order", "3"}), moved);
  EXPECT_THAT(errors({"taylor", "-e", "y'=(exp(t+1e-5)-1)/(t+1e-5)", "--order", "3"}), moved);
  EXPECT_EQ(errors({"calc", "G + 1"}), "");
  // The memories of `small` grow on the same engine.
  const NumberScope scope(Engine::cycle, named_machine("small"));
  const Number tower = pow(G, G);
  const std::uint64_t before = scope.cycles();
  EXPECT_GT(tower + 1, tower);
  EXPECT_GT(scope.cycles(), before);
}

TEST(Engines, RtlSaysWhenItsMemoriesAreTooSmall) {
  if (std::ranges::count(engines(), Engine::rtl) == 0)
    GTEST_SKIP() << "rtl is not among the engines";
  const Process run = run_grossone({"calc", "G^G > G", "--engine", "rtl", "--machine", "small"});
  EXPECT_EQ(run.out, "true\n");
  EXPECT_THAT(run.err, testing::HasSubstr("ran on the engine 'fast', not 'rtl'"));
}

TEST(StoredNumbers, ThoseOfTheFirstReleaseOpenWhole) {
  std::ifstream file(source_dir() / "tests/data/stored/numbers-1.tsv");
  int count = 0;
  for (std::string line; std::getline(file, line); ++count) {
    const Cells row = split(line, '\t');
    const Number stored = Number::deserialize(row.at(2));
    EXPECT_EQ(stored.text(), row[1]);
    EXPECT_EQ(stored.serialize(), row[2]);
    EXPECT_THAT((stored - Number(row[0])).terms(), testing::IsEmpty()) << row[0];
  }
  EXPECT_EQ(count, 6);
}

}  // namespace
}  // namespace grossone::test
