// The RTL's digit units against MPFR.
#include <DigitBench.h>
#include <fmt/core.h>

#include "emu/rtl/ports.hpp"
#include "host/tools/verify/digit_operands.hpp"
#include "host/tools/verify/operands.hpp"
#include "tests/oracle/ieee.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

/// In the order of verify::Operation.
enum BenchUnit : std::uint8_t { kAdder, kMultiplier, kDivider, kConverter };

class DigitUnits : public testing::TestWithParam<Format> {
 protected:
  void tick() {
    for (const int level : {0, 1}) {
      bench_.clk_i = level;
      bench_.eval();
    }
  }

  void compute(BenchUnit unit, Bits a, Bits b) {
    bench_.format_i = width(GetParam()) / 64;
    bench_.unit_i = unit;
    bench_.run_i = bench_.start_i = unit == kDivider ? 1 : 0;
    rtl::to_port(bench_.a_i, a);
    rtl::to_port(bench_.b_i, b);
    tick();
    // Other operands follow at once, so a unit that is not fully pipelined fails.
    bench_.start_i = 0;
    rtl::to_port(bench_.a_i, ~b);
    rtl::to_port(bench_.b_i, ~a);
    tick();
    tick();
    for (int patience = 200; unit == kDivider && bench_.ready_o == 0 && patience > 0; --patience)
      tick();
  }

  testing::AssertionResult gives(BenchUnit unit, Bits a, Bits b, const mpq_class& exact) {
    compute(unit, a, b);
    const std::optional<mpq_class> expected = ieee_.round(exact);
    const Bits digit = rtl::from_port(bench_.digit_o);
    const bool overflow = bench_.overflow_o != 0;
    const bool inexact = bench_.inexact_o != 0;
    if (expected) {
      subnormals_ += *expected != 0 && biased_exponent(GetParam(), digit) == 0 ? 1 : 0;
      const mpq_class mirrored = 2 * exact - *expected;
      ties_ += inexact && ieee_.round(mirrored) == mirrored ? 1 : 0;
    } else {
      ++overflows_;
    }
    if (expected ? !overflow && ieee_.value(digit) == *expected && inexact == (*expected != exact)
                 : overflow) {
      return testing::AssertionSuccess();
    }
    return testing::AssertionFailure()
           << fmt::format("{:#x} and {:#x} gave {:#x}, inexact {}, overflow {}", a, b, digit,
                          inexact, overflow);
  }

  /// Every pair of boundary patterns, then random pairs.
  template <class Operation>
  void check(BenchUnit unit, int random_pairs, Operation operation) {
    const Format format = GetParam();
    const int bits = precision(format) - 1;
    const int bias = max_exponent(format);
    const Bits all = (Bits{1} << bits) - 1;
    std::vector<Bits> edges;
    for (const int field : {0, 1, bits + 1, bias - bits - 1, bias - 1, bias, bias + 1, 2 * bias}) {
      for (const Bits fraction : {Bits{0}, Bits{1}, Bits{3}, all / 2 + 1, all}) {
        const Bits digit = static_cast<Bits>(field) << bits | fraction;
        if (digit != 0 || unit != kDivider) edges.push_back(digit);
      }
    }
    const auto pair = [&](Bits a, Bits b) {
      return gives(unit, a, b, operation(ieee_.value(a), ieee_.value(b)));
    };
    for (const Bits a : edges) {
      for (const Bits b : edges) {
        ASSERT_TRUE(pair(a, b));
        ASSERT_TRUE(pair(a, b | sign_bit(format)));
      }
    }
    verify::Random random(1, unit);
    for (int i = 0; i < random_pairs; ++i) {
      const auto kind = static_cast<verify::DigitKind>(random.below(verify::kDigitKinds));
      const Bits a = random_digit(random, format, kind);
      ASSERT_TRUE(
          pair(a, i % 2 == 0 ? random_digit(random, format, kind) : random_digit(random, format)));
    }
    EXPECT_GT(subnormals_, 20);
    EXPECT_GT(overflows_, 20);
    EXPECT_GT(ties_, 5);
  }

  static Bits digit_of(int exponent, Bits fraction) {
    const int field = max_exponent(GetParam()) + exponent;
    return static_cast<Bits>(field) << (precision(GetParam()) - 1) | fraction;
  }

  /// Fractions that end in a tie once `shift` bits are shifted out: the tie itself, beside an even
  /// and an odd bit, and the tie with each `stride`-th bit below it, which alone decides.
  static std::vector<Bits> near_ties(int shift, int stride) {
    const int bits = precision(GetParam()) - 1;
    const Bits all = (Bits{1} << bits) - 1;
    const Bits tie = shift > 0 ? (Bits{1} << (shift - 1)) & all : 0;
    std::vector<Bits> fractions{tie, (3 * tie) & all, all};
    for (int low = 0; low < std::min(shift - 1, bits); low += stride) {
      fractions.push_back(tie | Bits{1} << low);
    }
    return fractions;
  }

  oracle::Ieee ieee_{width(GetParam())};
  VerilatedContext context_;
  DigitBench bench_{&context_};
  int subnormals_ = 0;
  int overflows_ = 0;
  int ties_ = 0;
};

TEST_P(DigitUnits, AdderMatchesMpfr) { check(kAdder, 40'000, std::plus<mpq_class>{}); }
TEST_P(DigitUnits, MultiplierMatchesMpfr) {
  check(kMultiplier, 40'000, std::multiplies<mpq_class>{});
}
TEST_P(DigitUnits, DividerMatchesMpfr) { check(kDivider, 8'000, std::divides<mpq_class>{}); }

// Random digits cluster, and would miss a fault at one shift distance.
TEST_P(DigitUnits, AdderRoundsAtEveryShift) {
  const auto adds = [&](Bits a, Bits b) {
    return gives(kAdder, a, b, ieee_.value(a) + ieee_.value(b));
  };
  const Bits minus = sign_bit(GetParam());
  const int bits = precision(GetParam()) - 1;
  for (int shift = 0; shift < bits + 6; ++shift) {
    for (const Bits fraction : near_ties(shift, 1)) {
      ASSERT_TRUE(adds(digit_of(0, 0), digit_of(-shift, fraction)));
      ASSERT_TRUE(adds(digit_of(0, 2), digit_of(-shift, fraction) | minus));
      // This difference loses its leading bit, which moves the tie.
      ASSERT_TRUE(adds(digit_of(0, 0), digit_of(-shift - 1, fraction) | minus));
    }
  }
  // Every normalising shift, with room for it and with too little.
  for (int kept = 0; kept <= bits; ++kept) {
    for (const int exponent : {0, bits / 2 - max_exponent(GetParam())}) {
      const Bits one = digit_of(exponent, 0);
      ASSERT_TRUE(adds(one + ((Bits{1} << kept) | 1U), one | minus));
      ASSERT_TRUE(adds(one, (one - ((Bits{1} << kept) | 1U)) | minus));
    }
  }
}

// An operand that is shifted out whole leaves the other as it is, and sets the flag.
TEST_P(DigitUnits, AdderRoundsAtEveryLongerShift) {
  const int top = max_exponent(GetParam());
  for (int shift = precision(GetParam()) + 1; shift < 2 * top; ++shift) {
    compute(kAdder, digit_of(top, 1), digit_of(top - shift, 0));
    ASSERT_TRUE(rtl::from_port(bench_.digit_o) == digit_of(top, 1) && bench_.inexact_o) << shift;
  }
}

TEST_P(DigitUnits, ProductsVanishAtEveryLongerShift) {
  const int least = 1 - max_exponent(GetParam());
  for (int shift = precision(GetParam()) + 1; shift <= -least; ++shift) {
    compute(kMultiplier, digit_of(least, 1), digit_of(-shift, 0));
    ASSERT_TRUE(rtl::from_port(bench_.digit_o) == 0 && bench_.inexact_o) << shift;
  }
}

// The cases of `verify`'s sweep. MPFR also says whether each tail is what its name claims.
TEST_P(DigitUnits, BoundaryCasesMatchMpfr) {
  using verify::Tail;
  verify::Random random(1);
  for (const BenchUnit unit : {kAdder, kMultiplier, kDivider, kConverter}) {
    const auto operation = static_cast<verify::Operation>(unit);
    for (const verify::DigitCase& one : digit_cases(GetParam(), operation)) {
      const auto [a, b] = operands_for(random, GetParam(), operation, one);
      mpq_class exact = unit == kConverter ? static_cast<std::int64_t>(a) : ieee_.value(a);
      if (unit == kAdder) exact += ieee_.value(b);
      if (unit == kMultiplier) exact *= ieee_.value(b);
      if (unit == kDivider) exact /= ieee_.value(b);
      const int ties = ties_;
      ASSERT_TRUE(gives(unit, a, b, exact)) << shift_name(one);
      if (one.tail == Tail::any) continue;
      const bool tie = one.tail == Tail::tie || one.tail == Tail::odd_tie;
      const bool down =
          one.tail == Tail::tie || one.tail == Tail::below_tie || one.tail == Tail::last;
      ASSERT_EQ(ties_ > ties, tie) << shift_name(one);
      ASSERT_EQ(abs(ieee_.value(rtl::from_port(bench_.digit_o))) < abs(exact), down)
          << shift_name(one);
    }
  }
}

TEST_P(DigitUnits, ProductsAndQuotientsRoundAtEverySubnormalShift) {
  const int least = 1 - max_exponent(GetParam());
  for (int shift = 0; shift < precision(GetParam()) + 3; ++shift) {
    for (const Bits fraction : near_ties(shift, 16)) {
      const Bits a = digit_of(least, fraction);
      const Bits small = digit_of(-shift, 0);
      const Bits large = digit_of(shift, 0);
      const mpq_class exact = ieee_.value(a) * ieee_.value(small);
      ASSERT_TRUE(gives(kMultiplier, a, small, exact));
      ASSERT_TRUE(gives(kDivider, a, large, exact));
    }
  }
}

TEST_P(DigitUnits, ConverterMatchesMpfr) {
  verify::Random random(1);
  for (int i = 0; i < 10'000; ++i) {
    const std::int64_t value = i == 0 ? INT64_MIN : verify::random_integer(random);
    ASSERT_TRUE(gives(kConverter, static_cast<std::uint64_t>(value), 0, value));
  }
  EXPECT_TRUE(ties_ > 5 || GetParam() == Format::binary128);
}

INSTANTIATE_TEST_SUITE_P(Formats, DigitUnits,
                         testing::Values(Format::binary32, Format::binary64, Format::binary128),
                         [](const auto& row) { return std::string(name_of(row.param)); });

}  // namespace
}  // namespace grossone::test
