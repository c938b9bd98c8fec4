// The host's driver. It knows the register map and nothing else about the engine behind it.
#pragma once

#include <functional>
#include <span>
#include <variant>

#include "emu/counters.hpp"
#include "emu/device.hpp"
#include "emu/register_map.hpp"
#include "host/device/asm/program.hpp"

namespace grossone {

/// What one `iout` or `out` queued.
using Output = std::variant<std::int64_t, Record>;

struct RunOptions {
  /// Counted from the start of this run.
  std::uint64_t max_instructions = UINT64_MAX;
  std::uint64_t max_cycles = UINT64_MAX;
  std::function<void(const Output&)> on_output;
  /// Called many times a second, with the core paused; false ends the run.
  std::function<bool()> keep_going;
};

struct Stop {
  enum class Reason : std::uint8_t { halted, trapped, budget, interrupted };
  Reason reason = Reason::halted;
  /// Where the core stands; after a trap, the instruction that trapped.
  std::uint32_t pc = 0;
  Trap trap = Trap::none;
  std::uint32_t trap_value = 0;
  /// The addresses of the calls in progress, outermost first.
  std::vector<std::uint32_t> calls;
};

/// The cause alone, in the user's terms: the text of a `fail`, or the meaning of a trap.
std::string cause_of(const Stop& stop, const Program& program);
/// The cause with the PC, the instruction and its source line. Of a built-in routine, it gives the
/// name and the program's own line that called it.
std::string describe(const Stop& stop, const Program& program);
/// The PC and then the calls in progress, without those inside a built-in routine.
std::vector<std::uint32_t> own_frames(const Stop& stop, const Program& program);
/// For each of those, a newline and its source line.
std::string backtrace(const Stop& stop, const Program& program);

/// A refused bus access throws RunError.
class Driver {
 public:
  explicit Driver(Device& device);

  [[nodiscard]] Format format() const { return format_; }

  void reset();
  /// Resets, then loads code and data and sets the PC. Throws InputError if it does not fit.
  void load(const Program& program);
  /// Tells `watcher` of each program that is loaded from now on.
  void on_load(std::function<void(const Program&)> watcher) { on_load_ = std::move(watcher); }
  /// Starts or resumes at the PC, and drains the output queue until the core stops.
  Stop run(const RunOptions& options = {});
  /// Runs from `entry` until the core stops, with few bus accesses and under the limits that are
  /// set. Returns how many outputs it gave; they are the first of `outputs`, whose memory is
  /// reused.
  std::size_t call(std::uint32_t entry, std::vector<Output>& outputs);

  // While the core is stopped. A slot is a register, or kFirstMemorySlot plus a data address.
  Record record(std::uint32_t slot);
  void set_record(std::uint32_t slot, const Record& record);
  std::int64_t integer(std::uint32_t index);
  void set_integer(std::uint32_t index, std::int64_t value);
  std::int64_t word(std::uint32_t address);
  void set_word(std::uint32_t address, std::int64_t value);
  std::uint64_t counter(std::size_t index);
  Counters counters();
  std::vector<std::uint32_t> calls();

  std::uint32_t read(Register source);
  void write(Register target, std::uint32_t data);

 private:
  void command(Command command);
  std::int64_t fetch(Command read_command, std::uint32_t address);
  void store(Command write_command, std::uint32_t address, std::int64_t value);
  std::int64_t value();
  void set_wide(Register low, std::uint64_t value);
  void read(Register first, std::span<std::uint32_t> words);
  Term term();
  template <typename Sink>
  void drain(const Sink& sink);
  template <typename Sink>
  RunState run_slice(const Sink& sink);

  Device& device_;
  Format format_;
  std::function<void(const Program&)> on_load_;
  Output partial_;  ///< the record that is leaving the queue
};

}  // namespace grossone
