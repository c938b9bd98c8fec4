// Each set of kernels against the general path: the same bits, flags and traps.
#include <fmt/core.h>

#include <cfenv>
#include <random>

#include "emu/fast/fast_device.hpp"
#include "emu/isa.hpp"
#include "host/device/asm/assembler.hpp"
#include "host/device/asm/disassembler.hpp"
#include "host/tools/verify/generator.hpp"
#include "tests/support/harness.hpp"

namespace grossone {

void PrintTo(Kernels kernels, std::ostream* out) { *out << name_of(kernels); }

namespace {

constexpr int kRegisters = 8;
constexpr int kRecords = 24;
constexpr int kSeries = 4;

/// Programs of record instructions on operands that are mostly dense. A trap is caught, and the
/// program goes on with the next instruction.
class Generator {
 public:
  Generator(const Machine& machine, std::uint64_t seed) : machine_(machine), random_(seed) {}

  Program program() {
    style_ = pick(0, 5);
    Program result{.format = machine_.format, .length = machine_.length};
    for (int i = 0; i < kRecords; ++i) result.records.push_back(record());
    code_.clear();
    emit(Opcode::iadd, 1, 0, 0, 1);
    for (int r = 1; r < kRegisters; ++r) emit(Opcode::ld, r, 0, 0, r);
    emit(Opcode::degree, 0, 0, 0, machine_.length - 1);
    for (int s = 0; s < kSeries; ++s) emit(Opcode::sput, s + 1, 0, 0, s);
    emit(Opcode::degree, 0, 0, 0, pick(0, machine_.length - 1));
    for (int i = 0; i < 60; ++i) {
      if (pick(0, 1) == 0) emit(Opcode::ld, pick(1, kRegisters - 1), 0, pick(0, 1), address());
      if (pick(0, 3) == 0) emit(Opcode::setflags, 0, 0, 0, style_ == 0 ? 0 : pick(0, 3) != 0);
      emit(Opcode::guard, 0, 0, 0, here() + 2);
      instruction();
    }
    for (int r = 1; r < kRegisters; ++r) emit(Opcode::out, r, 0, 0, 0);
    emit(Opcode::halt, 0, 0, 0, 0);
    result.code = code_;
    return result;
  }

 private:
  int pick(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
  int address() { return pick(0, kRecords); }
  std::uint32_t series() { return static_cast<std::uint32_t>(pick(0, kSeries - 1)); }
  [[nodiscard]] std::int64_t here() const { return static_cast<std::int64_t>(code_.size()); }

  void emit(Opcode opcode, int a, int b, int c, std::int64_t immediate) {
    code_.push_back(encode({opcode, static_cast<std::uint8_t>(a), static_cast<std::uint8_t>(b),
                            static_cast<std::uint8_t>(c), immediate}));
  }

  /// By style: few bits, so that sums cancel and nothing rounds; any size; or ordinary.
  Bits digit() {
    const Format format = machine_.format;
    const Bits sign = pick(0, 1) == 0 ? 0 : sign_bit(format);
    const Bits unit = Bits{1} << (precision(format) - 1);
    if (style_ <= 1) return sign | power_of_two(format, pick(0, 1)) | (pick(0, 3) / 3 * unit / 2);
    const Bits fraction = (Bits{random_()} << 64 | random_()) % unit;
    if (style_ == 2 && pick(0, 7) == 0) {
      const int top = max_exponent(format);
      const std::array edges{top, top / 2, top / 2 + 1, -top / 2, 1 - top, -top};
      return sign | power_of_two(format, edges.at(pick(0, 5))) | fraction | 1;
    }
    return sign | power_of_two(format, pick(-3, 3)) | fraction;
  }

  Power power() {
    if (pick(0, 40) == 0) return pick(-9, 9) * kPowerUnit / 2;
    if (pick(0, 40) == 0) return (pick(-2, 2) * 1000 + pick(-3, 3)) * kPowerUnit;
    return -pick(-2, pick(0, 1) == 0 ? 3 : machine_.length + 2) * kPowerUnit;
  }

  Record record() {
    const std::array counts{
        0, 1, 1, 2, usual_count_, usual_count_, pick(1, machine_.length), machine_.length};
    const int count = counts.at(pick(0, 7));
    if (pick(0, 9) == 0) usual_count_ = pick(2, machine_.length);
    const bool gaps = pick(0, 4) == 0;
    Power next = pick(0, 2) == 0 ? power() : 0;
    Record result;
    for (int i = 0; i < count; ++i, next -= kPowerUnit) {
      if (!gaps || pick(0, 2) != 0) result.terms.push_back({digit(), next});
    }
    if (pick(0, 1) == 0) result.horizon = next - std::max(0, pick(-6, 3)) * kPowerUnit;
    return result;
  }

  std::int64_t value_for(Opcode opcode) {
    const int top = max_exponent(machine_.format);
    switch (opcode) {
      case Opcode::ld:
      case Opcode::st: return address();
      case Opcode::scale: return pick(0, 3) == 0 ? pick(-1, 1) * top + pick(-1, 1) : pick(-4, 4);
      case Opcode::real: return pick(0, 1) == 0 ? pick(-3, 3) : pick(-99999, 99999) * 99991L;
      case Opcode::degree: return pick(0, machine_.length);
      case Opcode::sput:
      case Opcode::sget:
      case Opcode::sdigit: return series();
      default: return power();
    }
  }

  int field(Operand kind) {
    switch (kind) {
      case Operand::r_in:
      case Operand::r_steps: return pick(0, 20) == 0 ? 0 : pick(1, kRegisters - 1);
      case Operand::r_out:
      case Operand::r_both: return pick(1, kRegisters - 1);
      case Operand::x_out: return 2;
      default: return 0;
    }
  }

  void instruction() {
    constexpr std::array kArithmetic{Opcode::add, Opcode::sub, Opcode::mul, Opcode::mac,
                                     Opcode::div};
    const InstructionInfo* row = &info(kArithmetic.at(pick(0, 4)));
    if (pick(0, 1) == 0) {
      do {
        row = &kInstructions.at(pick(0, kInstructions.size() - 1));
      } while (row->opcode < Opcode::add && row->opcode != Opcode::st);
    }
    if (row->three_address()) {
      const Addresses named{series(), series(), row->c == Operand::series ? series() : 0};
      code_.push_back(encode(three_address(row->opcode, named)));
      return emit(Opcode::sget, pick(1, kRegisters - 1), 0, 0, named.d);
    }
    std::int64_t immediate = 0;
    if (row->c == Operand::value) immediate = value_for(row->opcode);
    if (row->c == Operand::r_steps) immediate = pick(0, 5);
    if (row->c == Operand::target) immediate = here() + 2;
    emit(row->opcode, field(row->a), field(row->b), field(row->c), immediate);
    if (row->c == Operand::target) emit(Opcode::iadd, 3, 3, 0, 1);
  }

  Machine machine_;
  std::mt19937_64 random_;
  std::vector<std::uint64_t> code_;
  int style_ = 0;
  int usual_count_ = 3;
};

/// All that a host can see of a run.
struct Observed {
  std::vector<Output> values;
  bool operator==(const Observed&) const = default;
};

class Bench {
 public:
  /// Half of the machines translate their programs at once, and the others never.
  Bench(const Machine& machine, Kernels kernels)
      : device_(make_fast_device(
            machine, {kernels, machine.length % 2 == 0 ? 0 : kNeverTranslate, &counts})),
        driver_(*device_) {}

  std::vector<Retirement> trace(const Program& program) {
    std::vector<Retirement> retired;
    device_->on_retire([&](const Retirement& one) { retired.push_back(one); });
    driver_.load(program);
    driver_.run();
    device_->on_retire({});
    return retired;
  }

  /// With no sink, stopping after every `slice` instructions.
  Observed run(const Program& program, std::uint64_t slice = UINT64_MAX) {
    Observed seen;
    const RunOptions options{.max_instructions = slice,
                             .on_output = [&](const Output& out) { seen.values.push_back(out); }};
    driver_.load(program);
    for (bool more = true; more;) {
      more = driver_.run(options).reason == Stop::Reason::budget;
      for (const Register which : {Register::pc, Register::flags, Register::trap_pc}) {
        seen.values.emplace_back(driver_.read(which));
      }
      seen.values.emplace_back(static_cast<std::int64_t>(driver_.counter(kInstructionCounter)));
      for (int x = 1; x <= 3; ++x) seen.values.emplace_back(driver_.integer(x));
      for (int r = 1; r < kRegisters; ++r) seen.values.emplace_back(driver_.record(r));
    }
    return seen;
  }

  PathCounts counts;

 private:
  std::unique_ptr<Device> device_;
  Driver driver_;
};

void expect_same_trace(const std::vector<Retirement>& got, const std::vector<Retirement>& wanted) {
  for (std::size_t i = 0; i < std::min(got.size(), wanted.size()); ++i) {
    if (got[i] == wanted[i]) continue;
    SCOPED_TRACE(fmt::format("pc {}: {}", wanted[i].pc, disassemble(wanted[i].word)));
    EXPECT_EQ(got[i].record, wanted[i].record);
    EXPECT_EQ(got[i].integer, wanted[i].integer);
    EXPECT_EQ(got[i].trap, wanted[i].trap);
    EXPECT_EQ(got[i].inexact, wanted[i].inexact);
    FAIL() << "the retirements differ";
  }
  ASSERT_EQ(got.size(), wanted.size());
}

std::vector<Kernels> dense_kernels() {
  std::vector<Kernels> kernels = available_kernels();
  std::erase(kernels, Kernels::general);
  return kernels;
}

class KernelTest : public testing::TestWithParam<Kernels> {};
INSTANTIATE_TEST_SUITE_P(Hosts, KernelTest, testing::ValuesIn(dense_kernels()),
                         testing::PrintToStringParamName());

// --gtest_repeat with --gtest_shuffle draws new programs each time.
TEST_P(KernelTest, MatchesTheGeneralPathOnRandomPrograms) {
  const int seed = GTEST_FLAG_GET(shuffle) ? testing::UnitTest::GetInstance()->random_seed() : 0;
  for (const Format format : {Format::binary32, Format::binary64, Format::binary128}) {
    if (format == Format::binary128 && GetParam() != Kernels::portable) continue;
    for (const int length : {3, 8, 13, 32, 64}) {
      const Machine machine{.format = format, .length = length};
      Generator generator(machine, seed * 100 + length);
      Bench general(machine, Kernels::general);
      Bench dense(machine, GetParam());
      for (int i = 0; i < 4000 / (length + 8); ++i) {
        SCOPED_TRACE(fmt::format("{}, length {}, program {}", name_of(format), length, i));
        const Program program = generator.program();
        ASSERT_NO_FATAL_FAILURE(expect_same_trace(dense.trace(program), general.trace(program)));
        const std::uint64_t slice = i % 4 == 0 ? 2 + i % 29 : UINT64_MAX;
        ASSERT_TRUE(dense.run(program, slice) == general.run(program, slice));
      }
      EXPECT_LT(dense.counts.general, general.counts.general / 4) << "the kernels hardly ran";
    }
  }
}

// These programs have every kind of jump, call, return and trap.
TEST_P(KernelTest, ChainsFollowTheGeneralPath) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    verify::Random random(seed);
    const Machine machine = named_machine(seed % 2 == 0 ? "small" : "default");
    const Program program = random_program(random, machine);
    std::vector<std::vector<Output>> seen;
    for (const Kernels kernels : {Kernels::general, GetParam()}) {
      const std::unique_ptr<Device> device = make_fast_device(machine, {kernels, 0});
      Driver driver(*device);
      driver.load(program);
      std::vector<Output>& values = seen.emplace_back();
      for (int stops = 0; stops < 200; ++stops) {
        driver.write(Register::flags, 1);  // until something has rounded, handlers run one by one
        const Stop stop = driver.run({.max_instructions = 37});
        values.insert(values.end(),
                      {std::int64_t{stop.pc}, driver.integer(1), driver.record(1),
                       static_cast<std::int64_t>(driver.counter(kInstructionCounter))});
        if (stop.trap != Trap::none)
          driver.write(Register::pc, (stop.pc + 1) % program.code.size());
      }
    }
    ASSERT_TRUE(seen[0] == seen[1]) << "seed " << seed;
  }
}

TEST_P(KernelTest, RunsSeriesArithmeticWithoutTheGeneralPath) {
  const Program program = assemble({"series.s", R"(
        setflags 1
        ld   r1, =sum(j, 0, LENGTH - 1, G^-j / (j + 3))
        ld   r2, =1/3 + G^-1/7 + O(G^-20)
        ld   r3, =G^-1/10
        mul  r4, r1, r1
        div  r5, r4, r1
        mac  r5, r2, r2
        mul  r6, r5, r3
        unweight r6, r6
        add  r6, r1, r6
        eval r7, r6, r3
        halt)"},
                                   {});
  Bench dense({}, GetParam());
  EXPECT_TRUE(dense.run(program) == Bench({}, Kernels::general).run(program));
  EXPECT_EQ(dense.counts.general, 2) << "only setflags and halt";
}

TEST_P(KernelTest, TrapsOnOverflowInATermThatIsLaterDropped) {
  const Machine machine{.length = 6};
  // The third row puts 1e400 at order 7, while the sum has room; the later rows would push it out.
  const Program program = assemble({"dropped.s", R"(
        setflags 1
        ld   r1, =1 + G^-1 + 1e200*G^-2 + G^-3 + G^-4
        ld   r2, =1 + 1e200*G^-5
        mul  r3, r1, r2
        halt)"},
                                   machine);
  EXPECT_EQ(Bench(machine, GetParam()).trace(program).back().trap, Trap::digit_overflow);
}

TEST_P(KernelTest, IgnoresAndKeepsTheHostsRoundingMode) {
  const Program program =
      assemble({"third.s", "real r1, 1\n real r2, 3\n div r3, r1, r2\n div r4, r1, r2\n halt"}, {});
  Bench dense({}, GetParam());
  std::fesetround(FE_UPWARD);
  const std::vector<Retirement> retired = dense.trace(program);
  const int mode = std::fegetround();
  std::fesetround(FE_TONEAREST);
  EXPECT_EQ(mode, FE_UPWARD);
  EXPECT_EQ(retired.at(2).record, test::literal("1/3"));
  EXPECT_EQ(retired.at(3).record, test::literal("1/3"));
}

}  // namespace
}  // namespace grossone
