#include "host/tools/verify/lockstep.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "emu/counters.hpp"
#include "emu/register_map.hpp"
#include "host/base/text/numeral.hpp"
#include "host/device/asm/disassembler.hpp"
#include "host/device/driver/machine_file.hpp"

namespace grossone::verify {
namespace {

constexpr std::int64_t kRefused = -1;
/// No driver lets a core run this long between two waits, so one that does has missed its limit.
constexpr std::size_t kLongestLog = 1 << 20;

constexpr std::uint32_t at(Register name) { return static_cast<std::uint32_t>(name); }

std::vector<Lockstep::Member> make_members(const Machine& machine,
                                           const std::vector<Engine>& engines,
                                           const DeviceOptions& options) {
  std::vector<Lockstep::Member> members;
  members.reserve(engines.size());
  for (const Engine engine : engines) {
    members.push_back(
        {std::string(name_of(engine)),
         make_device(engine, machine, engine == Engine::rtl ? options : DeviceOptions{})});
  }
  return members;
}

// A faulty engine may give anything, so nothing here trusts a trap code or a digit.
std::string answer_text(Format format, const Retirement& retired) {
  const auto trap = static_cast<std::size_t>(retired.trap);
  const bool printable = std::ranges::all_of(
      retired.record.terms, [&](const Term& term) { return is_finite(format, term.digit); });
  return fmt::format("pc {}, word {:016x}, cycle {}, trap {}, {}, integer {}, record {}",
                     retired.pc, retired.word,
                     retired.cycle == 0 ? "-" : std::to_string(retired.cycle),
                     trap < kTraps.size() ? kTraps.at(trap).name : "unknown",
                     retired.inexact ? "inexact" : "exact", retired.integer,
                     printable ? record_text(format, retired.record) : "with an infinite digit");
}

}  // namespace

std::int64_t Shadow::value_of(const Instruction& instruction) const {
  if (info(instruction.opcode).c != Operand::value) return instruction.immediate;
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(integers.at(instruction.c)) +
                                   static_cast<std::uint64_t>(instruction.immediate));
}

Lockstep::Lockstep(const Machine& machine, const std::vector<Engine>& engines,
                   const DeviceOptions& options)
    : Lockstep(machine.format, make_members(machine, engines, options)) {}

Lockstep::Lockstep(Format format, std::vector<Member> members)
    : format_(format), members_(std::move(members)), logs_(members_.size()) {
  for (std::size_t i = 0; i < members_.size(); ++i) {
    members_[i].device->on_retire([this, i](const Retirement& retired) {
      Log& log = logs_[i];
      if (log.size == kLongestLog) throw Mismatch(members_[i].name + " runs on past its limit");
      if (log.size == log.entries.size()) log.entries.emplace_back();
      log.entries[log.size++] = retired;
    });
  }
}

bool Lockstep::timed() const {
  return std::ranges::all_of(members_, [](const Member& member) { return member.device->timed(); });
}

/// The first engine that counts cycles, if any does.
std::size_t Lockstep::reference() const {
  const auto found = std::ranges::find_if(members_, [](auto& one) { return one.device->timed(); });
  return found == members_.end() ? 0 : static_cast<std::size_t>(found - members_.begin());
}

void Lockstep::disagree(const std::string& access, const std::vector<std::int64_t>& answers) const {
  std::string text =
      fmt::format("the engines differ on {}, after {} instructions", access, instructions_);
  for (std::size_t i = 0; i < answers.size(); ++i) {
    text += fmt::format("\n  {:<6}{}", members_[i].name,
                        answers[i] == kRefused ? "refused" : fmt::format("{:#x}", answers[i]));
  }
  throw Mismatch(text);
}

std::optional<std::uint32_t> Lockstep::read(std::uint32_t address) {
  std::vector<std::int64_t> answers;
  answers.reserve(members_.size());
  for (const Member& member : members_) {
    const std::optional<std::uint32_t> data = member.device->read(address);
    answers.push_back(data ? std::int64_t{*data} : kRefused);
  }
  if (std::ranges::count(answers, answers[0]) != std::ssize(answers)) {
    disagree(fmt::format("a read of register {:#04x}", address), answers);
  }
  if (answers[0] == kRefused) return std::nullopt;
  return static_cast<std::uint32_t>(answers[0]);
}

bool Lockstep::write(std::uint32_t address, std::uint32_t data) {
  std::vector<std::int64_t> answers;
  answers.reserve(members_.size());
  for (const Member& member : members_) {
    answers.push_back(member.device->write(address, data) ? std::int64_t{data} : kRefused);
  }
  if (std::ranges::count(answers, answers[0]) != std::ssize(answers)) {
    disagree(fmt::format("a write of {:#x} to register {:#04x}", data, address), answers);
  }
  if (answers[0] == kRefused) return false;
  if (address == at(Register::command) && data == static_cast<int>(Command::read_counter)) {
    share_counter();
  }
  if (address == at(Register::control) && data == static_cast<int>(Control::reset)) {
    for (Log& log : logs_) log.size = 0;  // the RTL may have got further than the models
    shadow_ = {};
    last_cycle_ = 0;
  }
  return true;
}

// An engine with no timing is given the counters that it does not keep.
void Lockstep::share_counter() {
  Device& source = *members_[reference()].device;
  for (const Member& member : members_) {
    Device& device = *member.device;
    if (device.timed() || device.read(at(Register::address)) == kInstructionCounter) continue;
    for (const Register half : {Register::value_low, Register::value_high}) {
      device.write(at(half), source.read(at(half)).value_or(0));
    }
  }
}

void Lockstep::wait() {
  // An engine that hangs or runs away has usually gone wrong before, which says more.
  std::string failure;
  for (const Member& member : members_) {
    try {
      member.device->wait();
    } catch (const RunError& error) {
      failure = error.what();
    }
  }
  const std::size_t longest = std::ranges::max_element(logs_, {}, &Log::size)->size;
  for (std::size_t position = 0; position < longest; ++position) {
    if (!agree(position)) diverge(position);
    accept(logs_[reference()].entries[position]);
  }
  for (Log& log : logs_) log.size = 0;
  if (!failure.empty()) throw Mismatch(failure);
}

bool Lockstep::agree(std::size_t position) {
  if (std::ranges::any_of(logs_, [&](const Log& log) { return position >= log.size; }))
    return false;
  const Retirement& expected = logs_[reference()].entries[position];
  for (std::size_t i = 0; i < logs_.size(); ++i) {
    Retirement& retired = logs_[i].entries[position];
    if (!members_[i].device->timed()) retired.cycle = expected.cycle;
    if (retired != expected) return false;
  }
  return true;
}

void Lockstep::accept(const Retirement& retired) {
  ++instructions_;
  cycles_ += retired.cycle - last_cycle_;
  last_cycle_ = retired.cycle;
  if (monitor_) monitor_(retired, shadow_);
  if (sink_) sink_(retired);
  const std::optional<Instruction> instruction = decode(retired.word);
  if (!instruction || retired.trap != Trap::none) return;
  const InstructionInfo& row = info(instruction->opcode);
  if (row.writes_record()) shadow_.records.at(instruction->a) = retired.record;
  if (row.writes_integer()) shadow_.integers.at(instruction->a) = retired.integer;
}

void Lockstep::diverge(std::size_t position) const {
  const Retirement& first = std::ranges::find_if(logs_, [&](auto& log) {
                              return position < log.size;
                            })->entries[position];
  std::string text = fmt::format("the engines differ on instruction {}, at pc {}: {}",
                                 instructions_ + 1, first.pc, disassemble(first.word));
  if (const std::optional<Instruction> instruction = decode(first.word)) {
    const InstructionInfo& row = info(instruction->opcode);
    for (const auto& [kind, index] :
         {std::pair{row.a, instruction->a}, std::pair{row.b, instruction->b},
          std::pair{row.c, instruction->c}}) {
      if (kind == Operand::r_in || kind == Operand::r_both || kind == Operand::r_steps) {
        text += fmt::format("\n  r{} = {}", index, record_text(format_, shadow_.records.at(index)));
      } else if (index != 0 && (kind == Operand::x_in || kind == Operand::value)) {
        text += fmt::format("\n  x{} = {}", index, shadow_.integers.at(index));
      }
    }
  }
  for (std::size_t i = 0; i < logs_.size(); ++i) {
    std::string answer = "retired nothing";
    if (position < logs_[i].size) {
      Retirement retired = logs_[i].entries[position];
      if (!members_[i].device->timed()) retired.cycle = 0;
      answer = answer_text(format_, retired);
    }
    text += fmt::format("\n  {:<6}{}", members_[i].name, answer);
  }
  throw Mismatch(text);
}

}  // namespace grossone::verify
