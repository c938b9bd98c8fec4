#include "host/tools/verify/random.hpp"
#include "tests/fuzz/parsers.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

/// One to three edits: a byte changed, a piece removed, or a piece copied from elsewhere.
std::string edited(std::string text, verify::Random& random) {
  for (int edits = random.below(3); edits >= 0 && !text.empty(); --edits) {
    const auto at = static_cast<std::size_t>(random.below(std::ssize(text)));
    const auto from = static_cast<std::size_t>(random.below(std::ssize(text)));
    const auto length = static_cast<std::size_t>(random.between(1, 8));
    switch (random.below(5)) {
      case 0: text[at] = static_cast<char>(random.bits()); break;
      case 1: text[at] = static_cast<char>(text[at] ^ 1); break;
      case 2: text[at] = text[from]; break;
      case 3: text.erase(at, length); break;
      default: text.insert(at, text.substr(from, length));
    }
  }
  return text;
}

class Parsers : public testing::TestWithParam<const char*> {};
INSTANTIATE_TEST_SUITE_P(All, Parsers,
                         testing::Values("ode", "expression", "assembly", "cpp", "image",
                                         "machine"));

TEST_P(Parsers, RefuseOrRoundTripEditedInput) {
  const fuzz::Parser& parser = fuzz::parsers().at(GetParam());
  for (const std::string& seed : parser.seeds) ASSERT_TRUE(parser.accepts(seed)) << seed;
  verify::Random random(1);
  int accepted = 0;
  constexpr int kInputs = 2000;
  for (int i = 0; i < kInputs; ++i) {
    const std::string input = edited(random.pick(parser.seeds), random);
    ASSERT_NO_THROW(accepted += parser.accepts(input) ? 1 : 0) << testing::PrintToString(input);
  }
  EXPECT_GT(accepted, 20);
  EXPECT_LT(accepted, kInputs);
}

}  // namespace
}  // namespace grossone::test
