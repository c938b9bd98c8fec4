// The rtl engine: the Verilated core, driven over its AXI4-Lite port. Built once for each machine.
#include <Core.h>
#ifdef GROSSONE_WAVES
#include <verilated_fst_c.h>
#endif
#ifdef GROSSONE_COVERAGE
#include <unistd.h>
#include <verilated_cov.h>
#endif

#include <cstring>
#include <fstream>

#include "emu/error.hpp"
#include "emu/plugin.hpp"
#include "emu/register_map.hpp"
#include "emu/rtl/ports.hpp"

namespace grossone::rtl {
namespace {

/// No reset, instruction or bus access takes this long, so a core that is silent for it is hung.
constexpr int kPatience = (1 << 18) + 1000;

Power power_from(std::uint64_t port) {
  return static_cast<Power>(port << (64 - kPowerBits)) >> (64 - kPowerBits);
}

class RtlDevice final : public Device {
 public:
  explicit RtlDevice(const DeviceOptions& options);
  ~RtlDevice() override;

  std::optional<std::uint32_t> read(std::uint32_t address) override;
  bool write(std::uint32_t address, std::uint32_t data) override;
  void wait() override;
  void on_retire(RetirementSink sink) override { sink_ = std::move(sink); }
  [[nodiscard]] bool timed() const override { return true; }

 private:
  void open_wave(const std::string& path);
  bool transfer(std::uint32_t address, std::uint32_t data, std::uint32_t strobes);
  void edge(bool level);
  void tick();
  void report();
  std::uint32_t noise();
  /// True at once on a quiet bus; on a noisy one, after a random delay.
  bool willing() { return noise_ == 0 || noise() % 3 != 0; }

  VerilatedContext context_;
  std::unique_ptr<Core> core_;
#ifdef GROSSONE_WAVES
  std::unique_ptr<VerilatedFstC> wave_;
#endif
  std::uint64_t noise_;
  int silent_ = 0;
  RetirementSink sink_;
  std::array<Term, 128> terms_{};
  Retirement retired_;
};

RtlDevice::RtlDevice(const DeviceOptions& options) : noise_(options.noise_seed) {
  context_.threads(1);
  context_.randReset(noise_ != 0 ? 2 : 0);
  context_.randSeed(static_cast<int>(noise_ % INT32_MAX) + 1);
  context_.traceEverOn(!options.wave_file.empty());
  core_ = std::make_unique<Core>(&context_, "grossone");
  if (!options.wave_file.empty()) open_wave(options.wave_file);
  core_->awvalid_i = core_->wvalid_i = core_->arvalid_i = core_->bready_i = core_->rready_i = 0;
  core_->rst_ni = 0;
  tick();
  core_->rst_ni = 1;
  wait();
}

RtlDevice::~RtlDevice() {
  core_->final();
#ifdef GROSSONE_WAVES
  if (wave_) wave_->close();
#endif
#ifdef GROSSONE_COVERAGE
  if (const char* folder = std::getenv("GROSSONE_COVERAGE_DIR")) {
    static int written = 0;
    const std::string name = std::string(folder) + "/" GROSSONE_RTL_KEY "-" +
                             std::to_string(getpid()) + "-" + std::to_string(written++) + ".dat";
    context_.coveragep()->write(name.c_str());
  }
#endif
  Verilated::threadContextp(&context_);  // a model unregisters itself from the thread's context
  core_.reset();
}

void RtlDevice::open_wave(const std::string& path) {
#ifdef GROSSONE_WAVES
  // Verilator would crash on a file that it cannot open.
  if (!std::ofstream(path)) throw InputError("cannot write " + path + ": " + std::strerror(errno));
  wave_ = std::make_unique<VerilatedFstC>();
  core_->trace(wave_.get(), 99);
  wave_->open(path.c_str());
#else
  throw InputError("this build of the RTL cannot write " + path);
#endif
}

std::uint32_t RtlDevice::noise() {
  noise_ = (noise_ * 6364136223846793005U + 1442695040888963407U) | 1U;
  return static_cast<std::uint32_t>(noise_ >> 32);
}

void RtlDevice::edge(bool level) {
  core_->clk_i = level ? 1 : 0;
  core_->eval();
#ifdef GROSSONE_WAVES
  if (wave_) {
    wave_->dump(context_.time());
    context_.timeInc(5000);  // picoseconds: a clock of 100 MHz
  }
#endif
}

void RtlDevice::tick() {
  edge(false);
  edge(true);
  if (core_->retire_valid_o != 0) silent_ = 0;
  if (++silent_ > kPatience) throw RunError("the RTL has hung");
  if (sink_) report();
}

void RtlDevice::report() {
  const Core& core = *core_;
  if (core.retire_term_o != 0) {
    terms_[core.retire_index_o] = {from_port(core.retire_digit_o), power_from(core.retire_power_o)};
  }
  if (core.retire_valid_o == 0) return;
  retired_.pc = core.retire_pc_o;
  retired_.word = core.retire_word_o;
  retired_.trap = static_cast<Trap>(core.retire_trap_o);
  retired_.inexact = core.retire_inexact_o != 0;
  retired_.record.terms.assign(terms_.begin(), terms_.begin() + core.retire_count_o);
  retired_.record.horizon = power_from(core.retire_horizon_o);
  retired_.integer = static_cast<std::int64_t>(core.retire_integer_o);
  retired_.cycle = core.retire_cycle_o;
  sink_(retired_);
}

void RtlDevice::wait() {
  silent_ = 0;
  while (core_->interrupt_o == 0) tick();
}

// The core's outputs come from registers, so what they show before an edge decides the handshake.
std::optional<std::uint32_t> RtlDevice::read(std::uint32_t address) {
  if (address >> kAddressBits != 0) return std::nullopt;
  silent_ = 0;
  while (!willing()) tick();
  core_->araddr_i = static_cast<std::uint8_t>(address);
  core_->arvalid_i = 1;
  while (true) {
    core_->rready_i = willing() ? 1 : 0;
    const bool taken = core_->arready_o != 0;
    const bool answered = core_->rvalid_o != 0 && core_->rready_i != 0;
    const std::uint32_t data = core_->rdata_o;
    const bool ok = core_->rresp_o == 0;
    tick();
    if (taken) core_->arvalid_i = 0;
    if (taken && noise_ != 0) core_->araddr_i = static_cast<std::uint8_t>(noise());
    if (answered) return ok ? std::optional(data) : std::nullopt;
  }
}

bool RtlDevice::write(std::uint32_t address, std::uint32_t data) {
  if (address >> kAddressBits != 0) return false;
  if (noise_ != 0 && noise() % 64 == 0 && transfer(address, data ^ 2U, noise() % 0xf)) {
    throw RunError("the RTL took a write of part of a register");
  }
  return transfer(address, data, 0xf);
}

bool RtlDevice::transfer(std::uint32_t address, std::uint32_t data, std::uint32_t strobes) {
  silent_ = 0;
  bool address_sent = false;
  bool data_sent = false;
  while (true) {
    if (!address_sent && willing()) {
      core_->awaddr_i = static_cast<std::uint8_t>(address);
      core_->awvalid_i = 1;
      address_sent = true;
    }
    if (!data_sent && willing()) {
      core_->wdata_i = data;
      core_->wstrb_i = static_cast<std::uint8_t>(strobes);
      core_->wvalid_i = 1;
      data_sent = true;
    }
    core_->bready_i = willing() ? 1 : 0;
    const bool address_taken = core_->awready_o != 0;
    const bool data_taken = core_->wready_o != 0;
    const bool answered = core_->bvalid_o != 0 && core_->bready_i != 0;
    const bool ok = core_->bresp_o == 0;
    tick();
    if (address_taken) core_->awvalid_i = 0;
    if (data_taken) core_->wvalid_i = 0;
    if (noise_ != 0 && core_->awvalid_i == 0) core_->awaddr_i = static_cast<std::uint8_t>(noise());
    if (noise_ != 0 && core_->wvalid_i == 0) {
      core_->wdata_i = noise();
      core_->wstrb_i = noise() % 16;
    }
    if (answered) return ok;
  }
}

}  // namespace
}  // namespace grossone::rtl

grossone::Device* grossone_make_device(const grossone::Machine& machine,
                                       const grossone::DeviceOptions& options) {
  if (grossone::rtl_key(machine) != GROSSONE_RTL_KEY) {
    throw grossone::InputError("this RTL is built for another machine, " GROSSONE_RTL_KEY);
  }
  return new grossone::rtl::RtlDevice(options);
}
