// Finite digits against MPFR, across each format's range.
#include <iostream>
#include <random>

#include "tests/firmware/math/rig.hpp"

namespace grossone::test {
namespace {

/// GROSSONE_MATH_SAMPLES asks for a longer run, which also prints the worst errors.
const char* long_run() { return std::getenv("GROSSONE_MATH_SAMPLES"); }

class Sampler {
 public:
  explicit Sampler(Format format) : format_(format) {}

  /// Random bits, with an exponent from `low` to `high` and either sign.
  mpq_class between(int low, int high) {
    const int bits = precision(format_) - 1;
    const mpq_class significand = 1 + scaled(mpq_class(bits_.get_z_bits(bits)), -bits);
    const mpq_class size = scaled(significand, whole(low, high));
    return rounded(whole(0, 1) == 0 ? size : -size);
  }
  mpq_class anywhere() {
    return between(min_exponent(format_) - precision(format_), max_exponent(format_));
  }
  mpq_class near_one() { return rounded(1 + between(-precision(format_), -2)); }

  /// Each kind aims at a different weakness.
  mpq_class argument(int kind) {
    switch (kind % 7) {
      case 0: return anywhere();
      case 1: return near_one();
      case 2: return between(0, exponent_bits(format_));
      case 3: return between(-precision(format_), precision(format_) + 2);
      case 4: return rounded(quarter_turn_ * whole(1, 1 << whole(1, 30)));
      default: return between(-4, 1);
    }
  }

  /// An exponent that takes base^exponent anywhere in the range, and a little outside.
  mpq_class exponent_for(const mpq_class& base) {
    const mpq_class logarithm = Function{"log2", mpfr_log2}(abs(base), 0, 200).value_or(0);
    if (logarithm == 0) return 3;
    mpq_class exponent =
        between(exponent_bits(format_) - 5, exponent_bits(format_) - 1) / logarithm;
    if (base < 0 || whole(0, 3) == 0) exponent = nearest_integer(exponent);
    return rounded(exponent);
  }

 private:
  int whole(int low, int high) { return std::uniform_int_distribution(low, high)(random_); }
  [[nodiscard]] mpq_class rounded(const mpq_class& value) const {
    return digit_value(format_, nearest_digit(format_, value).value());
  }

  Format format_;
  std::mt19937 random_{1};  // NOLINT(cert-msc*): a test must repeat
  gmp_randclass bits_{gmp_randinit_default};
  mpq_class quarter_turn_ = Function{"asin", mpfr_asin}(1, 0, 300).value();
};

class Checker {
 public:
  Checker(const Function& function, const Machine& machine)
      : function_(function), format_(machine.format), rig_(function.name, machine) {}

  [[nodiscard]] double worst() const { return worst_; }
  [[nodiscard]] int values() const { return values_; }

  void check(const mpq_class& a, const mpq_class& b = 0) {
    const Reply answer = rig_.call(record_of(a), record_of(b));
    const auto place = [&] {
      return fmt::format("{}({}, {}) in {} {}", function_.name, record_text(format_, record_of(a)),
                         record_text(format_, record_of(b)), name_of(format_), answer.cause);
    };
    const std::optional<mpq_class> exact = function_(a, b, 2 * width(format_) + 64);
    if (!exact || !nearest_digit(format_, *exact)) {
      EXPECT_THAT(answer.trap, exact
                                   ? testing::AnyOfArray({Trap::digit_overflow})
                                   : testing::AnyOfArray({Trap::software, Trap::division_by_zero}))
          << place();
      return;
    }
    ASSERT_EQ(answer.trap, Trap::none) << place();
    ASSERT_EQ(answer.value, record_of(digit_value(format_, answer.value.digit_at(0)))) << place();
    const mpq_class error = abs(digit_value(format_, answer.value.digit_at(0)) - *exact);
    const long exponent = *exact == 0 ? min_exponent(format_) : binary_exponent(*exact);
    const mpq_class ulps =
        scaled(error, precision(format_) - 1 - std::max<long>(exponent, min_exponent(format_)));
    EXPECT_TRUE(ulps <= function_.ulps) << ulps.get_d() << " ulp at " << place();
    EXPECT_TRUE(answer.inexact || error == 0) << "not flagged: " << place();
    worst_ = std::max(worst_, ulps.get_d());
    ++values_;
  }

 private:
  [[nodiscard]] Record record_of(const mpq_class& value) const {
    return value == 0 ? Record{} : Record{{{nearest_digit(format_, value).value(), 0}}};
  }

  Function function_;
  Format format_;
  Rig rig_;
  double worst_ = 0;
  int values_ = 0;
};

std::vector<mpq_class> boundaries(Format format) {
  const mpq_class step = scaled(1, -precision(format));
  std::vector<mpq_class> values{0};
  for (const int exponent : {min_exponent(format) + 1, -1, 0, 1, 2, exponent_bits(format) - 1,
                             precision(format) - 1, precision(format), max_exponent(format)}) {
    for (const mpq_class& factor : {mpq_class(1 - step), mpq_class(1), mpq_class(1 + 2 * step)}) {
      values.push_back(scaled(factor, exponent));
    }
  }
  values.push_back(scaled(2 * step, min_exponent(format)));
  values.push_back(scaled(1 - step, max_exponent(format) + 1));
  for (std::size_t i = values.size() - 1; i > 0; --i) values.emplace_back(-values[i]);
  return values;
}

using Digits = testing::TestWithParam<Function>;

TEST_P(Digits, AreWithinTheirBoundOfMpfr) {
  const Function& function = GetParam();
  const int samples = long_run() != nullptr ? std::stoi(long_run()) : 700;
  for (const char* name : {"small", "default", "quad"}) {
    const Machine machine = named_machine(name);
    Checker checker(function, machine);
    Sampler sampler(machine.format);
    const std::vector<mpq_class> edges = boundaries(machine.format);
    for (std::size_t i = 0; i < edges.size(); ++i) {
      const std::size_t stride = function.binary != nullptr ? 5 : edges.size();
      for (std::size_t j = i % 5; j < edges.size(); j += stride) checker.check(edges[i], edges[j]);
    }
    for (int i = 0; i < samples && !HasFailure(); ++i) {
      const mpq_class a = sampler.argument(i);
      const bool aimed = function.name == "pow" && i % 5 != 0;
      checker.check(a, aimed ? sampler.exponent_for(a) : sampler.argument(i / 7));
    }
    EXPECT_GT(checker.values(), samples / 4);
    if (long_run() == nullptr) continue;
    std::cout << fmt::format("{} {} {:.2f} ulp\n", function.name, name, checker.worst());
  }
}

INSTANTIATE_TEST_SUITE_P(Library, Digits, testing::ValuesIn(functions()),
                         testing::PrintToStringParamName());

// The convergents of 2^e / (pi/2) give the digits that lie nearest to a multiple of pi/2.
TEST(Angles, NearestToAMultipleOfAQuarterTurnKeepTheirDigits) {
  for (const char* name : {"small", "default", "quad"}) {
    const Machine machine = named_machine(name);
    const int top = max_exponent(machine.format) - precision(machine.format);
    const mpq_class quarter = Function{"asin", mpfr_asin}(1, 0, top + 600).value();
    Checker sine({"sin", mpfr_sin, nullptr, 2}, machine);
    Checker cosine({"cos", mpfr_cos, nullptr, 2}, machine);
    for (int e = -precision(machine.format); e <= top; e += e < 20 ? 1 : 1 + top / 150) {
      mpq_class rest = scaled(1, e) / quarter;
      mpz_class best = 1;
      for (mpz_class before = 0;;) {
        rest = 1 / (rest - mpz_class(rest));
        const mpz_class next = mpz_class(rest) * best + before;
        if ((next >> precision(machine.format)) != 0) break;
        before = std::exchange(best, next);
      }
      sine.check(scaled(best, e));
      cosine.check(scaled(best, e));
    }
    EXPECT_GT(sine.values(), 100);
  }
}

TEST(Polynomials, GiveTheSameBitsAtEveryLength) {
  for (const Function& function : functions()) {
    Rig whole(function.name, machine_with(Format::binary64, 64));
    for (const int length : {3, 4, 7}) {
      Rig chunked(function.name, machine_with(Format::binary64, length));
      for (const char* text : {"0.3", "0.93", "2.5", "41", "1e22", "1e300"}) {
        EXPECT_EQ(chunked.call(literal(text), literal("0.7")).value,
                  whole.call(literal(text), literal("0.7")).value)
            << function.name << '(' << text << ") at length " << length;
      }
    }
  }
}

}  // namespace
}  // namespace grossone::test
