// Several engines behind one bus. Whatever drives a device can drive them all, and every answer
// and every retirement is compared.
#pragma once

#include "emu/device.hpp"
#include "emu/error.hpp"
#include "emu/isa.hpp"

namespace grossone::verify {

/// The text shows the first divergence, with its operands and each engine's answer.
class Mismatch : public RunError {
 public:
  using RunError::RunError;
};

/// The registers as the retirements so far have left them.
struct Shadow {
  std::array<Record, kMaxRecordRegisters> records;
  std::array<std::int64_t, kIntegerRegisters> integers{};

  /// What the table of instructions calls v.
  [[nodiscard]] std::int64_t value_of(const Instruction& instruction) const;
};

/// The RTL runs on during bus accesses and the models do not. So after a start or a pop, call
/// `wait` before reading anything that the program changes, as the driver does.
class Lockstep final : public Device {
 public:
  struct Member {
    std::string name;
    std::unique_ptr<Device> device;
  };
  /// Sees each retirement that all agree on, and the registers before it.
  using Monitor = std::function<void(const Retirement&, const Shadow&)>;

  Lockstep(Format format, std::vector<Member> members);
  /// The options go to `rtl`.
  Lockstep(const Machine& machine, const std::vector<Engine>& engines,
           const DeviceOptions& options);

  // These throw Mismatch.
  std::optional<std::uint32_t> read(std::uint32_t address) override;
  bool write(std::uint32_t address, std::uint32_t data) override;
  void wait() override;

  void on_retire(RetirementSink sink) override { sink_ = std::move(sink); }
  void monitor(Monitor watcher) { monitor_ = std::move(watcher); }
  [[nodiscard]] bool timed() const override;

  [[nodiscard]] std::uint64_t instructions() const { return instructions_; }
  [[nodiscard]] std::uint64_t cycles() const { return cycles_; }

 private:
  [[nodiscard]] std::size_t reference() const;
  [[nodiscard]] bool agree(std::size_t position);
  [[noreturn]] void diverge(std::size_t position) const;
  void accept(const Retirement& retired);
  void share_counter();
  [[noreturn]] void disagree(const std::string& access,
                             const std::vector<std::int64_t>& answers) const;

  /// Retirements since the last `wait`. The entries are reused, to keep their memory.
  struct Log {
    std::vector<Retirement> entries;
    std::size_t size = 0;
  };

  Format format_;
  std::vector<Member> members_;
  std::vector<Log> logs_;
  Shadow shadow_;
  Monitor monitor_;
  RetirementSink sink_;
  std::uint64_t instructions_ = 0;
  std::uint64_t cycles_ = 0;
  std::uint64_t last_cycle_ = 0;
};

}  // namespace grossone::verify
