// The rtl engine: the Verilated core, driven over its AXI4-Lite port. Built once for each machine.
#include <Core.h>
#ifdef GROSSONE_WAVES
#include <verilated_fst_c.h>
#endif
#ifdef GROSSONE_COVERAGE
#include <unistd.h>
#include <verilated_cov.h>
#endif

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <fstream>

#include "emu/error.hpp"
#include "emu/plugin.hpp"
#include "emu/register_map.hpp"
#include "emu/rtl/cross_traffic.hpp"
#include "emu/rtl/ports.hpp"

namespace grossone::rtl {
namespace {

/// No reset or instruction takes this long, so a core that is silent for it is hung.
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
  template <class Write>
  bool write_wave(Write write);
  void run(Transfers& transfers);
  void edge(bool level);
  void tick();
  void report();

  VerilatedContext context_;
  std::unique_ptr<Core> core_;
#ifdef GROSSONE_WAVES
  std::unique_ptr<VerilatedFstC> wave_;
  std::string wave_path_;
#endif
  Noise noise_;
  AxiMaster master_;
  CrossTraffic traffic_;
  int silent_ = 0;
  RetirementSink sink_;
  std::array<Term, 128> terms_{};
  Retirement retired_;
};

std::unique_ptr<Core> make_core(VerilatedContext& context, const DeviceOptions& options) {
  context.threads(1);
  context.randReset(options.noise_seed != 0 ? 2 : 0);
  context.randSeed(static_cast<int>(options.noise_seed % INT32_MAX) + 1);
  context.traceEverOn(!options.wave_file.empty());
  return std::make_unique<Core>(&context, "grossone");
}

#ifdef GROSSONE_WAVES
/// The FST writer ignores failed writes, so only errno shows them. After one, the file is emptied
/// and the writer is never called again, since it would map what it could not write, and crash.
template <class Write>
bool RtlDevice::write_wave(Write write) {
  errno = 0;
  write();
  if (errno != ENOSPC && errno != EDQUOT && errno != EFBIG && errno != EIO) return true;
  std::ignore = wave_.release();
  std::fflush(nullptr);
  const std::ofstream emptied(wave_path_);
  return false;
}

constexpr const char* kWaveFailure = "the waveform could not be written";
#endif

RtlDevice::RtlDevice(const DeviceOptions& options)
    : core_(make_core(context_, options)),
      noise_(options.noise_seed),
      master_(*core_, noise_),
      traffic_(noise_, [this](Transfers& transfers) { run(transfers); }) {
  if (!options.wave_file.empty()) open_wave(options.wave_file);
  core_->rst_ni = 0;
  tick();
  core_->rst_ni = 1;
  wait();
}

RtlDevice::~RtlDevice() {
  core_->final();
#ifdef GROSSONE_WAVES
  if (wave_) write_wave([&] { wave_->close(); });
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
  wave_path_ = path;
  const auto open = [&] {
    wave_->open(path.c_str());
    std::fflush(nullptr);  // its temporary files, which the first dump maps
  };
  if (!write_wave(open)) throw RunError(kWaveFailure);
#else
  throw InputError("this build of the RTL cannot write " + path);
#endif
}

void RtlDevice::edge(bool level) {
  core_->clk_i = level ? 1 : 0;
  core_->eval();
#ifdef GROSSONE_WAVES
  if (wave_) {
    if (!write_wave([&] { wave_->dump(context_.time()); })) throw RunError(kWaveFailure);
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
  while (core_->interrupt_o == 0) {
    master_.check_idle();
    tick();
  }
}

std::optional<std::uint32_t> RtlDevice::read(std::uint32_t address) {
  if (address >> kAddressBits != 0) return std::nullopt;
  const Transfer answer = traffic_.make({address}, false);
  return answer.ok ? std::optional(answer.data) : std::nullopt;
}

bool RtlDevice::write(std::uint32_t address, std::uint32_t data) {
  return address >> kAddressBits == 0 && traffic_.make({address, data}, true).ok;
}

void RtlDevice::run(Transfers& transfers) {
  silent_ = 0;
  master_.run(transfers, [&] { tick(); });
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
