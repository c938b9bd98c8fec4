// The cycle engine: the SystemC core on the smallest platform, a host and an interrupt line.
#include <pthread.h>
#include <tlm_utils/simple_initiator_socket.h>

#include <memory>
#include <mutex>
#include <utility>

#include "emu/cycle/core.hpp"
#include "emu/plugin.hpp"
#include "emu/register_map.hpp"

namespace grossone::cycle {
namespace {

/// SystemC elaborates a kernel once, and keeps it in globals. So each device has a kernel of its
/// own, and puts it there for the length of a call; a kernel of the user's is left as it was.
class KernelScope {
 public:
  explicit KernelScope(sc_core::sc_simcontext* kernel)
      : lock_(mutex()),
        current_(std::exchange(sc_core::sc_curr_simcontext, kernel)),
        default_(std::exchange(sc_core::sc_default_global_context, kernel)),
        quantum_(tlm::tlm_global_quantum::instance().get()) {}
  KernelScope(const KernelScope&) = delete;
  KernelScope& operator=(const KernelScope&) = delete;
  ~KernelScope() {
    tlm::tlm_global_quantum::instance().set(quantum_);
    sc_core::sc_curr_simcontext = current_;
    sc_core::sc_default_global_context = default_;
  }

 private:
  static std::recursive_mutex& mutex() {
    static std::recursive_mutex instance;
    // A forked child does not have the thread that may hold it.
    [[maybe_unused]] static const int renewal =
        pthread_atfork(nullptr, nullptr, [] { std::construct_at(&instance); });
    return instance;
  }

  std::lock_guard<std::recursive_mutex> lock_;
  sc_core::sc_simcontext* current_;
  sc_core::sc_simcontext* default_;
  sc_core::sc_time quantum_;
};

struct Platform : sc_core::sc_module {
  Platform(const sc_core::sc_module_name& name, const Machine& machine)
      : sc_module(name), core("core", machine) {
    host.bind(core.socket);
    core.interrupt(interrupt);
  }

  Core core;
  tlm_utils::simple_initiator_socket<Platform> host{"host"};
  sc_core::sc_signal<bool> interrupt{"interrupt"};
};

class CycleDevice final : public Device {
 public:
  explicit CycleDevice(const Machine& machine) {
    setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", 0);
    const KernelScope scope(nullptr);
    kernel_ = sc_core::sc_get_curr_simcontext();
    platform_ = std::make_unique<Platform>("platform", machine);
    sc_core::sc_start(sc_core::SC_ZERO_TIME);
  }
  ~CycleDevice() override {
    const KernelScope scope(kernel_);
    platform_.reset();
    delete kernel_;
  }

  std::optional<std::uint32_t> read(std::uint32_t address) override {
    std::uint32_t data = 0;
    if (!transport(tlm::TLM_READ_COMMAND, address, data)) return std::nullopt;
    return data;
  }
  bool write(std::uint32_t address, std::uint32_t data) override {
    if (!transport(tlm::TLM_WRITE_COMMAND, address, data)) return false;
    // Time passes only in `wait`, so a host that polls would never see a reset end.
    if (static_cast<Register>(address) == Register::control &&
        static_cast<Control>(data) == Control::reset) {
      wait();
    }
    return true;
  }
  // A core that raises its interrupt schedules nothing more, and then the kernel returns.
  void wait() override {
    const KernelScope scope(kernel_);
    tlm::tlm_global_quantum::instance().set({1, sc_core::SC_MS});
    if (sc_core::sc_pending_activity()) sc_core::sc_start();
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  }
  // An exception must not pass through the kernel, which would refuse to go on afterwards.
  void on_retire(RetirementSink sink) override {
    if (!sink) return platform_->core.on_retire({});
    platform_->core.on_retire([this, sink = std::move(sink)](const Retirement& retired) {
      try {
        if (!failure_) sink(retired);
      } catch (...) {
        failure_ = std::current_exception();
        sc_core::sc_pause();
      }
    });
  }
  [[nodiscard]] bool timed() const override { return true; }

 private:
  bool transport(tlm::tlm_command command, std::uint32_t address, std::uint32_t& data) {
    const KernelScope scope(kernel_);
    payload_.set_command(command);
    payload_.set_address(address);
    payload_.set_data_ptr(reinterpret_cast<unsigned char*>(&data));
    payload_.set_data_length(sizeof data);
    payload_.set_streaming_width(sizeof data);
    sc_core::sc_time delay;
    platform_->host->b_transport(payload_, delay);
    return payload_.is_response_ok();
  }

  sc_core::sc_simcontext* kernel_;
  std::unique_ptr<Platform> platform_;
  tlm::tlm_generic_payload payload_;
  std::exception_ptr failure_;
};

}  // namespace
}  // namespace grossone::cycle

grossone::Device* grossone_make_device(const grossone::Machine& machine,
                                       const grossone::DeviceOptions& /*options*/) {
  return new grossone::cycle::CycleDevice(machine);
}

// SystemC's library wants this symbol for a `main` that is never used here.
[[gnu::visibility("default")]] int sc_main(int /*argc*/, char** /*argv*/) { return 1; }
