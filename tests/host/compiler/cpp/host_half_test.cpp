// kernel.hpp under g++, beside the library's other headers.
#include <cmath>
#include <thread>

#include "emu/isa.hpp"
#include "host/api/kernel_values.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

using kernel::G;
using kernel_host::record_of;

enum Plain { kSeven = 7 };
constexpr std::array<kernel::Record, 5> kConstants{{{}, true, kSeven, 1L << 40, 0.1}};
static_assert(std::is_trivially_copyable_v<kernel::Record>);

std::optional<kernel::Trap> trap_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const kernel::Trap trap) {
    return trap;
  }
  return std::nullopt;
}

TEST(HostHalf, RoundsConstantsForItsMachine) {
  for (const char* name : {"small", "quad", "default"}) {
    kernel_host::start(name);
    const std::array texts{"0", "1", "7", "2^40", "0.1"};
    for (std::size_t i = 0; i < texts.size(); ++i)
      EXPECT_EQ(record_of(kConstants.at(i)), literal(texts.at(i), named_machine(name)));
  }
}

TEST(HostHalf, KnowsTheNamedMachines) {
  using namespace kernel_host;
  for (const NamedMachine& row : {machine_small, machine_fpga, machine_default, machine_quad}) {
    const Machine machine = named_machine(row.name);
    EXPECT_EQ(row.length, machine.length);
    EXPECT_EQ(row.digit_bits, width(machine.format));
    EXPECT_EQ(row.precision, precision(machine.format));
  }
  EXPECT_EQ(kernel::machine::kMinExponent, -1022);
  EXPECT_EQ(kernel::machine::kMaxExponent, 1023);
}

TEST(HostHalf, ComputesWithRecords) {
  kernel::Record x = G + 1;
  x *= G - 1;
  EXPECT_EQ(record_of(x), literal("G^2 - 1"));
  EXPECT_EQ(record_of(kernel_host::kernel_record(literal("G + O(1)")) / 2), literal("G/2 + O(1)"));
  EXPECT_EQ(record_of(kernel::digit(kernel::sqrt(4 + 1 / G), -1)), literal("0.25"));
  EXPECT_EQ(record_of(kernel::hypot(3, 4)), literal("5"));
  EXPECT_TRUE(1 / G < 1e-300);
  EXPECT_FALSE(G < 1e300);
}

TEST(HostHalf, KeepsTheInexactFlag) {
  kernel::set_inexact(false);
  kernel::sqrt(kernel::Record(1) / 4 + 0.75 + kernel::big_o(0.1) * 0);
  EXPECT_FALSE(kernel::inexact());
  kernel::sqrt(2);
  EXPECT_TRUE(kernel::inexact());
}

TEST(HostHalf, ThrowsTraps) {
  EXPECT_EQ(trap_of([] { G / 0; }), kernel::Trap::division_by_zero);
  EXPECT_EQ(trap_of([] { kernel::digit(kernel::big_o(1), 0); }), kernel::Trap::horizon);
  // More often than the call stack is deep.
  for (int k = 0; k < 2 * kStackDepth; ++k)
    EXPECT_EQ(trap_of([] { kernel::acosh(0); }), kernel::Trap::software);
  EXPECT_EQ(kernel_host::last_cause(), "acosh needs a number from 1 up");
}

TEST(HostHalfDeathTest, EndsTheProcessAsTheMachineEndsARun) {
  const auto is_one = testing::ExitedWithCode(1);
  EXPECT_EXIT(trap_of([] { kernel::give_up("no way"); }), is_one, "trap software: no way");
  EXPECT_EXIT(std::thread([] { G / 0; }).join(), is_one, "division by zero");
}

}  // namespace
}  // namespace grossone::test
