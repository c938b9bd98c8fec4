// The rules of docs/registers.md.
#include "emu/isa.hpp"
#include "host/device/asm/assembler.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

class Bus {
 public:
  explicit Bus(Engine engine, const DeviceOptions& options = {})
      : device(make_device(engine, Machine{}, options)), driver(*device) {}

  bool write(Register target, std::int64_t data) {
    return device->write(static_cast<std::uint32_t>(target), static_cast<std::uint32_t>(data));
  }
  bool control(Control action) { return write(Register::control, static_cast<int>(action)); }
  bool command(Command code, std::int64_t address, std::int64_t value = 0) {
    write(Register::address, address);
    write(Register::value_low, value);
    write(Register::value_high, value >> 32);
    return write(Register::command, static_cast<int>(code));
  }
  RunState state() { return static_cast<RunState>(driver.read(Register::state)); }
  void load(const std::string& text) { driver.load(assemble({"test.s", text}, Machine{})); }

  std::unique_ptr<Device> device;
  Driver driver;
};

using RegisterMap = EngineTest;

TEST_P(RegisterMap, DescribesTheMachineAndRefusesWhatIsNotListed) {
  Bus bus(GetParam());
  EXPECT_EQ(bus.driver.read(Register::digit_bits), 64);
  EXPECT_EQ(bus.driver.read(Register::length), 32);
  EXPECT_EQ(bus.driver.read(Register::data_records), 8192);
  EXPECT_EQ(bus.state(), RunState::ready);
  for (const std::uint32_t address : {0x01U, 0x20U, 0x5cU, 0x80U, 0x100U}) {
    EXPECT_FALSE(bus.device->read(address)) << address;
  }
  EXPECT_FALSE(bus.write(Register::id, 0));
  EXPECT_FALSE(bus.write(Register::control, 4));
  EXPECT_FALSE(bus.write(Register::command, 14));
  EXPECT_FALSE(bus.write(Register::pc, 1));
  EXPECT_FALSE(bus.command(Command::write_integer, 0));
  EXPECT_FALSE(bus.command(Command::write_program, 1));
  EXPECT_FALSE(bus.command(Command::read_header, kFirstMemorySlot + 8192));
  EXPECT_TRUE(bus.command(Command::read_header, kFirstMemorySlot + 8191));
}

TEST_P(RegisterMap, KeepsRecordsInNormalForm) {
  Bus bus(GetParam());
  bus.driver.set_record(1, literal("2 + O(G^-2)"));
  EXPECT_FALSE(bus.command(Command::append_term, 1, 0));
  EXPECT_FALSE(bus.command(Command::append_term, 1, -2 * kPowerUnit));
  EXPECT_TRUE(bus.command(Command::append_term, 1, -kPowerUnit));
  for (const std::int64_t high_word : {0x0L, 0x80000000L, 0x7ff00000L}) {
    bus.write(Register::digit1, high_word);
    EXPECT_FALSE(bus.command(Command::append_term, 1, -kPowerUnit - 1));
  }
  EXPECT_EQ(bus.driver.record(1), literal("2 + 2G^-1 + O(G^-2)"));
  EXPECT_FALSE(bus.command(Command::begin_record, 0));
}

TEST_P(RegisterMap, RefusesCommandsWhileTheCoreWaitsOnTheQueue) {
  Bus bus(GetParam());
  bus.load("again: iout 7\njump again");
  bus.control(Control::start);
  bus.device->wait();
  EXPECT_EQ(bus.state(), RunState::running);
  EXPECT_EQ(bus.driver.read(Register::output_count), 256);
  EXPECT_FALSE(bus.command(Command::read_integer, 1));
  EXPECT_FALSE(bus.write(Register::flags, 1));
  EXPECT_TRUE(bus.control(Control::pause));
  bus.device->wait();
  EXPECT_EQ(bus.state(), RunState::paused);
  EXPECT_EQ(bus.driver.counter(kInstructionCounter), 512);
  EXPECT_EQ(bus.driver.counter(kCycleCounter), bus.device->timed() ? 512 : 0);
}

TEST_P(RegisterMap, ProgramMemoryFillsAndRunsToItsLastWord) {
  Bus bus(GetParam());
  Program program{.length = 32, .code = std::vector(32768, encode({Opcode::iadd, 1, 1, 0, 1}))};
  program.code[0] = encode({.opcode = Opcode::guard, .immediate = 32766});
  program.code[32760] = encode({.opcode = Opcode::call, .immediate = 32764});
  program.code[32765] = encode({.opcode = Opcode::fail, .immediate = -1});
  program.code[32767] = encode({.opcode = Opcode::call, .immediate = 32762});
  program.code[32762] = encode({Opcode::ret});
  bus.driver.load(program);
  EXPECT_FALSE(bus.command(Command::write_program, 32768));
  const Stop stop = bus.driver.run();
  EXPECT_EQ(stop.trap, Trap::bad_address);
  EXPECT_EQ(stop.pc, 32768);
  EXPECT_EQ(bus.driver.integer(1), 32759 + 2);
}

TEST_P(RegisterMap, AResetClearsEveryMemory) {
  Bus bus(GetParam());
  for (const std::uint32_t slot : {1U, 63U, kFirstMemorySlot, kFirstMemorySlot + 8191}) {
    bus.driver.set_record(slot, literal("G + O(1)"));
    bus.driver.set_word(255, -1);
    bus.driver.set_integer(31, -1);
    bus.driver.reset();
    EXPECT_EQ(bus.driver.record(slot), Record{});
    EXPECT_EQ(bus.driver.word(255), 0);
    EXPECT_EQ(bus.driver.integer(31), 0);
  }
  EXPECT_EQ(bus.driver.read(Register::cycle_limit_high), UINT32_MAX);
}

ON_EVERY_ENGINE(RegisterMap);

// Only the RTL runs on while the host uses the bus.

TEST(Rtl, RefusesWritesWhileItResets) {
  Bus bus(Engine::rtl);
  bus.control(Control::reset);
  EXPECT_EQ(bus.state(), RunState::resetting);
  EXPECT_FALSE(bus.write(Register::address, 5));
  EXPECT_FALSE(bus.write(Register::command, static_cast<int>(Command::pop_output)));
  EXPECT_FALSE(bus.control(Control::start));
  bus.device->wait();
  EXPECT_EQ(bus.state(), RunState::ready);
  EXPECT_EQ(bus.driver.read(Register::address), 0);
}

TEST(Rtl, PausesBetweenInstructionsAndIgnoresASecondStart) {
  Bus bus(Engine::rtl, {.noise_seed = 3});
  bus.load("ld r1, =1\nld r2, =1 - G^-1\nagain: div r3, r1, r2\njump again");
  for (int round = 1; round <= 20; ++round) {
    bus.control(Control::start);
    for (int i = 0; i < 10 * round; ++i) EXPECT_TRUE(bus.control(Control::start));
    EXPECT_EQ(bus.state(), RunState::running);
    bus.control(Control::pause);
    bus.device->wait();
    EXPECT_EQ(bus.state(), RunState::paused);
    EXPECT_EQ(bus.driver.record(3), literal("sum(j, 0, 31, G^-j) + O(G^-32)"));
  }
}

TEST(Rtl, APopNeverOvertakesAPush) {
  Bus bus(Engine::rtl, {.noise_seed = 4});
  bus.load("again: iadd x1, x1, 1\nld r1, =sum(j, 0, 20, G^-j)\niout x1\njump again");
  bus.control(Control::start);
  int empty = 0;
  for (std::uint32_t expected = 1; expected < 500;) {
    bus.write(Register::command, static_cast<int>(Command::pop_output));
    if (bus.driver.read(Register::output_kind) == 0) {
      ASSERT_LT(++empty, 5000);
    } else {
      ASSERT_EQ(bus.driver.read(Register::value_low), expected++);
    }
  }
  EXPECT_GT(empty, 100);
}

}  // namespace
}  // namespace grossone::test
