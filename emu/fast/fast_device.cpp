#include "emu/fast/fast_device.hpp"

#include <utility>

#include "emu/host_port.hpp"
#include "emu/interpreter.hpp"

namespace grossone {
namespace {

class FastDevice final : public Device {
 public:
  explicit FastDevice(const Machine& machine)
      : state_(machine),
        records_(machine),
        port_(machine, state_, records_),
        interpreter_(machine, state_, records_) {}

  std::optional<std::uint32_t> read(std::uint32_t address) override { return port_.read(address); }
  bool write(std::uint32_t address, std::uint32_t data) override {
    return port_.write(address, data);
  }
  void wait() override {
    while (const Retirement* retired = interpreter_.step()) {
      if (sink_) sink_(*retired);
    }
  }
  void on_retire(RetirementSink sink) override { sink_ = std::move(sink); }
  [[nodiscard]] bool timed() const override { return false; }

 private:
  State state_;
  PlainRecordStore records_;
  HostPort port_;
  Interpreter interpreter_;
  RetirementSink sink_;
};

}  // namespace

std::unique_ptr<Device> make_fast_device(const Machine& machine) {
  return std::make_unique<FastDevice>(machine);
}

}  // namespace grossone
