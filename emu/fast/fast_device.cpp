#include "emu/fast/fast_device.hpp"

#include <algorithm>
#include <utility>

#include "emu/fast/decoder.hpp"
#include "emu/fast/float_environment.hpp"
#include "emu/fast/translator.hpp"
#include "emu/host_port.hpp"
#include "emu/interpreter.hpp"

namespace grossone {
namespace fast {
namespace {

/// Bounds the stack in a build that does not turn a handler's last call into a jump.
constexpr std::uint64_t kLongestChain = 2048;

Handlers handlers_for(Kernels kernels, Format format) {
  if (kernels == Kernels::general) return {};
  Handlers handlers = control_handlers();
  add_portable_handlers(handlers, format);
#ifdef __x86_64__
  if (kernels == Kernels::avx2) add_avx2_handlers(handlers, format);
  if (kernels == Kernels::avx512) add_avx512_handlers(handlers, format);
#endif
  return handlers;
}

class FastDevice final : public Device {
 public:
  FastDevice(const Machine& machine, const FastOptions& options)
      : core_(machine),
        format_(machine.format),
        options_(options),
        decoder_(machine, handlers_for(options.kernels, machine.format)),
        port_(machine, core_.state, core_.records),
        interpreter_(machine, core_.state, core_.records) {}

  std::optional<std::uint32_t> read(std::uint32_t address) override { return port_.read(address); }
  bool write(std::uint32_t address, std::uint32_t data) override {
    return port_.write(address, data);
  }
  bool read_burst(std::uint32_t address, std::span<std::uint32_t> words) override {
    return port_.read_window(address, words) || Device::read_burst(address, words);
  }
  void wait() override;
  void on_retire(RetirementSink sink) override { sink_ = std::move(sink); }
  [[nodiscard]] bool timed() const override { return false; }

 private:
  void run();
  bool run_handlers();
  bool run_translator(std::uint64_t length);
  bool run_chain(std::uint64_t length);
  bool run_if_exact(const Op& op);
  bool run_general();
  void report(std::uint32_t pc);

  Core core_;
  Format format_;
  FastOptions options_;
  Decoder decoder_;
  HostPort port_;
  Interpreter interpreter_;
  RetirementSink sink_;
  Retirement retired_;
  /// Outlives a reset, if the same program is loaded again.
  std::optional<Translator> translator_;
  std::uint64_t interpreted_ = 0;
  bool host_reports_rounding_ = host_reports_rounding();
};

void FastDevice::wait() {
  if (core_.state.run_state != RunState::running) return;
  if (format_ == Format::binary128) {
    const DefaultFloatEnvironment environment;
    run();
  } else {
    const NarrowFloatEnvironment environment;
    run();
  }
}

void FastDevice::run() {
  while (core_.state.run_state == RunState::running) {
    if (std::exchange(core_.state.program_changed, false) && decoder_.update(core_)) {
      translator_.reset();
    }
    if (!run_handlers() && !run_general()) return;
  }
}

/// False if the instruction at the PC needs the general path, which also pauses at a limit.
bool FastDevice::run_handlers() {
  const State& state = core_.state;
  const std::uint64_t retired = state.counters[kInstructionCounter];
  if (retired >= state.instruction_limit || state.cycle_limit == 0) return false;
  if (state.inexact && !sink_) {
    const std::uint64_t budget = state.instruction_limit - retired;
    if (options_.kernels >= Kernels::avx2 && options_.translate_after != kNeverTranslate &&
        interpreted_ >= options_.warm_up) {
      return run_translator(std::min<std::uint64_t>(budget, INT64_MAX));
    }
    return run_chain(std::min(budget, kLongestChain));
  }
  const Op& op = core_.ops[state.pc];
  if (!(op.may_round && !state.inexact ? run_if_exact(op) : run_chain(1))) return false;
  if (sink_) report(op.pc);
  return true;
}

bool FastDevice::run_translator(std::uint64_t length) {
  if (!translator_) {
    const int vector_bytes = options_.kernels == Kernels::avx512 ? 64 : 32;
    translator_.emplace(core_, format_, vector_bytes, options_.translate_after);
  }
  const std::uint64_t before = translator_->translated();
  const auto left = static_cast<std::uint64_t>(translator_->run(static_cast<std::int64_t>(length)));
  core_.state.counters[kInstructionCounter] += length - left;
  if (options_.counts != nullptr) options_.counts->translated += translator_->translated() - before;
  return left == 0;
}

bool FastDevice::run_chain(std::uint64_t length) {
  const Op* op = &core_.ops[core_.state.pc];
  const Exit exit = op->run(op, core_, static_cast<std::int64_t>(length));
  const std::uint64_t done = length - static_cast<std::uint64_t>(exit.left);
  core_.state.pc = exit.op->pc;
  core_.state.counters[kInstructionCounter] += done;
  interpreted_ += done;
  return exit.left == 0;
}

// A kernel does at least the general path's operations. If the host saw none of them round, the
// result is exact; otherwise it is taken back, and the general path decides the flag.
bool FastDevice::run_if_exact(const Op& op) {
  if (!host_reports_rounding_ || op.writes_series) return false;
  DenseStore& records = core_.records;
  records.copy(records.backup, *op.a.r);
  forget_host_rounding();
  if (op.run(&op, core_, 1).left != 0) return false;
  if (host_rounded()) {
    records.copy(*op.a.r, records.backup);
    return false;
  }
  ++core_.state.pc;
  ++core_.state.counters[kInstructionCounter];
  return true;
}

bool FastDevice::run_general() {
  const Retirement* retired = interpreter_.step();
  if (retired == nullptr) return false;
  if (options_.counts != nullptr) ++options_.counts->general;
  if (sink_) sink_(*retired);
  return true;
}

/// Reads the result of the instruction that a handler has just run back from the state.
void FastDevice::report(std::uint32_t pc) {
  const State& state = core_.state;
  retired_.pc = pc;
  retired_.word = state.program[pc];
  retired_.inexact = state.inexact;
  retired_.record.clear();
  retired_.integer = 0;
  const Instruction instruction = decode(retired_.word).value_or(Instruction{});
  const InstructionInfo& row = info(instruction.opcode);
  if (row.writes_record() || row.opcode == Opcode::st || row.opcode == Opcode::out) {
    retired_.record = core_.records.read(instruction.a, retired_.record);
  } else if (row.writes_integer() || row.opcode == Opcode::ist) {
    retired_.integer = state.x[instruction.a];
  } else if (row.opcode == Opcode::iout) {
    retired_.integer = static_cast<std::int64_t>(value_of(&core_.ops[pc]));
  }
  sink_(retired_);
}

}  // namespace
}  // namespace fast

std::unique_ptr<Device> make_fast_device(const Machine& machine, const FastOptions& options) {
  return std::make_unique<fast::FastDevice>(machine, options);
}

}  // namespace grossone
