#include "host/tools/verify/translation.hpp"

#include <fmt/core.h>

#include "host/device/driver/driver.hpp"
#include "host/tools/verify/generator.hpp"
#include "host/tools/verify/hot_loop.hpp"
#include "host/tools/verify/lockstep.hpp"
#include "host/tools/verify/scenarios.hpp"

namespace grossone::verify {
namespace {

constexpr int kStops = 60;

/// Keeps a sink away from the engine, which would otherwise run one instruction at a time.
class Unwatched final : public Device {
 public:
  Unwatched(const Machine& machine, const FastOptions& options)
      : device_(make_fast_device(machine, options)) {}

  std::optional<std::uint32_t> read(std::uint32_t address) override {
    return device_->read(address);
  }
  bool write(std::uint32_t address, std::uint32_t data) override {
    return device_->write(address, data);
  }
  void wait() override { device_->wait(); }
  void on_retire(RetirementSink /*sink*/) override {}
  [[nodiscard]] bool timed() const override { return false; }

 private:
  std::unique_ptr<Device> device_;
};

/// Whatever it reads, the lockstep device compares.
class Inspector {
 public:
  Inspector(Device& device, const Machine& machine, Random random)
      : device_(device), driver_(device), machine_(machine), random_(random) {}

  void run() {
    const int kind = random_.below(10);
    if (kind == 0) {
      run_firmware(device_, machine_, random_);
      read_state();
    } else if (kind == 1 || machine_.program_words < HotLoop::kMostWords) {
      run_in_slices(random_program(random_, machine_), nullptr);
    } else {
      HotLoop loop(machine_, Random(random_.bits()));
      run_in_slices(loop.program(), &loop);
    }
  }

  [[nodiscard]] std::string doing() const {
    return fmt::format("at stop {}, while {}", stop_, doing_);
  }

 private:
  void run_in_slices(const Program& program, HotLoop* loop) {
    for (stop_ = 0; stop_ < kStops; ++stop_) {
      doing_ = "running";
      // The second load meets the translations of the first.
      if (stop_ == 0 || stop_ == kStops - 10) driver_.load(program);
      if (random_.percent(90)) driver_.write(Register::flags, 1);
      const auto budget = static_cast<std::uint64_t>(random_.between(1, 1200));
      const Stop stop = driver_.run({.max_instructions = budget});
      read_state();
      std::uint32_t pc = stop.pc + (stop.trap == Trap::none ? 0 : 1);
      if (pc >= program.code.size()) pc = program.entry;
      if (loop != nullptr) {
        if (stop.trap != Trap::none || random_.percent(30)) {
          doing_ = "reading series memory";
          driver_.write(Register::pc, loop->series_dump());
          driver_.run();
        }
        const auto address = static_cast<std::uint32_t>(random_.below(HotLoop::kRecords));
        driver_.set_record(kFirstMemorySlot + address, loop->record(address));
      }
      driver_.write(Register::pc, pc);
    }
  }

  void read_state() {
    doing_ = "reading the flags and the last trap";
    for (const Register name : {Register::flags, Register::trap_cause, Register::trap_pc}) {
      driver_.read(name);
    }
    for (std::uint32_t i = 0; i < HotLoop::kRecords; ++i) {
      doing_ = fmt::format("reading r{0}, x{0}, record {0} or word {0}", i);
      driver_.record(i);
      driver_.integer(i);
      driver_.record(kFirstMemorySlot + i);
      driver_.word(i);
    }
  }

  Device& device_;
  Driver driver_;
  const Machine& machine_;
  Random random_;
  int stop_ = 0;
  std::string doing_ = "running";
};

}  // namespace

PathCounts check_translation(const Machine& machine, Random random, Kernels kernels) {
  PathCounts counts;
  const auto hot = static_cast<std::uint64_t>(random.one_of({0, 1, 1, 3}));
  std::vector<Lockstep::Member> members;
  members.push_back(
      {"fast", std::make_unique<Unwatched>(machine, FastOptions{kernels, hot, &counts})});
  members.push_back({"plain", std::make_unique<Unwatched>(machine, FastOptions{Kernels::general})});
  Lockstep device(machine.format, std::move(members));
  Inspector inspector(device, machine, random);
  try {
    inspector.run();
  } catch (const Mismatch& mismatch) {
    throw Mismatch(fmt::format("translated code differs from the plain interpreter {}: {}",
                               inspector.doing(), mismatch.what()));
  }
  return counts;
}

}  // namespace grossone::verify
