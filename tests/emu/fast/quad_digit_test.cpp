// The quick binary128 sums and products against the compiler's.
#include "emu/fast/quad_digit.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cfloat>

#include "host/tools/verify/random.hpp"

namespace grossone {
namespace {

#if LDBL_MANT_DIG == 113
using Real = long double;
#else
using Real = __float128;
#endif
using Digit = fast::QuadDigit<Real>;

/// Runs of zeros and of ones make ties, carries and cancellation.
Bits digit_with(verify::Random& random, std::int64_t biased) {
  Bits fraction = random.bits();
  fraction = fraction << 64 | random.bits();
  if (random.percent(60)) fraction >>= random.below(128);
  if (random.percent(60)) fraction <<= random.below(128);
  if (random.percent(30)) fraction = ~fraction;
  const auto exponent = static_cast<Bits>(std::clamp<std::int64_t>(biased, 0, 0x7ffe));
  return static_cast<Bits>(random.below(2)) << 127 | exponent << 112 | fraction >> 16;
}

TEST(QuadDigit, GivesTheCompilersBits) {
  verify::Random random(1);
  for (int i = 0; i < 200'000; ++i) {
    std::int64_t biased = random.one_of({16383, 16383, 16383, 0, 60, 8192, 24575, 0x7ffe});
    biased += random.between(-2, 2);
    const Bits a = digit_with(random, biased);
    const Bits b = digit_with(
        random, biased + random.one_of({0, random.between(-2, 2), random.between(-130, 130)}));
    const auto x = std::bit_cast<Real>(a);
    const auto y = std::bit_cast<Real>(b);
    ASSERT_TRUE(std::bit_cast<Bits>(Digit(a) + Digit(b)) == std::bit_cast<Bits>(x + y))
        << fmt::format("{:032x} + {:032x}", a, b);
    ASSERT_TRUE(std::bit_cast<Bits>(Digit(a) * Digit(b)) == std::bit_cast<Bits>(x * y))
        << fmt::format("{:032x} * {:032x}", a, b);
  }
}

}  // namespace
}  // namespace grossone
