#include "emu/cycle/core.hpp"

#include <cstring>

#include "emu/cycle/sequencer.hpp"
#include "emu/fast/float_environment.hpp"
#include "emu/host_port.hpp"

namespace grossone::cycle {
namespace {

/// A request, its effect, and the response. A command in the RTL takes a few cycles more.
constexpr int kBusCycles = 3;

}  // namespace

struct Core::Parts {
  explicit Parts(Machine chosen) : machine(std::move(chosen)) {}

  Machine machine;
  State state{machine};
  PlainRecordStore records{machine};
  HostPort host_port{machine, state, records};
  Sequencer sequencer{"sequencer", machine, state, records};
};

Core::Core(const sc_core::sc_module_name& name, const Machine& machine,
           const sc_core::sc_time& period)
    : sc_module(name), period_(period) {
  validate(machine);
  parts_ = std::make_unique<Parts>(machine);
  socket.bind(*this);
  SC_METHOD(run);
  sensitive << written_;
}

Core::~Core() = default;

void Core::run() {
  const std::uint64_t& cycles = parts_->state.counters[kCycleCounter];
  const std::uint64_t began = cycles;
  const auto quantum =
      static_cast<std::uint64_t>(tlm::tlm_global_quantum::instance().get() / period_);
  const fast::DefaultFloatEnvironment environment;
  while (const Retirement* retired = parts_->sequencer.retire()) {
    if (sink_) sink_(*retired);
    if (cycles - began >= quantum) break;
  }
  interrupt.write(cycles == began);
  if (cycles != began) next_trigger(period_ * static_cast<double>(cycles - began));
}

tlm::tlm_response_status Core::access(tlm::tlm_generic_payload& payload) {
  std::uint32_t data = 0;
  if (payload.get_data_length() != sizeof data || payload.get_streaming_width() < sizeof data) {
    return tlm::TLM_BURST_ERROR_RESPONSE;
  }
  if (payload.get_byte_enable_ptr() != nullptr) return tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE;
  if (payload.get_address() >> kAddressBits != 0) return tlm::TLM_ADDRESS_ERROR_RESPONSE;
  const auto address = static_cast<std::uint32_t>(payload.get_address());
  if (payload.is_write()) {
    std::memcpy(&data, payload.get_data_ptr(), sizeof data);
    if (!parts_->host_port.write(address, data)) return tlm::TLM_GENERIC_ERROR_RESPONSE;
    written_.notify(sc_core::SC_ZERO_TIME);
  } else if (payload.is_read()) {
    const std::optional<std::uint32_t> found = parts_->host_port.read(address);
    if (!found) return tlm::TLM_ADDRESS_ERROR_RESPONSE;
    std::memcpy(payload.get_data_ptr(), &*found, sizeof data);
  }
  return tlm::TLM_OK_RESPONSE;
}

void Core::b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
  payload.set_response_status(access(payload));
  delay += kBusCycles * period_;
}

tlm::tlm_sync_enum Core::nb_transport_fw(tlm::tlm_generic_payload& payload,
                                         tlm::tlm_phase& /*phase*/, sc_core::sc_time& delay) {
  b_transport(payload, delay);
  return tlm::TLM_COMPLETED;
}

bool Core::get_direct_mem_ptr(tlm::tlm_generic_payload& /*payload*/, tlm::tlm_dmi& /*dmi*/) {
  return false;
}

// Reads have no side effects; writes do, so they are not offered.
unsigned Core::transport_dbg(tlm::tlm_generic_payload& payload) {
  if (!payload.is_read() || access(payload) != tlm::TLM_OK_RESPONSE) return 0;
  return payload.get_data_length();
}

}  // namespace grossone::cycle
