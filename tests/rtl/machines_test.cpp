// The knobs are real: the cycle model is exact on other machines, and timing changes no result.
#include "host/device/driver/machine_file.hpp"
#include "host/tools/verify/generator.hpp"
#include "host/tools/verify/lockstep.hpp"
#include "host/tools/verify/scenarios.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {
namespace {

class OtherMachines : public testing::TestWithParam<const char*> {
 protected:
  std::string file_ = source_dir() / "tests/rtl/machines" / (GetParam() + std::string(".json"));
  std::string library_ =
      binary_dir() / "tests/rtl/engines" / ("machine-" + std::string(GetParam()) + ".so");
};

TEST_P(OtherMachines, AgreeInLockstep) {
  const Process run = run_grossone(
      {"verify", "--machine", file_, "--rtl", library_, "--programs", "7", "-j1", "--no-shrink"});
  EXPECT_EQ(run.status, 0) << run.out << run.err;
}

/// Hides the cycle counter, so that lockstep compares everything else.
class Untimed final : public Device {
 public:
  explicit Untimed(std::unique_ptr<Device> inner) : inner_(std::move(inner)) {}
  std::optional<std::uint32_t> read(std::uint32_t address) override {
    return inner_->read(address);
  }
  bool write(std::uint32_t address, std::uint32_t data) override {
    return inner_->write(address, data);
  }
  void wait() override { inner_->wait(); }
  void on_retire(RetirementSink sink) override { inner_->on_retire(std::move(sink)); }
  [[nodiscard]] bool timed() const override { return false; }

 private:
  std::unique_ptr<Device> inner_;
};

TEST_P(OtherMachines, GiveTheResultsOfOtherTimingKnobs) {
  const Machine machine = load_machine(file_);
  Machine plain = machine;
  plain.lanes = machine.lanes == 1 ? 2 : 1;
  plain.adder_stages = 7 - machine.adder_stages;
  plain.multiplier_stages = 7 - machine.multiplier_stages;
  plain.divider_bits = 8 / machine.divider_bits;
  plain.memory_latency = 17 - machine.memory_latency;
  plain.retire_latency = 1 - machine.retire_latency;
  std::vector<verify::Lockstep::Member> members;
  members.push_back({"rtl", make_device(Engine::rtl, machine, {.rtl_library = library_})});
  members.push_back({"other", std::make_unique<Untimed>(make_device(Engine::cycle, plain))});
  verify::Lockstep device(machine.format, std::move(members));
  verify::Random random(5);
  verify::run_program(device, random_program(random, machine), 3000, random);
  EXPECT_EQ(device.instructions(), 3000);
}

INSTANTIATE_TEST_SUITE_P(Files, OtherMachines,
                         testing::Values("ban", "deep", "four-lanes", "odd", "shallow",
                                         "short-quad", "tiny", "wide"));

}  // namespace
}  // namespace grossone::test
