#include "host/device/driver/driver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <chrono>
#include <utility>

#include "emu/error.hpp"
#include "emu/isa.hpp"
#include "emu/knobs.hpp"
#include "host/device/asm/capacity.hpp"
#include "host/device/asm/disassembler.hpp"
#include "host/device/asm/source_lines.hpp"

namespace grossone {
namespace {

Register after(Register first, int words) {
  return static_cast<Register>(static_cast<int>(first) + 4 * words);
}

std::int64_t joined(std::uint64_t low, std::uint64_t high) {
  return static_cast<std::int64_t>(low | high << 32);
}

std::uint64_t saturating_add(std::uint64_t a, std::uint64_t b) {
  return a + std::min(b, UINT64_MAX - a);
}

}  // namespace

std::string cause_of(const Stop& stop, const Program& program) {
  switch (stop.reason) {
    case Stop::Reason::halted: return "the program halted";
    case Stop::Reason::budget: return "the program used up its budget";
    case Stop::Reason::interrupted: return "interrupted";
    case Stop::Reason::trapped: break;
  }
  if (stop.trap != Trap::software) return std::string(info(stop.trap).meaning);
  const std::uint32_t message = stop.trap_value - Program::kFirstMessage;
  if (message < program.messages.size()) return program.messages[message];
  return fmt::format("the program failed with code {}", stop.trap_value);
}

std::string describe(const Stop& stop, const Program& program) {
  std::string text = fmt::format("{}, at pc {}", cause_of(stop, program), stop.pc);
  if (stop.reason == Stop::Reason::trapped) {
    text = fmt::format("trap {}: {}", info(stop.trap).name, text);
  }
  const std::uint32_t pc = own_frames(stop, program).front();
  if (pc != stop.pc) {
    const Instruction call = decode(program.code.at(pc)).value_or(Instruction{});
    text += fmt::format(" (in {})", program.routine_at(static_cast<std::uint32_t>(call.immediate)));
  } else if (pc < program.code.size()) {
    text += fmt::format(" ({})", disassemble(program.code[pc]));
  }
  if (const std::string place = program.place_of(pc); !place.empty()) text += ", " + place;
  return text;
}

std::vector<std::uint32_t> own_frames(const Stop& stop, const Program& program) {
  std::vector<std::uint32_t> frames{stop.pc};
  frames.insert(frames.end(), stop.calls.rbegin(), stop.calls.rend());
  const auto own = std::ranges::find_if(
      frames, [&](std::uint32_t pc) { return !is_included_firmware(program, pc); });
  if (own != frames.end()) frames.erase(frames.begin(), own);
  return frames;
}

std::string backtrace(const Stop& stop, const Program& program) {
  std::vector<std::uint32_t> frames = own_frames(stop, program);
  frames.erase(std::unique(frames.begin(), frames.end()), frames.end());  // a runaway recursion
  const SourceLines lines(program);
  std::string text;
  for (const std::uint32_t pc : frames) {
    const std::string place = program.place_of(pc);
    const char* lead = pc == frames.front() ? "at" : "called from";
    text += place.empty() ? fmt::format("\n  {} pc {}", lead, pc)
                          : fmt::format("\n  {} {}: {:.200}", lead, place, lines.text_at(pc));
  }
  return text;
}

Driver::Driver(Device& device)
    : device_(device),
      format_(static_cast<Format>(read(Register::digit_bits))),
      partial_(Record{}) {
  if (read(Register::id) != kDeviceId || read(Register::version) != kMapVersion) {
    throw RunError("the device is not a grossone core with this version of the register map");
  }
}

std::uint32_t Driver::read(Register source) {
  const auto address = static_cast<std::uint32_t>(source);
  if (const std::optional<std::uint32_t> data = device_.read(address)) return *data;
  throw RunError(fmt::format("the device refused a read of register {:#04x}", address));
}

void Driver::read(Register first, std::span<std::uint32_t> words) {
  const auto address = static_cast<std::uint32_t>(first);
  if (device_.read_burst(address, words)) return;
  throw RunError(fmt::format("the device refused a read from register {:#04x} on", address));
}

void Driver::write(Register target, std::uint32_t data) {
  const auto address = static_cast<std::uint32_t>(target);
  if (device_.write(address, data)) return;
  throw RunError(
      fmt::format("the device refused a write of {} to register {:#04x}", data, address));
}

void Driver::command(Command command) {
  write(Register::command, static_cast<std::uint32_t>(command));
}

std::int64_t Driver::value() {
  std::array<std::uint32_t, 2> words{};
  read(Register::value_low, words);
  return joined(words[0], words[1]);
}

void Driver::set_wide(Register low, std::uint64_t value) {
  write(low, static_cast<std::uint32_t>(value));
  write(after(low, 1), static_cast<std::uint32_t>(value >> 32));
}

// The digit's registers follow those of the value, which holds the power.
Term Driver::term() {
  std::array<std::uint32_t, 6> words{};
  read(Register::value_low, std::span(words).first(2 + width(format_) / 32));
  Bits digit = 0;
  for (std::size_t i = words.size(); i-- > 2;) digit = digit << 32 | words[i];
  return {digit, joined(words[0], words[1])};
}

std::int64_t Driver::fetch(Command read_command, std::uint32_t address) {
  write(Register::address, address);
  command(read_command);
  return value();
}

void Driver::store(Command write_command, std::uint32_t address, std::int64_t value) {
  write(Register::address, address);
  set_wide(Register::value_low, static_cast<std::uint64_t>(value));
  command(write_command);
}

Record Driver::record(std::uint32_t slot) {
  Record result{.horizon = fetch(Command::read_header, slot)};
  const std::uint32_t count = read(Register::index);
  for (std::uint32_t i = 0; i < count; ++i) {
    write(Register::index, i);
    command(Command::read_term);
    result.terms.push_back(term());
  }
  return result;
}

void Driver::set_record(std::uint32_t slot, const Record& record) {
  store(Command::begin_record, slot, record.horizon);
  for (const Term& term : record.terms) {
    for (int i = 0; i < width(format_) / 32; ++i) {
      write(after(Register::digit0, i), static_cast<std::uint32_t>(term.digit >> (32 * i)));
    }
    set_wide(Register::value_low, static_cast<std::uint64_t>(term.power));
    command(Command::append_term);
  }
}

std::int64_t Driver::integer(std::uint32_t index) { return fetch(Command::read_integer, index); }
std::int64_t Driver::word(std::uint32_t address) { return fetch(Command::read_word, address); }

void Driver::set_integer(std::uint32_t index, std::int64_t value) {
  store(Command::write_integer, index, value);
}

void Driver::set_word(std::uint32_t address, std::int64_t value) {
  store(Command::write_word, address, value);
}

std::uint64_t Driver::counter(std::size_t index) {
  return static_cast<std::uint64_t>(
      fetch(Command::read_counter, static_cast<std::uint32_t>(index)));
}

Counters Driver::counters() {
  Counters values{};
  for (std::size_t i = 0; i < values.size(); ++i) values.at(i) = counter(i);
  return values;
}

std::vector<std::uint32_t> Driver::calls() {
  std::vector<std::uint32_t> sites(read(Register::stack_depth));
  for (std::uint32_t i = 0; i < sites.size(); ++i) {
    sites[i] = static_cast<std::uint32_t>(fetch(Command::read_stack, i) - 1);
  }
  return sites;
}

void Driver::reset() {
  // After power is applied the core clears its memories, and takes no write.
  constexpr auto kReset = static_cast<std::uint32_t>(Control::reset);
  if (!device_.write(static_cast<std::uint32_t>(Register::control), kReset)) {
    device_.wait();
    write(Register::control, kReset);
  }
  device_.wait();
  partial_ = Record{};
}

void Driver::load(const Program& program) {
  const std::uint32_t length = read(Register::length);
  if (program.format != format_ || static_cast<std::uint32_t>(program.length) != length) {
    throw InputError(
        fmt::format("the program is for {0} digits and {1} terms, and the machine has {2} and {3}: "
                    "use a machine "
                    R"(with "digit": "{0}", "length": {1}, or assemble it again)",
                    name_of(program.format), program.length, name_of(format_), length));
  }
  std::vector<Shortage> shortages;
  const auto fit = [&](std::size_t size, Register capacity, const char* knob) {
    if (size <= read(capacity)) return;
    Shortage shortage{knob, static_cast<int>(read(capacity)), {}, static_cast<std::int64_t>(size)};
    const int most = std::ranges::find(kKnobTable, knob, &KnobInfo::name)->highest;
    if (std::cmp_less_equal(size, most)) shortage.needed = static_cast<int>(std::bit_ceil(size));
    shortages.push_back(shortage);
  };
  fit(program.code.size(), Register::program_words, "program_words");
  fit(program.records.size(), Register::data_records, "data_records");
  fit(program.words.size(), Register::data_words, "data_words");
  if (!shortages.empty())
    throw CapacityError("the program " + shortage_text(shortages, ""), shortages);

  reset();
  for (const std::uint64_t word : program.code) {
    set_wide(Register::value_low, word);
    command(Command::write_program);
  }
  for (std::uint32_t i = 0; i < program.records.size(); ++i) {
    if (!program.records[i].exact_zero()) set_record(kFirstMemorySlot + i, program.records[i]);
  }
  for (std::uint32_t i = 0; i < program.words.size(); ++i) {
    if (program.words[i] != 0) set_word(i, program.words[i]);
  }
  write(Register::pc, program.entry);
  if (on_load_) on_load_(program);
}

template <typename Sink>
void Driver::drain(const Sink& sink) {
  auto& record = std::get<Record>(partial_);
  // Only what is there now: a running core could otherwise keep this loop going for ever.
  for (std::uint32_t left = read(Register::output_count); left > 0; --left) {
    command(Command::pop_output);
    std::uint32_t found = 0;
    read(Register::output_kind, {&found, 1});
    const auto kind = static_cast<OutputKind>(found);
    if (kind == OutputKind::term) {
      record.terms.push_back(term());
    } else if (kind == OutputKind::end) {
      record.horizon = value();
      sink(partial_);
      record.clear();
    } else {
      sink(Output(value()));
    }
  }
}

template <typename Sink>
RunState Driver::run_slice(const Sink& sink) {
  write(Register::control, static_cast<std::uint32_t>(Control::start));
  while (true) {
    device_.wait();
    // The state is read first, so that nothing can be queued after the last drain.
    const auto state = static_cast<RunState>(read(Register::state));
    drain(sink);
    if (state != RunState::running) return state;
  }
}

std::size_t Driver::call(std::uint32_t entry, std::vector<Output>& outputs) {
  write(Register::pc, entry);
  std::size_t count = 0;
  run_slice([&](const Output& output) {
    if (count == outputs.size()) outputs.emplace_back();
    outputs[count++] = output;
  });
  return count;
}

Stop Driver::run(const RunOptions& options) {
  if (options.max_cycles != UINT64_MAX && !device_.timed()) {
    throw InputError("the fast engine counts no cycles: limit its instructions, or change engine");
  }
  std::uint64_t retired = counter(kInstructionCounter);
  const std::uint64_t last_instruction = saturating_add(retired, options.max_instructions);
  const std::uint64_t last_cycle = saturating_add(counter(kCycleCounter), options.max_cycles);
  set_wide(Register::cycle_limit_low, last_cycle);

  // Slices are sized by the clock, since the engines' speeds differ by a factor of a thousand.
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds kSliceTime(20);
  std::uint64_t slice = options.keep_going ? 1000 : UINT64_MAX;
  Stop stop;
  while (true) {
    set_wide(Register::instruction_limit_low,
             std::min(last_instruction, saturating_add(retired, slice)));
    const Clock::time_point began = Clock::now();
    const RunState state = run_slice([&](const Output& output) {
      if (options.on_output) options.on_output(output);
    });
    retired = counter(kInstructionCounter);
    if (state == RunState::halted) break;
    if (state == RunState::trapped) {
      stop.reason = Stop::Reason::trapped;
      stop.trap = static_cast<Trap>(read(Register::trap_cause));
      stop.trap_value = read(Register::trap_value);
      break;
    }
    if (retired >= last_instruction || counter(kCycleCounter) >= last_cycle) {
      stop.reason = Stop::Reason::budget;
      break;
    }
    if (!options.keep_going || !options.keep_going()) {
      stop.reason = Stop::Reason::interrupted;
      break;
    }
    slice = Clock::now() - began < kSliceTime ? 2 * slice : slice - slice / 2;
  }
  stop.pc = read(Register::pc);
  stop.calls = calls();
  return stop;
}

}  // namespace grossone
