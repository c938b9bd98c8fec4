#include "host/tools/verify/scenarios.hpp"

#include <fmt/core.h>

#include "emu/error.hpp"
#include "emu/isa.hpp"
#include "host/device/driver/driver.hpp"
#include "host/model/ode_reader.hpp"
#include "host/solver/solver.hpp"
#include "host/tools/verify/generator.hpp"
#include "host/tools/verify/operands.hpp"

namespace grossone::verify {
namespace {

constexpr std::uint64_t kFirmwareInstructions = 20'000;

constexpr std::array<std::string_view, 6> kModels{
    "x'=10*(y-x)\ny'=x*(28-z)-y\nz'=x*y-8/3*z\ninit x=P,y=1,z=1",
    "x'=v\nv'=-sin(x)+cos(P*t)/2\ninit x=1",
    "y'=exp(-y)*atan(t+P)+log(1+y^2)/sqrt(2+t)\ninit y=P",
    "h'=v\nv'=-9.8\ninit h=P\nglobal -1 h {v=-0.8*v}",
    "y'=if(t<P/4)then(abs(y-1))else(tanh(y)^1.5+mod(t,0.3))\ninit y=P",
    "u'=v\nv'=-u^3-2*v/t\ninit u=P",
};

class BusTraffic {
 public:
  BusTraffic(Device& device, const Machine& machine, Random random)
      : device_(device), driver_(device), machine_(machine), random_(random) {}

  void run() {
    driver_.load(random_program(random_, machine_));
    for (int i = 0; i < 600; ++i) {
      const int choice = random_.below(100);
      if (choice < 60) {
        command();
      } else if (choice < 75) {
        poke();
      } else if (choice < 90) {
        start();
      } else {
        fill_record();
      }
      // Last, so that most of the traffic meets a loaded program.
      if (i == 550) driver_.reset();
      device_.wait();
      for (int reads = 0; reads < 3; ++reads) device_.read(any_address());
    }
  }

 private:
  bool write(Register target, std::int64_t data) {
    return device_.write(static_cast<std::uint32_t>(target), static_cast<std::uint32_t>(data));
  }
  void write_wide(std::uint32_t first, Bits data, std::uint32_t words) {
    for (std::uint32_t i = 0; i < words; ++i) {
      device_.write(first + 4 * i, static_cast<std::uint32_t>(data >> (32 * i)));
    }
  }
  void write_wide(Register low, std::int64_t data) {
    write_wide(static_cast<std::uint32_t>(low), static_cast<std::uint64_t>(data), 2);
  }
  void write_digit(Bits digit) {
    write_wide(static_cast<std::uint32_t>(Register::digit0), digit, 4);
  }
  std::uint32_t any_address() {
    return static_cast<std::uint32_t>(random_.percent(90) ? 4 * random_.below(33)
                                                          : random_.below(260));
  }

  std::int64_t edge() {
    const std::int64_t limit = random_.one_of(
        {1, 1, machine_.registers, kIntegerRegisters, kFirstMemorySlot, std::ssize(kCounters),
         kFirstMemorySlot + machine_.data_records, machine_.data_words, machine_.program_words,
         driver_.read(Register::program_size), driver_.read(Register::stack_depth),
         std::int64_t{1} << random_.below(32)});
    return random_.one_of({limit - 1, limit, limit + 1, random_.below(limit % INT32_MAX + 1),
                           random_.below(20), kFirstMemorySlot + random_.below(16)});
  }

  void read_window() {
    for (auto at = static_cast<std::uint32_t>(Register::output_kind); at < 0x80; at += 4) {
      device_.read(at);
    }
  }

  void command() {
    write(Register::address, edge());
    if (random_.percent(50)) {
      write(Register::index, random_.percent(85) ? random_.below(4) : edge());
    }
    if (random_.percent(50)) write_wide(Register::value_low, random_integer(random_));
    if (random_.percent(30)) write_digit(random_digit(random_, machine_.format));
    write(Register::command, random_.percent(95) ? random_.below(15) : edge());
    read_window();
  }

  // Terms in order, among terms that would break the normal form in one way each.
  void fill_record() {
    const Format format = machine_.format;
    Power power = random_.one_of({0, kMaxPower + 1, -kMaxPower + 5, random_.between(-9, 9)});
    write(Register::address, random_.percent(80) ? random_.below(2L * kFirstMemorySlot) : edge());
    write_wide(Register::value_low, random_.one_of({kNoHorizon, kNoHorizon, power - 4}));
    write(Register::command, static_cast<int>(Command::begin_record));
    for (std::int64_t left = random_.one_of({2, 4, 8, machine_.length * 3L / 2}); left > 0;
         --left) {
      power -= random_.percent(90) ? 1 : random_.one_of({0, -1});
      const Bits wrong = random_.pick(std::array{Bits{0}, sign_bit(format), sign_bit(format) - 1,
                                                 power_of_two(format, max_exponent(format) + 1)});
      write_digit(random_.percent(90) ? random_digit(random_, format) : wrong);
      write_wide(Register::value_low, power);
      write(Register::command, static_cast<int>(Command::append_term));
    }
    write(Register::command, static_cast<int>(Command::read_header));
    read_window();
    write(Register::index, driver_.read(Register::index) - random_.below(3));
    write(Register::command, static_cast<int>(Command::read_term));
    read_window();
  }

  void poke() {
    const std::uint32_t address = any_address();
    const auto data =
        static_cast<std::uint32_t>(random_.percent(50) ? edge() : random_integer(random_));
    const bool starts_or_resets =
        address == static_cast<int>(Register::control) && data % 2 == 1 && data < 4;
    if (!starts_or_resets) device_.write(address, data);
    if (random_.percent(30)) write(Register::control, random_.one_of({0, 2, 2, 4, 5, 7, 1 << 20}));
  }

  // The queue is drained only now and then, so that the core is often found waiting on it.
  void start() {
    const auto state = static_cast<RunState>(driver_.read(Register::state));
    if (state == RunState::running) {
      for (int pops = random_.below(machine_.queue_entries); pops > 0; --pops) {
        write(Register::command, static_cast<int>(Command::pop_output));
        device_.wait();
      }
      if (driver_.read(Register::state) == static_cast<int>(RunState::running)) {
        write(Register::control, random_.one_of({1, 2}));
      }
      return;
    }
    if (state == RunState::trapped && !write(Register::pc, driver_.read(Register::pc) + 1)) {
      write(Register::pc, 0);
    }
    const auto after = [&](std::size_t counter, int most) {
      return static_cast<std::int64_t>(driver_.counter(counter)) + random_.below(most);
    };
    write_wide(Register::instruction_limit_low, after(kInstructionCounter, 200));
    write_wide(Register::cycle_limit_low,
               device_.timed() && random_.percent(50) ? after(kCycleCounter, 40) : -1);
    write(Register::control, static_cast<int>(Control::start));
  }

  Device& device_;
  Driver driver_;
  const Machine& machine_;
  Random random_;
};

}  // namespace

void run_program(Device& device, const Program& program, std::uint64_t instructions,
                 Random random) {
  Driver driver(device);
  driver.load(program);
  if (random.percent(25)) {
    driver.write(Register::control, static_cast<std::uint32_t>(Control::start));
    for (int reads = random.below(200); reads > 0; --reads) driver.read(Register::id);
    driver.load(program);
  }
  for (std::uint64_t done = 0; done < instructions; done = driver.counter(kInstructionCounter)) {
    const Stop stop = driver.run({.max_instructions = instructions - done});
    if (stop.reason != Stop::Reason::trapped) continue;
    driver.read(Register::trap_pc);
    driver.write(Register::pc, stop.pc < program.code.size() ? stop.pc + 1 : program.entry);
  }

  driver.counters();
  driver.read(Register::flags);
  for (std::uint32_t i = 0; i < kIntegerRegisters; ++i) driver.integer(i);
  for (int i = 0; i < 3; ++i) {
    const auto any = [&](Register size) {
      return static_cast<std::uint32_t>(random.below(driver.read(size)));
    };
    driver.record(any(Register::registers));
    driver.record(kFirstMemorySlot + any(Register::data_records));
    driver.word(any(Register::data_words));
  }
}

void reset_during_dot(Device& device, const Machine& machine) {
  Program program{.format = machine.format, .length = machine.length};
  for (const Instruction& instruction :
       {Instruction{Opcode::real, 1, 0, 0, 3}, Instruction{Opcode::sput, 1},
        Instruction{Opcode::degree, 0, 0, 0, machine.length - 1},
        Instruction{Opcode::setflags, 0, 0, 0, 1}, three_address(Opcode::sinner, {1, 0, 0})}) {
    program.code.push_back(encode(instruction));
  }
  Driver driver(device);
  driver.load(program);
  driver.write(Register::instruction_limit_high, 0);
  driver.write(Register::instruction_limit_low, static_cast<std::uint32_t>(program.code.size()));
  driver.write(Register::control, static_cast<std::uint32_t>(Control::start));
  device.wait();
  driver.reset();
}

void run_bus_traffic(Device& device, const Machine& machine, Random random) {
  BusTraffic(device, machine, random).run();
}

void run_firmware(Device& device, const Machine& machine, Random random) {
  std::string text(random.pick(kModels));
  const std::string parameter = fmt::format("1.{}", random.below(1000));
  for (std::size_t at = 0; (at = text.find('P')) != std::string::npos;) {
    text.replace(at, 1, parameter);
  }
  const OdeFile file = read_ode(text, "model", {.to = "2", .constants = {{"step", "0.125"}}});
  SolveOptions options{.scheme = random.percent(50) ? Scheme::picard : Scheme::euler};
  if (file.model.events.empty() && random.percent(30)) {
    options = {.method = static_cast<Method>(random.below(static_cast<int>(Method::file))),
               .step = file.constants.at("step")};
  }
  if (options.method == Method::taylor) {
    options.order = random.between(2, std::min(machine.length - 1, 12));
  }

  Job job;
  try {
    job = prepare_solve(file.model, options, machine);
  } catch (const InputError&) {
    // The firmware does not fit this machine.
    return run_program(device, random_program(random, machine), kFirmwareInstructions, random);
  }
  Driver driver(device);
  driver.load(job.program);
  driver.run({.max_instructions = kFirmwareInstructions});
  driver.counters();
}

}  // namespace grossone::verify
